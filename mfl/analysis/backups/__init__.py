"""Whether a backup is worth its price: the alternatives, what failures cost each, and what to build."""
