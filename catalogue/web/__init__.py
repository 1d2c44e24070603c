"""The pages of `catalogue serve`: they parse a request, call the Python API, and render."""
