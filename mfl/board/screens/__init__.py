"""What each page shows on its board, and what an edit there does. One module a page."""
