"""Polynomial systems: their series, and smaller systems with the same root."""
