"""The constructions and their recipes, from parameters to arrays and back."""
