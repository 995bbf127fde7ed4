"""Questions to the solver, about plain nodes."""
