"""Keeping users' triggers and indexes.

SQLite drops them when a migration replaces a view or table.
"""

import sqlite3

import sqlalchemy as sa

from catalogue.reporting import Reporter
from catalogue.store import schema
from catalogue.store.engines.sqlite import driver_connection


def definitions(connection: sa.Connection) -> dict[tuple[str, str], str]:
    """The SQL of users' triggers and indexes, by kind and name."""
    query = "SELECT type, name, sql FROM sqlite_master WHERE type IN ('trigger', 'index')"
    ours = {index.name for table in schema.metadata.tables.values() for index in table.indexes}
    rows = driver_connection(connection).execute(query)
    return {(kind, name): sql for kind, name, sql in rows if sql and name not in ours}


def restore(
    connection: sa.Connection, before: dict[tuple[str, str], str], reporter: Reporter
) -> None:
    """Create the dropped ones again. If that fails, print the definition in a warning."""
    kept = definitions(connection)
    for (kind, name), sql in before.items():
        try:
            if (kind, name) not in kept:
                driver_connection(connection).execute(sql)
        except sqlite3.OperationalError as error:
            reporter.warn(f"Your {kind} {name!r} was lost ({error}). It was: {sql}")
