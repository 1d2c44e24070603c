"""Step 2: parsing a file into its lists, with a module for each format."""
