"""A set has the counts of its images under the symmetries of the square."""
