"""Writing arrays, records, signals and pictures."""
