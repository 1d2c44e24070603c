"""Reading arrays from users' files. `reader` is the place to start."""
