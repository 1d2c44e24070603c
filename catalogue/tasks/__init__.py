"""One module for each thing that a user can ask. Their functions are the Python API."""
