"""Gridded permutations: grids, the layouts that join them, and patterns across a layout."""
