"""Set expressions, and what the lower layers can compute for them."""
