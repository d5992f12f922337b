"""The students' page: its messages, what it shows, its socket, and its addresses."""
