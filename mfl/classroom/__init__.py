"""Rooms, and the page that students join."""
