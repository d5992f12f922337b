"""Online multi-facility location."""
