"""Members from a grammar: by rank, at random, or all of them."""
