"""Conditions on counts of mesh patterns. Each grid is split by the counts that matter in it."""
