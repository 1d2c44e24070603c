"""The best arrays of an order by a figure. Start at `ranking`."""
