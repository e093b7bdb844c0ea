"""The ways to count a set. None imports another; `planning` chooses among them."""
