"""The lists in plain text, tables, documents and source code. Start at `lines.py`."""
