"""Finite fields: which exist, their polynomials and their tables."""
