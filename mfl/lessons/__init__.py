"""The lessons, their reader, and the numbers in them."""
