"""What a heading or a cell means."""
