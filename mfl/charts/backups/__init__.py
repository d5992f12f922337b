"""A briefing in plain sentences and tables."""
