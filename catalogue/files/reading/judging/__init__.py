"""Step 3: deciding which lists are arrays, which are bad rows, and which are something else."""
