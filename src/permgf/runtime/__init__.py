"""Errors, limits and supervised processes: what every other layer may use."""
