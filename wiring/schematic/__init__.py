"""Circuit diagrams, drawn from their netlists alone."""
