"""What differs between SQLite and PostgreSQL: names, connections, locks, space and errors."""
