"""From a file to rows of cells, one format a module."""
