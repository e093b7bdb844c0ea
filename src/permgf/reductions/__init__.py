"""Reductions: each turns a set into others, whose results carry over. None imports another."""
