"""Converting users' arguments to plain Python values, and checking them."""
