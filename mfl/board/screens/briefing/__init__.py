"""The Briefing: its state, and a screen for each of its parts."""
