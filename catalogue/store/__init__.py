"""The database: connections, schema, bulk loading and queries."""
