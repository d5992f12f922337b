"""Where a table's rows are."""
