"""Permutations and patterns. A permutation is a tuple of 1..n; positions count from 0."""
