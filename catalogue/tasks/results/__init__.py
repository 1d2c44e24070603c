"""Turning stored rows and names into the answers of commands."""
