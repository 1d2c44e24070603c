"""Step 3: which lists are arrays, which are bad rows, and which are something else."""
