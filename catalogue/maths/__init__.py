"""Fields, constructions, symmetries, hops and correlations: pure functions on NumPy arrays."""
