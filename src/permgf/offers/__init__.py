"""What engines and reductions say to the planner. None of it names an engine."""
