"""A seeded search for small inputs on which an algorithm does badly. `search.py` tells the whole story."""
