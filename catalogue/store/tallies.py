"""Row counts and checksums that let `verify` notice a lost or changed row.

They cover the tables whose contents cannot be recomputed, such as those of sources and searches.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any
from zlib import crc32

import sqlalchemy as sa

from catalogue.store import schema

# These tables get a checksum. The search tables are only counted, as each search has its own.
_SUMMED = (schema.further_construction, schema.stored_permutation, schema.class_source)
_TALLIED = (*_SUMMED, schema.search_run, schema.search_piece)
_MODULUS = 2**32

_t = schema.row_tally.c


def checksum(rows: Iterable[Iterable[Any]]) -> int:
    """Return a checksum of the rows. It ignores their order, and the checksums of parts add up."""
    return sum(crc32("\t".join(map(str, row)).encode()) for row in rows) % _MODULUS


def insert_rows(
    connection: sa.Connection, table: sa.Table, rows: Sequence[Mapping[str, Any]]
) -> None:
    """Insert rows, and add them to the table's count and checksum."""
    if rows:
        connection.execute(table.insert(), rows)
        values = ([row.get(column.name) for column in table.c] for row in rows)
        _add(connection, table, len(rows), checksum(values))


def delete_rows(connection: sa.Connection, table: sa.Table, *where: sa.ColumnElement[bool]) -> None:
    """Delete rows, and subtract them from the table's count and checksum."""
    lost = _stored_checksum(connection, table, *where)
    if deleted := connection.execute(table.delete().where(*where)).rowcount:
        _add(connection, table, -deleted, -lost % _MODULUS)


def _is_summed(connection: sa.Connection, table: sa.Table) -> bool:
    return table in _SUMMED and schema.is_present(connection, _t.checksum)


def _stored_checksum(
    connection: sa.Connection, table: sa.Table, *where: sa.ColumnElement[bool]
) -> int:
    if not _is_summed(connection, table):
        return 0
    query = table.select().where(*where)
    with connection.execute(query, execution_options={"yield_per": 1000}) as rows:
        return checksum(rows)


def _add(connection: sa.Connection, table: sa.Table, count: int, more: int) -> None:
    values = {"row_count": _t.row_count + count}
    if _is_summed(connection, table):
        values["checksum"] = (_t.checksum + more) % _MODULUS
    connection.execute(schema.row_tally.update().where(_t.table_name == table.name).values(values))


def agreeing(connection: sa.Connection) -> dict[str, bool]:
    """Return, for each table that has a tally, whether its rows still match it."""
    if not schema.is_present(connection, schema.row_tally):
        return {}
    summed = _t.checksum if schema.is_present(connection, _t.checksum) else sa.null()
    tallies = {
        name: (count, total)
        for name, count, total in connection.execute(sa.select(_t.table_name, _t.row_count, summed))
    }
    found = {}
    for table in _TALLIED:
        if schema.is_present(connection, table):
            count, total = tallies.pop(table.name, (None, None))
            found[table.name] = count == connection.scalar(
                sa.select(sa.func.count()).select_from(table)
            ) and (total is None or total == _stored_checksum(connection, table))
    return found | dict.fromkeys(tallies, False)
