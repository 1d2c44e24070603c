"""Putting built fields and outside classes into the catalogue, merged with what is there."""
