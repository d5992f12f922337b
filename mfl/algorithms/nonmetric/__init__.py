"""Section 2.2 of the paper: fractions on a graph, and their rounding."""
