"""What users ask, converted to plain values and checked."""
