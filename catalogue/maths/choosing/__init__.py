"""Choosing among arrays."""
