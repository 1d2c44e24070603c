"""The queries that list arrays and classes.

Each query covers one order, and the summary of orders tells which orders can match. So the time of
a look-up does not depend on how many other orders are stored, and sorting needs little memory.
"""

from collections.abc import Collection, Generator, Iterable, Iterator
from contextlib import closing
from heapq import nsmallest
from itertools import chain, islice
from operator import attrgetter
from typing import Any, NamedTuple

import sqlalchemy as sa

from catalogue.batching import batched
from catalogue.errors import InputError
from catalogue.limits import check_range
from catalogue.maths.arrays.symmetry import FLIPS, SIZES
from catalogue.parameters import named
from catalogue.store import summary
from catalogue.store.classes import WITH_PERMUTATION, StoredClass, class_in, fetch_classes
from catalogue.store.filters import IS_MEMBER, MEMBER_HOP, Condition, SqlFilter
from catalogue.store.schema import class_member, costas_class, further_construction

_SORT_KEYS = {
    "order": ["n", "sort_hop", "label", "orientation"],
    "hop": ["sort_hop", "n", "label", "orientation"],
    "peak": ["peak", "sort_hop", "n", "label", "orientation"],
    "label": ["n", "label", "orientation"],
}
SORTS = tuple(_SORT_KEYS)

_c, _m = costas_class.c, class_member.c
_FARTHEST_PROBE = 10_000
_MOST_MERGED = 100_000
_ROWS_PER_FETCH = 1000


class Selection(NamedTuple):
    """What to list: the filter, the sort key and the page. With `classes`, one row per class."""

    where: SqlFilter
    sort: str
    limit: int | None
    offset: int = 0
    classes: bool = False


class Match(NamedTuple):
    """An array that passed a filter. In a listing of classes it is the canonical member."""

    stored: StoredClass
    orientation: int
    peak: int | None


class ListedRows(NamedTuple):
    """The sorted rows of a listing.

    Each row has the columns of a class, and the `orientation` and `peak` of one member. If
    `by_group` is true, that member also stands for its flips.
    """

    rows: Generator[sa.Row[Any], None, None]
    by_group: bool


def matches(connection: sa.Connection, selection: Selection) -> Generator[Match, None, None]:
    """Yield the arrays or classes that pass the filter. Ties are sorted by hop, then by label."""
    where = selection.where
    rows, by_group = listed_rows(connection, selection)
    further: set[str] = set()
    if where.methods or where.sizes:  # the construction asked for may not be the simplest
        further = set(connection.scalars(sa.select(further_construction.c.class_label)))
    with closing(rows):
        yield from islice(matches_in(connection, rows, by_group, further), selection.limit)


def matches_in(
    connection: sa.Connection,
    rows: Iterable[sa.Row[Any]],
    by_group: bool,
    further: Collection[str] = (),
) -> Iterator[Match]:
    """Yield the members that the rows stand for.

    A class gets only its simplest construction, unless its label is in `further`.
    """
    stored = None
    for row in (row._mapping for row in rows):
        if stored is None or stored.label != row["label"]:
            stored = class_in(row)
            if stored.label in further:
                stored = fetch_classes(connection, [stored.label])[stored.label]
        first, peak = row["orientation"], row["peak"]
        members = min(len(FLIPS), SIZES[stored.symmetry]) if by_group else 1
        for orientation in range(first, first + members):
            yield Match(stored, orientation, peak)


def listed_rows(
    connection: sa.Connection, selection: Selection, of_a_class: sa.Select[Any] = WITH_PERMUTATION
) -> ListedRows:
    """Run the queries for `matches`, and return their rows.

    The rows may stand for more members than the limit. `of_a_class` selects the columns to read of
    each class, which must include n and label.
    """
    where, sort, limit, offset, classes = selection
    if sort not in SORTS:
        raise InputError(
            f"arrays cannot be sorted by {sort!r}: choose from {', '.join(SORTS)}", parameter="sort"
        )
    if sort == "peak" and where.peak is None:
        raise InputError(f"sorting by peak needs {named('relation')}, such as vertical_flip")
    if limit is not None:
        check_range(named("limit"), limit, 1, 10**15)
    check_range(named("offset"), offset, 0, 10**15)
    # Flips share their hop. So one row can stand for all four, unless the filter separates them.
    is_long = limit is None or limit > _ROWS_PER_FETCH
    by_group = is_long and not (classes or offset or where.tells_flips_apart)
    listing = _Listing(connection, where, sort, classes, by_group, of_a_class)
    return ListedRows(listing.rows(_orders_in_question(connection, where), limit, offset), by_group)


def _orders_in_question(connection: sa.Connection, where: SqlFilter) -> list[Any]:
    orders = [
        row for row in summary.by_order(connection).values() if where.can_match(row.n, row.min_hop)
    ]
    if len(orders) > 1 and (query := where.possible_orders()) is not None:
        possible = set(connection.scalars(query))
        orders = [row for row in orders if row.n in possible]
    return orders


class _Listing(NamedTuple):
    """Runs the queries of one listing, and merges their rows into sorted order."""

    connection: sa.Connection
    where: SqlFilter
    sort: str
    classes: bool
    by_group: bool
    of_a_class: sa.Select[Any]

    @property
    def _keys(self) -> list[str]:
        return _SORT_KEYS[self.sort]

    def _select(self, scope: Condition) -> sa.Select[Any]:
        query = _select(self.where, scope, self.classes, self.of_a_class)
        return query.where(_m.orientation % len(FLIPS) == 0) if self.by_group else query

    def rows(
        self, orders: list[Any], limit: int | None, offset: int
    ) -> Generator[sa.Row[Any], None, None]:
        if len(orders) == 1:
            yield from self._of_order(orders[0].n, limit, offset)
            return
        reach = limit and limit + offset
        rows: Iterable[sa.Row[Any]]
        if self.sort in ("order", "label") or not orders:
            rows = chain.from_iterable(self._of_order(order.n, reach) for order in orders)
        elif reach and reach <= _MOST_MERGED:
            rows = self._least(orders, reach)
        else:
            scope = _c.n.in_([order.n for order in orders])
            rows = self._run(self._select(scope), self._keys, reach)
        yield from islice(rows, offset, reach)

    def _least(self, orders: list[Any], limit: int) -> list[sa.Row[Any]]:
        least: list[sa.Row[Any]] = []
        for order in sorted(orders, key=lambda row: row.min_hop):
            hop_cap = least[-1].sort_hop if self.sort == "hop" and len(least) == limit else None
            if hop_cap is None or order.min_hop <= hop_cap:
                rows = chain(least, self._of_order(order.n, limit, hop_cap=hop_cap))
                least = nsmallest(limit, rows, key=attrgetter(*self._keys))
        return least

    def _of_order(
        self, n: int, limit: int | None, offset: int = 0, hop_cap: int | None = None
    ) -> Iterator[sa.Row[Any]]:
        query = self._select(self.where.in_order(n, self.sort == "label"))
        hop = query.selected_columns.sort_hop
        if hop_cap is None and limit and self.sort in ("order", "hop"):
            if offset > _FARTHEST_PROBE:
                least_hop, hop_cap, offset = self._hops_of_a_page(query, limit, offset)
                query = query.where(hop >= least_hop)
            elif not self.where.methods:
                hop_cap = self._hop_of_any(query, limit + offset)
        if hop_cap is not None:
            query = query.where(_c.min_hop <= hop_cap, hop <= hop_cap)
        return self._run(query, [key for key in self._keys if key != "n"], limit, offset)

    def _hop_of_any(self, query: sa.Select[Any], count: int) -> int | None:
        """Return an upper bound on the hop of the first `count` matches.

        Any `count` matches give such a bound. The index on min_hop quickly finds classes with low
        hops. Twice as many rows are read, because half of a class's members may hop much further.
        """
        probe = query.with_only_columns(query.selected_columns.sort_hop).order_by(_c.min_hop)
        hops = sorted(self.connection.scalars(probe.limit(2 * count + 8)))
        return hops[count - 1] if len(hops) >= count else None

    def _hops_of_a_page(
        self, query: sa.Select[Any], limit: int, offset: int
    ) -> tuple[int, int | None, int]:
        """Return the smallest and largest hop on a late page, and its offset from the smallest.

        Counting the earlier rows by hop is far cheaper than sorting them.
        """
        counting = query.with_only_columns(query.selected_columns.sort_hop, sa.func.count())
        counts = sorted(map(tuple, self.connection.execute(counting.group_by(sa.text("1")))))
        least_hop = seen = skipped = 0
        for hop, count in counts:
            if seen <= offset:
                least_hop, skipped = hop, seen
            if (seen := seen + count) >= offset + limit:
                return least_hop, hop, offset - skipped
        return least_hop, None, offset - skipped

    def _run(
        self, query: sa.Select[Any], keys: list[str], limit: int | None, offset: int = 0
    ) -> Iterator[sa.Row[Any]]:
        query = query.order_by(*map(sa.column, keys)).limit(limit).offset(offset or None)
        streamed = (
            {"yield_per": _ROWS_PER_FETCH} if limit is None or limit > _ROWS_PER_FETCH else {}
        )
        with self.connection.execute(query, execution_options=streamed) as result:
            for rows in result.partitions():
                yield from rows


def _select(
    where: SqlFilter, scope: Condition, classes: bool, of_a_class: sa.Select[Any] = WITH_PERMUTATION
) -> sa.Select[Any]:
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
    return of_a_class.add_columns(*labelled).where(scope, *where.on_classes(), *conditions)


def count_matches(connection: sa.Connection, where: SqlFilter, n: int) -> int:
    """How many arrays of order n pass the filter."""
    query = _select(where, where.in_order(n), False).with_only_columns(sa.func.count())
    return connection.execute(query).scalar_one()


def members_that_pass(
    connection: sa.Connection, where: SqlFilter, labels: Iterable[str]
) -> Iterator[Match]:
    """The members of these classes that pass the filter, in the order of their labels."""
    for chunk in batched(sorted(labels), 500):
        classes, query = (
            fetch_classes(connection, chunk),
            _select(where, _c.label.in_(chunk), False),
        )
        for row in connection.execute(query.order_by(_c.label, _m.orientation)):
            yield Match(classes[row.label], row.orientation, row.peak)
