"""What an array is: the definitions, its symmetries, its label and what is stored about it."""
