"""Arrays that interfere least with each other. Start at `choosing`."""
