"""Listing arrays and classes.

Each query is about one order. The summary of orders tells which can match, so the time of a
look-up does not depend on how many other orders are stored, and sorting needs little memory.
"""

from collections.abc import Generator, Iterable, Iterator
from heapq import nsmallest
from itertools import chain, islice
from typing import Any, NamedTuple

import sqlalchemy as sa

from catalogue.batching import batched
from catalogue.errors import InputError
from catalogue.limits import check_range
from catalogue.store import summary
from catalogue.store.classes import WITH_PERMUTATION, StoredClass, class_in, fetch_classes
from catalogue.store.filters import IS_MEMBER, MEMBER_HOP, Condition, Filter
from catalogue.store.schema import class_member, costas_class, further_construction

SORTS = ("order", "hop", "peak", "label")

_c, _m = costas_class.c, class_member.c
_FARTHEST_PROBE = 20_000


class Match(NamedTuple):
    """One member of a class; in a listing of classes, the canonical one."""

    stored: StoredClass
    orientation: int
    peak: int | None


def matches(
    connection: sa.Connection,
    where: Filter,
    sort: str,
    limit: int | None,
    classes: bool = False,
    offset: int = 0,
) -> Generator[Match, None, None]:
    """The arrays or the classes that pass the filter, sorted with ties broken by hop and label."""
    if sort not in SORTS:
        raise InputError(f"cannot sort by {sort!r}: choose from {', '.join(SORTS)}")
    if sort == "peak" and where.peak is None:
        raise InputError("sorting by peak needs --relation, such as vertical_flip")
    if limit is not None:
        check_range("--limit", limit, 1, 10**15)
    check_range("--offset", offset, 0, 10**15)
    orders = [
        row for row in summary.by_order(connection).values() if where.can_match(row.n, row.min_hop)
    ]
    if len(orders) > 1 and (query := where.possible_orders()) is not None:
        possible = set(connection.scalars(query))
        orders = [row for row in orders if row.n in possible]
    stored, more = None, set()
    if where.methods or where.sizes:
        more = set(connection.scalars(sa.select(further_construction.c.class_label)))
    for row in _sorted_rows(connection, where, orders, sort, limit, classes, offset):
        if stored is None or stored.label != row["label"]:
            stored = class_in(row)
            if stored.label in more:  # the construction asked for may not be the simplest
                stored = fetch_classes(connection, [stored.label])[stored.label]
        yield Match(stored, row["orientation"], row["peak"])


def _sorted_rows(
    connection: sa.Connection,
    where: Filter,
    orders: list[Any],
    sort: str,
    limit: int | None,
    classes: bool,
    offset: int,
) -> Iterator[sa.RowMapping]:
    if offset and len(orders) > 1:
        rows = _sorted_rows(connection, where, orders, sort, limit and limit + offset, classes, 0)
        yield from islice(rows, offset, None)
        return
    keys = {"hop": ["sort_hop"], "peak": ["peak", "sort_hop"]}.get(sort, [])
    keys += ["n", *(["sort_hop"] if sort == "order" else []), "label", "orientation"]

    def run(query: sa.Select[Any]) -> Iterator[sa.RowMapping]:
        query = query.order_by(*map(sa.column, keys)).limit(limit).offset(offset or None)
        streamed = {"yield_per": 1000} if limit is None or limit > 1000 else {}
        with connection.execute(query, execution_options=streamed) as result:
            yield from result.mappings()

    def of_order(n: int, hop_cap: int | None = None) -> Iterator[sa.RowMapping]:
        query = _select(where, where.in_order(n), classes)
        hop = query.selected_columns.sort_hop
        reach = limit + offset if limit and offset <= _FARTHEST_PROBE else None
        if hop_cap is None and reach and sort in ("order", "hop") and not where.methods:
            # Any `reach` matches bound the hop. The index on min_hop offers classes with low
            # ones first, but half of their members may hop much further.
            probe = query.with_only_columns(hop).order_by(_c.min_hop).limit(2 * reach + 8)
            hops = sorted(connection.scalars(probe))
            hop_cap = hops[reach - 1] if len(hops) >= reach else None
        return run(query if hop_cap is None else query.where(_c.min_hop <= hop_cap, hop <= hop_cap))

    if sort in ("order", "label") or len(orders) <= 1:
        yield from islice(chain.from_iterable(of_order(row.n) for row in orders), limit)
    elif limit and limit <= 100_000:
        least: list[sa.RowMapping] = []
        for order in sorted(orders, key=lambda row: row.min_hop):
            hop_cap = least[-1]["sort_hop"] if sort == "hop" and len(least) == limit else None
            if hop_cap is None or order.min_hop <= hop_cap:
                rows = chain(least, of_order(order.n, hop_cap))
                least = nsmallest(limit, rows, key=lambda row: [row[key] for key in keys])
        yield from least
    else:
        yield from run(_select(where, _c.n.in_([row.n for row in orders]), classes))


def _select(where: Filter, scope: Condition, classes: bool) -> sa.Select[Any]:
    peak = sa.null() if where.peak is None else where.peak
    on_members = where.on_members()
    columns: tuple[sa.ColumnElement[Any], ...]
    conditions: list[Condition]
    if classes:
        members = (
            sa.select(sa.func.min(peak)).select_from(class_member).where(IS_MEMBER, *on_members)
        )
        peak = peak if where.peak is None else members.scalar_subquery()
        columns = sa.literal(0), _c.min_hop, peak
        conditions = [members.with_only_columns(_m.turn).exists()] if on_members else []
    else:
        columns = _m.orientation, MEMBER_HOP, peak
        conditions = [IS_MEMBER, *on_members]
    names = ("orientation", "sort_hop", "peak")
    labelled = (column.label(name) for column, name in zip(columns, names, strict=True))
    return WITH_PERMUTATION.add_columns(*labelled).where(scope, *where.on_classes(), *conditions)


def count_matches(connection: sa.Connection, where: Filter, n: int) -> int:
    """How many arrays of order n pass the filter."""
    query = _select(where, where.in_order(n), False).with_only_columns(sa.func.count())
    return connection.execute(query).scalar_one()


def members_that_pass(
    connection: sa.Connection, where: Filter, labels: Iterable[str]
) -> Iterator[Match]:
    """The members of these classes that pass the filter, in the order of their labels."""
    for chunk in batched(sorted(labels), 500):
        classes, query = (
            fetch_classes(connection, chunk),
            _select(where, _c.label.in_(chunk), False),
        )
        for row in connection.execute(query.order_by(_c.label, _m.orientation)):
            yield Match(classes[row.label], row.orientation, row.peak)
