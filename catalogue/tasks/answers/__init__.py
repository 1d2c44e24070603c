"""What users get: records, and the verdicts on them."""
