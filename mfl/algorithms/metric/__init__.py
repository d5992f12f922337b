"""Section 3.2 of the paper: the framework, and the algorithms that run inside it."""
