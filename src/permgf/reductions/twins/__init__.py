"""A class has the counts of its twins, by theorems on shape-Wilf-equivalence."""
