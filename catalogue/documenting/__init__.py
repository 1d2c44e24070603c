"""What `help` shows for the public functions and classes. Start at `docstrings.py`."""
