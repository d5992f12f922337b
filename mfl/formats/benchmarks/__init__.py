"""The layouts of public benchmark files."""
