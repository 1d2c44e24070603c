"""How many rows the tables hold whose size follows from nothing else, so that a loss shows."""

from collections.abc import Mapping, Sequence
from typing import Any

import sqlalchemy as sa

from catalogue.store import schema

TALLIED = (
    schema.further_construction,
    schema.stored_permutation,
    schema.class_source,
    schema.search_run,
    schema.search_piece,
)

_t = schema.row_tally.c


def insert_rows(
    connection: sa.Connection, table: sa.Table, rows: Sequence[Mapping[str, Any]]
) -> None:
    """Insert rows, and count them in."""
    if rows:
        connection.execute(table.insert(), rows)
        _add(connection, table, len(rows))


def delete_rows(connection: sa.Connection, table: sa.Table, *where: sa.ColumnElement[bool]) -> None:
    """Delete rows, and count them out."""
    if deleted := connection.execute(table.delete().where(*where)).rowcount:
        _add(connection, table, -deleted)


def _add(connection: sa.Connection, table: sa.Table, count: int) -> None:
    tally = schema.row_tally.update().where(_t.table_name == table.name)
    connection.execute(tally.values(row_count=_t.row_count + count))


def agreeing(connection: sa.Connection) -> dict[str, bool]:
    """For each tallied table of this format, whether it holds as many rows as were stored."""
    if not schema.is_present(connection, schema.row_tally):
        return {}
    stored = {
        row.table_name: row.row_count for row in connection.execute(schema.row_tally.select())
    }
    count = sa.select(sa.func.count())
    return {
        table.name: stored.get(table.name) == connection.scalar(count.select_from(table))
        for table in TALLIED
        if schema.is_present(connection, table)
    }
