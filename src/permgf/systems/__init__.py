"""From an automaton, simples and a symmetry group to an unambiguous grammar."""
