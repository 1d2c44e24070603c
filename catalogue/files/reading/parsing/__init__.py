"""Step 2: the lists in a file, each with all its items. A module for each format."""
