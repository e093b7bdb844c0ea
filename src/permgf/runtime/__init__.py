"""Errors, limits, processes and small tools: what every other layer may use."""
