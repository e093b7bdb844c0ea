"""The choice of engine for a set, and what has been computed for it."""
