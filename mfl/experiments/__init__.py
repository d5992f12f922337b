"""Sweeps: what they run, their workers, and their summary."""
