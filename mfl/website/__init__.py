"""The static site: the second host of the board's pages, which runs them in the visitor's browser."""
