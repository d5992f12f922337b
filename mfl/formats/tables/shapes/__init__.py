"""What a table's rows can be. Each module says how well a table fits its shape, and reads it."""
