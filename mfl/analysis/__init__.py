"""What is said of one run: its guarantee, its failures, its rank, and inputs that hurt it."""
