"""Arrays as trains of tones."""
