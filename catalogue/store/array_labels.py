"""The table `array_label`, which lets SQL find an array by its label through an index."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np
import sqlalchemy as sa
from numpy.typing import NDArray

from catalogue.errors import DatabaseError
from catalogue.limits import MAX_ORDER
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.labels import DIGEST_BITS, array_label, class_labels, member_labels
from catalogue.maths.arrays.symmetry import SIZES
from catalogue.store import schema
from catalogue.store.bulk import insert_columns
from catalogue.store.engines.sqlite import driver_connection

# SQLite cuts one blob into labels much faster than Python can bind each label separately.
_FROM_BLOB = """
INSERT OR FAIL INTO array_label (label, orientation)
SELECT CAST(substr(:blob, slot * :width, :width) AS TEXT),
    CAST(substr(:blob, (slot + 1) * :width - 1, 1) AS INTEGER)
FROM time_slot WHERE slot <= :count"""
# The statement above numbers the labels with time_slot, which has MAX_ORDER rows.
_CLASSES_AT_ONCE = MAX_ORDER // max(SIZES)
_CLASSES_COMPARED_AT_ONCE = 50_000
_AFTER_ALL_TEXT = "\x7f"  # in ASCII
_label = schema.array_label.c.label


def add_labels(connection: sa.Connection, classes: NDArray[np.bytes_], symmetry: Ints) -> None:
    """Store the labels of all members of these new classes, which must all have the same order."""
    for start in range(0, len(classes), _CLASSES_AT_ONCE):
        part = slice(start, start + _CLASSES_AT_ONCE)
        labels, orientations = member_labels(classes[part], np.take(SIZES, symmetry[part]))
        if connection.dialect.name != "sqlite":
            insert_columns(
                connection, schema.array_label, {"label": labels, "orientation": orientations}
            )
            continue
        width = labels.itemsize
        values = {"blob": bytes(width - 1) + labels.tobytes(), "width": width, "count": len(labels)}
        if driver_connection(connection).execute(_FROM_BLOB, values).rowcount != len(labels):
            raise DatabaseError("the table time_slot is damaged: run `catalogue verify`")


def delete_labels(connection: sa.Connection, classes: Sequence[str]) -> None:
    """Forget the labels of all members of these classes."""
    ranges = [{"low": array_label(name, 0), "high": array_label(name, 7)} for name in classes]
    if ranges:
        within = sa.and_(_label >= sa.bindparam("low"), _label <= sa.bindparam("high"))
        connection.execute(schema.array_label.delete().where(within), ranges)


def wrong_labels(
    connection: sa.Connection, classes_by_order: Mapping[int, int]
) -> Iterator[tuple[int, list[str]]]:
    """Yield each label that is missing, changed or superfluous, with the order it sorts under."""
    starts: dict[str, int] = {}
    for n, classes in classes_by_order.items():
        parts = 1 + classes // _CLASSES_COMPARED_AT_ONCE
        digests = np.array([2**DIGEST_BITS * part // parts for part in range(parts)])
        starts |= dict.fromkeys(class_labels(n, digests).astype(str).tolist(), n)
    ordered = sorted(starts) or [""]
    # The ranges cover all text, so that even a label of no stored order is checked.
    ends = pairwise(["", *ordered[1:], _AFTER_ALL_TEXT])
    for start, (low, high) in zip(ordered, ends, strict=True):
        if not _agree_as_text(connection, low, high) and (odd := unlike(connection, low, high)):
            yield starts.get(start, 0), odd


def unlike(connection: sa.Connection, low: str, high: str) -> list[str]:
    """Return the labels in a range that do not match their classes. This compares row by row."""
    c = schema.costas_class.c
    classes = sa.select(c.label, c.symmetry).where(c.label >= low, c.label < high)
    expected = {
        (array_label(label, orientation), orientation)
        for label, symmetry in connection.execute(classes)
        for orientation in range(dict(enumerate(SIZES)).get(symmetry, 0))
    }
    stored = connection.execute(schema.array_label.select().where(_label >= low, _label < high))
    return sorted({label for label, _ in expected.symmetric_difference(map(tuple, stored))})


def _agree_as_text(connection: sa.Connection, low: str, high: str) -> bool:
    """A fast test that `unlike` would find nothing. It compares all rows as one string."""
    classes, symmetries = _as_text(connection, "costas_class", "symmetry", low, high)
    labels, orientations = _as_text(connection, "array_label", "orientation", low, high)
    symmetry = np.frombuffer(symmetries, np.uint8) - ord("0")
    if not len(symmetry) or len(classes) % len(symmetry) or symmetry.max() >= len(SIZES):
        return False
    names = np.frombuffer(classes, f"S{len(classes) // len(symmetry)}")
    members, turns = member_labels(names, np.take(SIZES, symmetry))
    digits = (turns + ord("0")).astype(np.uint8)
    return (labels, orientations) == (members.tobytes(), digits.tobytes())


def _as_text(
    connection: sa.Connection, table: str, digit: str, low: str, high: str
) -> tuple[bytes, bytes]:
    """Return the labels in a range as one string, and a column of digits as another."""
    rows = f"FROM {table} WHERE label >= :low AND label < :high"
    if connection.dialect.name == "sqlite":  # SQLite reads the rows in the order of the key
        query = f"SELECT group_concat(label, ''), group_concat({digit}, '') {rows}"
    else:
        joined = f"string_agg(label, ''), string_agg(CAST({digit} AS TEXT), '')"
        query = f"SELECT {joined} FROM (SELECT * {rows} ORDER BY label) sorted"
    labels, digits = connection.execute(sa.text(query), {"low": low, "high": high}).one()
    return (labels or "").encode(), (digits or "").encode()
