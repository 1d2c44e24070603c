"""The table of labels, through which SQL finds an array by its label alone."""

from collections.abc import Sequence

import numpy as np
import sqlalchemy as sa
from numpy.typing import NDArray

from catalogue.errors import DatabaseError
from catalogue.limits import MAX_ORDER
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.labels import array_label, member_labels
from catalogue.maths.arrays.symmetry import SIZES
from catalogue.store import schema
from catalogue.store.bulk import insert_columns
from catalogue.store.engines.sqlite import driver_connection

# SQLite cuts a blob into labels in a fraction of the time that Python takes to bind each.
_FROM_BLOB = """
INSERT OR FAIL INTO array_label (label, orientation)
SELECT CAST(substr(:blob, slot * :width, :width) AS TEXT),
    CAST(substr(:blob, (slot + 1) * :width - 1, 1) AS INTEGER)
FROM time_slot WHERE slot <= :count"""
_CLASSES_AT_ONCE = MAX_ORDER // max(SIZES)  # time_slot counts their members
_label = schema.array_label.c.label


def add_labels(connection: sa.Connection, class_labels: NDArray[np.bytes_], symmetry: Ints) -> None:
    """Store the labels of all members of these new classes, which have one order."""
    for start in range(0, len(class_labels), _CLASSES_AT_ONCE):
        part = slice(start, start + _CLASSES_AT_ONCE)
        labels, orientations = member_labels(class_labels[part], np.take(SIZES, symmetry[part]))
        if connection.dialect.name != "sqlite":
            insert_columns(
                connection, schema.array_label, {"label": labels, "orientation": orientations}
            )
            continue
        width = labels.itemsize
        values = {"blob": bytes(width - 1) + labels.tobytes(), "width": width, "count": len(labels)}
        if driver_connection(connection).execute(_FROM_BLOB, values).rowcount != len(labels):
            raise DatabaseError("the table time_slot is damaged: run `catalogue verify`")


def delete_labels(connection: sa.Connection, class_labels: Sequence[str]) -> None:
    """Forget the labels of all members of these classes."""
    ranges = [{"low": array_label(name, 0), "high": array_label(name, 7)} for name in class_labels]
    if ranges:
        within = sa.and_(_label >= sa.bindparam("low"), _label <= sa.bindparam("high"))
        connection.execute(schema.array_label.delete().where(within), ranges)


def count_labels(connection: sa.Connection, n: int) -> int:
    """How many labels of order n are stored."""
    query = sa.select(sa.func.count()).where(_label > f"C{n}-", _label < f"C{n}.")
    return connection.execute(query).scalar_one()


def labelled_arrays(connection: sa.Connection) -> dict[int, int]:
    """How many arrays of each order the views give under their own label. It reads them all."""
    query = """
        SELECT c.n, count(*) FROM costas_class c CROSS JOIN class_member m CROSS JOIN array_label x
        WHERE m.symmetry = c.symmetry AND m.turn = c.turn
        AND x.label = c.label || '-' || m.orientation AND x.orientation = m.orientation
        GROUP BY c.n"""
    return {n: count for n, count in connection.exec_driver_sql(query)}  # noqa: C416
