"""The engine for infinitely many simples: a grammar from a search among grids."""
