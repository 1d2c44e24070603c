"""Measuring all arrays of a field. `build_field` is the place to start."""
