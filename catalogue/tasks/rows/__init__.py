"""From stored rows to arrays, and from arrays back to rows."""
