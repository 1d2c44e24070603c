"""Reading the arrays of one order in groups of flips.

An array, its two flips and its half turn have the same hop and share most other figures, so a
ranking measures only one of them. For a figure that fewer flips share, the groups are smaller.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import sqlalchemy as sa

from catalogue.maths.arrays.labels import DIGEST_BITS, class_labels
from catalogue.maths.arrays.symmetry import FLIPS, leader
from catalogue.store import summary
from catalogue.store.classes import WITH_PERMUTATION
from catalogue.store.filters import IS_MEMBER, MEMBER_HOP, Condition, SqlFilter
from catalogue.store.schema import class_member, costas_class

_c, _m = costas_class.c, class_member.c
_MOST_CLASSES = 60_000


class FlipGroup(NamedTuple):
    """A group of flips. Its first member has this `orientation`.

    `transform` is the symmetry that turns the array, as its method builds it, into that member.
    """

    hop: int
    label: str
    orientation: int
    flip_peak: int
    transform: int
    method: str
    q: int
    a: int
    b: int
    x: int
    y: int
    frequencies: str | None


def _select(
    where: SqlFilter, scope: Condition | None = None, shared: tuple[int, ...] = FLIPS
) -> sa.Select[Any]:
    horizontal, vertical = _c.horizontal_flip_peak, _c.vertical_flip_peak
    columns = (
        MEMBER_HOP,
        _c.label,
        _m.orientation,
        sa.case((horizontal > vertical, horizontal), else_=vertical),
    )
    recipe = _m.transform, _c.method, _c.q, _c.a, _c.b, _c.x, _c.y
    query = sa.select(*columns, *recipe, WITH_PERMUTATION.selected_columns.frequencies)
    scope = where.in_order(where.orders[0]) if scope is None else scope
    first = sa.case({turn: leader(turn, shared) for turn in range(8)}, value=_m.orientation)
    query = query.where(scope, IS_MEMBER, _m.orientation == first)
    if where.max_hop is not None:
        query = query.where(where.max_hop >= MEMBER_HOP)
    if others := replace(where, max_hop=None).on_members():
        # These conditions can differ between the members of a group. The subquery has its own copy
        # of class_member.
        passing = sa.select(first).where(IS_MEMBER, *others)
        query = query.where(_m.orientation.in_(passing.correlate(costas_class)))
    return query.where(*where.on_classes())


def count_groups(
    connection: sa.Connection, where: SqlFilter, shared: tuple[int, ...] = FLIPS
) -> int:
    """Count the groups that have a member which passes the filter."""
    query = _select(where, shared=shared).with_only_columns(sa.func.count())
    return connection.execute(query).scalar_one()


def all_groups(
    connection: sa.Connection, where: SqlFilter, shared: tuple[int, ...] = FLIPS
) -> Iterator[FlipGroup]:
    """Yield every group that has a member which passes the filter, in any order."""
    query = _select(where, shared=shared)
    with connection.execute(query, execution_options={"yield_per": 2000}) as rows:
        for batch in rows.partitions():
            yield from map(FlipGroup._make, batch)


def groups_by_label(
    connection: sa.Connection, where: SqlFilter, shared: tuple[int, ...], limit: int
) -> list[FlipGroup]:
    """Return the first `limit` groups that pass the filter, in the order of their labels."""
    query = _select(where, shared=shared).order_by(_c.label, _m.orientation).limit(limit)
    return list(map(FlipGroup._make, connection.execute(query)))


def groups_by_hop(connection: sa.Connection, where: SqlFilter) -> tuple[list[FlipGroup], int]:
    """Return groups that pass the filter, the smallest hop first, and the total number that pass.

    For a large order only some groups are returned, since no search could measure more. They are
    those with the smallest hops and those with the smallest labels. Labels are digests, so the
    second kind is in effect a random sample.
    """
    query = _select(where)
    if (classes := summary.class_count(connection, where.orders[0])) <= _MOST_CLASSES:
        groups = sorted(map(FlipGroup._make, connection.execute(query)))
        return groups, len(groups)
    n = where.orders[0]
    lowest = query.order_by(_c.min_hop, _c.label, _m.orientation).limit(_MOST_CLASSES // 2)
    end = class_labels(n, np.array([2**DIGEST_BITS * _MOST_CLASSES // (4 * classes)]))[0].decode()
    drawn = _select(where, (_c.label > f"C{n}-") & (_c.label < end))
    found = {
        *map(FlipGroup._make, connection.execute(lowest)),
        *map(FlipGroup._make, connection.execute(drawn)),
    }
    if where.narrows:
        return sorted(found), count_groups(connection, where)
    return sorted(found), summary.array_count(connection, n) // 4
