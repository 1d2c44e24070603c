"""Users' files: one reader for arrays, and writers for arrays, signals and pictures."""
