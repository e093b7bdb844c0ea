"""The public objects, which the commands call."""
