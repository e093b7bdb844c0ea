"""Many sets in one run: input files, engines, result files and Wilf classes."""
