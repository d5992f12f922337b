"""Boards in HTML files that need no server."""
