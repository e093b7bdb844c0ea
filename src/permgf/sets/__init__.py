"""Set expressions, their definitions and their bounding classes."""
