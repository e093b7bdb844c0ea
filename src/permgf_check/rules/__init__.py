"""Each rule is worked out again from its grid, and gives an identity between series."""
