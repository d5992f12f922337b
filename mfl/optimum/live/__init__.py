"""The process that solves for the page, and the server's end of it."""
