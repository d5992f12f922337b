"""Scenarios to start from: generators, presets, arrival orders and lessons."""
