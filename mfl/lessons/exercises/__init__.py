"""Small exercises from a seed, to be worked by hand on screen or on paper."""
