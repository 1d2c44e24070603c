"""The results that users get, and the verdicts on them."""
