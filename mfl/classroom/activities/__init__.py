"""What a class does in a room. Each activity holds its own rules, and knows students by number."""
