"""Properties of permutations as tree automata on the substitution decomposition."""
