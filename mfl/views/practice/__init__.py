"""Practice, under Lessons, and what the browser remembers of both."""
