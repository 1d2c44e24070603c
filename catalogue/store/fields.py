"""The stored finite fields and their tables of powers."""

import numpy as np
import sqlalchemy as sa

from catalogue.errors import DatabaseError
from catalogue.maths.fields.tables import Field
from catalogue.store.bulk import insert_columns
from catalogue.store.schema import field_power, finite_field


def stored_sizes(connection: sa.Connection) -> set[int]:
    """Return the size q of every stored field."""
    return set(connection.scalars(sa.select(finite_field.c.q)))


def field_rows(connection: sa.Connection) -> list[sa.RowMapping]:
    """Return every stored field with its counts, the smallest first."""
    return list(connection.execute(sa.select(finite_field).order_by("q")).mappings())


def insert_field(connection: sa.Connection, field: Field, classes: int, arrays: int) -> None:
    """Store a field with the numbers of classes and arrays that it reaches."""
    row = {name: getattr(field, name) for name in ("q", "p", "m", "polynomial")}
    connection.execute(finite_field.insert(), {**row, "classes": classes, "arrays": arrays})
    tables = {
        "q": np.full(field.period, field.q),
        "exponent": np.arange(field.period),
        "element": field.powers,
        "lempel": field.lempel,
        "inverse": field.inverses[: field.period],
    }
    insert_columns(connection, field_power, tables)


def power_table(connection: sa.Connection, q: int) -> list[tuple[int, ...]]:
    """The (exponent, element, lempel, inverse) of one field, as stored."""
    query = sa.select(*list(field_power.c)[1:]).where(field_power.c.q == q).order_by("exponent")
    return list(map(tuple, connection.execute(query)))


class StoredFields(dict[int, Field]):
    """The stored fields by their size q. Each is read when it is first needed."""

    def __init__(self, connection: sa.Connection) -> None:
        self._connection = connection

    def __missing__(self, q: int) -> Field:
        query = sa.select(finite_field).where(finite_field.c.q == q)
        row, table = self._connection.execute(query).first(), power_table(self._connection, q)
        if row is None or len(table) != q - 1:
            raise DatabaseError(f"the table of GF({q}) is damaged: run `catalogue verify`")
        _, powers, lempel, _ = np.array(table).T
        self[q] = Field(q, row.p, row.m, row.polynomial, powers, lempel)
        return self[q]
