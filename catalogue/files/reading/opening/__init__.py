"""Step 1: from a path to streams of bytes, and from bytes to lines."""
