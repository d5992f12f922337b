"""Scenarios, runs and optima as the data that the board draws."""
