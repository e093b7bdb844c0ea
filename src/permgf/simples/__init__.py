"""The simple permutations of a class: whether they are finitely many, and which."""
