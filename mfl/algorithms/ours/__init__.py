"""Algorithms that are ours, not the paper's."""
