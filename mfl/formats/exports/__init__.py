"""What to build, as files for other programs."""
