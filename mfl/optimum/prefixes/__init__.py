"""The optimum of the first t clients, for every t."""
