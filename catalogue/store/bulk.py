"""Loading NumPy columns: binary COPY on PostgreSQL, many-row INSERTs on SQLite."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
import sqlalchemy as sa
from numpy.typing import NDArray

from catalogue.store.engines.sqlite import driver_connection

Columns: TypeAlias = Mapping[str, NDArray[Any]]

_ROWS_PER_INSERT = 128
_ROWS_PER_BATCH = 16 * _ROWS_PER_INSERT
_ROWS_PER_COPY = 2**14
_COPY_START, _COPY_END = b"PGCOPY\n\xff\r\n\0" + bytes(8), b"\xff\xff"
_COPY_TYPES = {sa.SmallInteger: ">i2", sa.Integer: ">i4", sa.Boolean: "u1"}


def insert_columns(connection: sa.Connection, table: sa.Table, columns: Columns) -> None:
    """Insert rows given as columns. A text column is ASCII bytes, all of one length."""
    count = len(next(iter(columns.values())))
    (_insert if connection.dialect.name == "sqlite" else _copy)(connection, table, columns, count)


def _insert(connection: sa.Connection, table: sa.Table, columns: Columns, count: int) -> None:
    # Binding values is much of the cost, so a constant column is bound once per statement.
    fixed = {
        name: column[:1]
        for name, column in list(columns.items())[1:]
        if np.all(column == column[:1])
    }
    varying = {name: column for name, column in columns.items() if name not in fixed}

    def statement(rows: int) -> str:
        # With OR FAIL, SQLite keeps no journal per statement. Any error ends the transaction
        # anyway.
        values = ", ".join([f"({', '.join('?' * len(varying))})"] * rows)
        return (
            f"INSERT OR FAIL INTO {table.name} ({', '.join([*fixed, *varying])}) "
            f"SELECT {'?, ' * len(fixed)}* FROM (VALUES {values})"
        )

    raw = driver_connection(connection)
    constants = [value for column in fixed.values() for value in _bindable(column).tolist()]
    for start in range(0, count, _ROWS_PER_BATCH):
        batch = np.empty((min(_ROWS_PER_BATCH, count - start), len(varying)), object)
        for index, column in enumerate(varying.values()):
            batch[:, index] = _bindable(column[start : start + len(batch)])
        whole = len(batch) - len(batch) % _ROWS_PER_INSERT
        for rows, part in ((_ROWS_PER_INSERT, batch[:whole]), (1, batch[whole:])):
            if len(part):
                groups = part.reshape(-1, rows * len(varying)).tolist()
                raw.executemany(statement(rows), (constants + group for group in groups))


def _bindable(column: NDArray[Any]) -> NDArray[Any]:
    """Convert bools to ints, which sqlite3 binds several times faster."""
    return column.astype(str if column.dtype.kind == "S" else np.int32)


def _copy(connection: sa.Connection, table: sa.Table, columns: Columns, count: int) -> None:
    layout: list[tuple[str, Any]] = [("fields", ">i2")]
    for name, column in columns.items():
        kind = _COPY_TYPES.get(type(table.c[name].type), column.dtype)
        layout += [(f"{name} length", ">i4"), (name, kind)]
    raw: Any = connection.connection.driver_connection
    statement = f"COPY {table.name} ({', '.join(columns)}) FROM STDIN (FORMAT binary)"
    with raw.cursor() as cursor, cursor.copy(statement) as copy:
        copy.write(_COPY_START)
        for start in range(0, count, _ROWS_PER_COPY):
            rows = np.empty(min(_ROWS_PER_COPY, count - start), layout)
            rows["fields"] = len(columns)
            for name, column in columns.items():
                rows[f"{name} length"] = rows.dtype[name].itemsize
                rows[name] = column[start : start + len(rows)]
            copy.write(rows.tobytes())
        copy.write(_COPY_END)
