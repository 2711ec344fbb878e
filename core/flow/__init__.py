"""Motion from constraints that each give one component."""
