"""Storing a built field, and merging its classes with those that are there already."""

from collections import defaultdict
from typing import Any

import numpy as np
import sqlalchemy as sa
from numpy.typing import NDArray

from catalogue.errors import LabelCollisionError
from catalogue.maths.arrays.labels import class_labels
from catalogue.maths.arrays.metrics import SYMMETRY
from catalogue.maths.arrays.symmetry import SIZES, image
from catalogue.maths.constructions.methods import METHOD, METHODS
from catalogue.maths.constructions.recipes import distinct_ways
from catalogue.maths.constructions.rules import construct
from catalogue.maths.measuring.rows import BuiltField, construction_in
from catalogue.store import classes
from catalogue.store.classes import StoredClass
from catalogue.store.fields import StoredFields, insert_field, stored_sizes
from catalogue.tasks.rows.stored_arrays import canonical_member

_ADDS_DOTS = np.array([method.kind == "added" for method in METHODS])
_MERGED_AT_ONCE = 2000


def store_field(connection: sa.Connection, built: BuiltField) -> bool:
    """Store the field within the caller's transaction. Return False if another run just did."""
    field, rows = built.field, built.rows
    if field.q in stored_sizes(connection):
        return False
    is_first = (np.diff(rows["digest"], prepend=-1) != 0) | (np.diff(rows["n"], prepend=0) != 0)
    sizes = np.take(SIZES, rows["metrics"][is_first, SYMMETRY])
    insert_field(connection, field, len(sizes), int(sizes.sum()))
    is_plain = is_first & np.append(is_first[1:], True) & ~_ADDS_DOTS[rows["method"]]
    fields = StoredFields(connection)
    fields[field.q] = field
    pending: dict[str, list[Any]] = defaultdict(list)
    edges = np.flatnonzero(np.diff(rows["n"])) + 1
    for own, plain in zip(np.split(rows, edges), np.split(is_plain, edges), strict=True):
        n = int(own["n"][0])
        labels = class_labels(n, own["digest"])
        bulk: NDArray[np.bool_] = plain & ~classes.taken_labels(connection, n, labels)
        classes.load_classes(connection, field.q, own[bulk], labels[bulk])
        for label, row in zip(labels[~bulk].astype(str).tolist(), own[~bulk], strict=True):
            if len(pending) >= _MERGED_AT_ONCE and label not in pending:
                _merge(connection, fields, field.q, pending)
                pending.clear()
            pending[label].append(row)
    _merge(connection, fields, field.q, pending)
    return True


def _merge(
    connection: sa.Connection, fields: StoredFields, q: int, rows_by_label: dict[str, list[Any]]
) -> None:
    """Save classes so that the result does not depend on which field or import came first."""
    known = classes.fetch_classes(connection, rows_by_label)
    new: list[StoredClass] = []
    changed: list[StoredClass] = []
    for label, rows in rows_by_label.items():
        ways, old = [construction_in(q, row) for row in rows], known.get(label)
        if old:
            least = image(construct(fields[q], ways[0].recipe), ways[0].turn)
            if not np.array_equal(least, canonical_member(old, fields)):
                raise LabelCollisionError(label)
            ways = distinct_ways([*old.ways, *ways])
        first = ways[0].recipe
        merged = StoredClass(
            label,
            first.n,
            tuple(rows[0]["metrics"].tolist()),
            ways,
            any(way.recipe.is_lempel for way in ways),
            construct(fields[first.q], first) if METHOD[first.method].kind == "added" else None,
        )
        (changed if old else new).append(merged)
    classes.save_classes(connection, new, changed)
