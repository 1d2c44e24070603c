"""Every Costas array of a small order. Start at `search`."""
