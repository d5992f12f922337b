"""The online algorithms, one a file, and the code that runs and explains them."""
