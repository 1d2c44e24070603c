"""The counts for each order. Every transaction updates them, so that `stats` reads no class."""

from typing import Any

import numpy as np
import sqlalchemy as sa

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.metrics import HOP, SYMMETRY, TRANSPOSED_HOP
from catalogue.maths.arrays.symmetry import SIZES
from catalogue.maths.constructions.methods import IMPORTED
from catalogue.store.schema import IS_RARE, costas_class, order_summary

CLASS_SIZE = sa.case(dict(enumerate(SIZES)), value=costas_class.c.symmetry)
IS_IMPORTED = sa.and_(sa.text(IS_RARE), costas_class.c.method == IMPORTED)

_ONE_ORDER = sa.select(order_summary).where(order_summary.c.n == sa.bindparam("order"))
_UPDATE = order_summary.update().where(order_summary.c.n == sa.bindparam("order"))


def by_order(connection: sa.Connection) -> dict[int, Any]:
    """Return the row (n, classes, arrays, min_hop) of each order that has arrays, sorted by n."""
    return {row.n: row for row in connection.execute(sa.select(order_summary).order_by("n"))}


def imported_by_order(connection: sa.Connection) -> dict[int, int]:
    """Count, for each order, the classes that no stored field builds."""
    query = sa.select(costas_class.c.n, sa.func.count()).where(IS_IMPORTED).group_by("n")
    return {n: count for n, count in connection.execute(query).all()}  # noqa: C416


def class_count(connection: sa.Connection, n: int) -> int:
    """How many classes of order n are stored."""
    row = connection.execute(_ONE_ORDER, {"order": n}).first()
    return int(row.classes) if row else 0


def array_count(connection: sa.Connection, n: int) -> int:
    """How many arrays of order n are stored."""
    row = connection.execute(_ONE_ORDER, {"order": n}).first()
    return int(row.arrays) if row else 0


def add(connection: sa.Connection, n: int, metrics: Ints) -> None:
    """Add new classes of order n to the counts. `metrics` has a row of METRIC_COLUMNS for each."""
    old = connection.execute(_ONE_ORDER, {"order": n}).first()
    new = {
        "classes": len(metrics) + (old.classes if old else 0),
        "arrays": int(np.take(SIZES, metrics[:, SYMMETRY]).sum()) + (old.arrays if old else 0),
        "min_hop": min(int(metrics[:, [HOP, TRANSPOSED_HOP]].min()), old.min_hop if old else n),
    }
    if old:
        connection.execute(_UPDATE, {"order": n, **new})
    else:
        connection.execute(order_summary.insert(), {"n": n, **new})


def recount(connection: sa.Connection, n: int) -> None:
    """Count an order afresh, after classes were deleted."""
    c = costas_class.c
    counted = sa.select(c.n, sa.func.count(), sa.func.sum(CLASS_SIZE), sa.func.min(c.min_hop))
    connection.execute(order_summary.delete().where(order_summary.c.n == n))
    connection.execute(
        order_summary.insert().from_select(
            list(order_summary.c), counted.where(c.n == n).group_by(c.n)
        )
    )
