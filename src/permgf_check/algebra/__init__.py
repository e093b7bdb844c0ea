"""From the identities to a system of polynomial equations, and the test of its solution."""
