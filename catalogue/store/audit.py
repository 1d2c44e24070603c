"""The queries that `verify` runs: theorems as conditions on a class's row, and counts."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import sqlalchemy as sa

from catalogue.maths.arrays.labels import class_labels
from catalogue.maths.arrays.metrics import PEAK_COLUMNS
from catalogue.maths.arrays.symmetry import TRANSPOSE
from catalogue.maths.constructions.methods import METHODS
from catalogue.maths.fields.sizes import LAST_SMALL_FIELD
from catalogue.store import schema
from catalogue.store.classes import checksum
from catalogue.store.filters import Condition
from catalogue.store.sources import IS_ORPHANED

_c, _f = schema.costas_class.c, schema.further_construction.c


class ClassSummary(NamedTuple):
    """The number and the hops of similar classes.

    The classes share their order and symmetry, and the method and field of their simplest
    construction. W1exp classes also share the primitive root `g`. `least_hop` and `greatest_hop`
    are those of the arrays as the method builds them. `least_other_hop` is that of their
    transposes.
    """

    n: int
    method: str
    q: int | None
    g: int
    symmetry: int
    is_lempel: bool
    classes: int
    least_hop: int
    greatest_hop: int
    least_other_hop: int


class Rule(NamedTuple):
    """A condition that `holds` for every class of order `first` or more.

    It applies only to classes of `method` if that is given, and only to symmetric ones if
    `symmetric` is true.
    """

    name: str
    holds: Condition
    method: str | None = None
    first: int = 1
    symmetric: bool = False

    def covers(self, group: ClassSummary) -> bool:
        return (
            self.method in (None, group.method)
            and group.n >= self.first
            and (group.symmetry > 0 or not self.symmetric)
        )

    def broken(self) -> Condition:
        conditions = [_c.method == self.method] if self.method else []
        conditions += [_c.symmetry > 0] if self.symmetric else []
        return sa.and_(*conditions, ~self.holds, _c.n >= self.first)


def _as_built(column: str, transposed: str) -> sa.ColumnElement[Any]:
    return sa.case((_c.turn < TRANSPOSE, _c[column]), else_=_c[transposed])


_HOP, _OTHER_HOP = _as_built("hop", "transposed_hop"), _as_built("transposed_hop", "hop")
_H, _V = "horizontal_flip_peak", "vertical_flip_peak"
# PostgreSQL would multiply small integers in 16 bits.
_NUMBERS = {
    name: sa.cast(column, sa.BigInteger)
    for name, column in {**dict(_c.items()), "q": sa.func.coalesce(_c.q, 0)}.items()
}


def _fits_its_method() -> Condition:
    """Return the condition that a row's method agrees with its numbers.

    The checksum covers the numbers but not the method's name. The numbers rule out most methods,
    and the counting formulas check the common ones.
    """
    in_a_corner = sa.and_(*((shift == 0) | (shift == _c.n - 1) for shift in (_c.x, _c.y)))
    cases: dict[str, Condition] = {}
    for method in METHODS:
        if method.deficit is None:
            cases[method.name] = _c.q <= LAST_SMALL_FIELD
            continue
        left, top = method.window
        # A rotation that puts the added dot in a corner has a name of its own.
        is_placed = ~in_a_corner if method.extras else (_c.x == left) & (_c.y == top)
        cases[method.name] = (_c.q - _c.n == method.deficit) & is_placed
    return sa.case(cases, value=_c.method, else_=sa.true())


_IS_LEMPEL = sa.and_(_c.method == "G2", _c.a == _c.b)
_IS_LEMPEL_LATER = _c.label.in_(sa.select(_f.class_label).where(_f.method == "G2", _f.a == _f.b))

RULES = (
    Rule("each row matches its checksum", _c.checksum == checksum(_NUMBERS)),
    Rule("each method fits its order and field", _fits_its_method()),
    Rule(
        "Lempel classes are those of G2 with a = b",
        _c.is_lempel
        == sa.case((_c.symmetry == 0, _IS_LEMPEL), else_=_IS_LEMPEL | _IS_LEMPEL_LATER),
    ),
    Rule("hop >= n/2, rounded up", 2 * _c.min_hop >= _c.n, first=2),
    Rule("half-turn peak is 2", _c.half_turn_peak == 2, first=2),
    Rule("flip peaks <= floor(n/2)", (2 * _c[_H] <= _c.n) & (2 * _c[_V] <= _c.n), first=2),
    Rule(
        "flips' origin values are n mod 2",
        (_c.horizontal_flip_at_origin == _c.n % 2) & (_c.vertical_flip_at_origin == _c.n % 2),
    ),
    Rule(
        "symmetric: quarter-turn origin value is n mod 2",
        _c.quarter_turn_at_origin == _c.n % 2,
        symmetric=True,
    ),
    Rule(
        "members of a class have peak >= 2 (n > 3)",
        sa.and_(*(_c[column] >= 2 for column in PEAK_COLUMNS)),
        first=4,
    ),
    Rule("W1exp: vertical-flip peak is n/2", 2 * _as_built(_V, _H) == _c.n, "W1exp", 2),
    Rule(
        "W1exp: horizontal-flip peak is 2 (1 at p = 3)",
        _as_built(_H, _V) == sa.case((_c.n == 2, 1), else_=2),
        "W1exp",
        2,
    ),
    Rule(
        "W1exp: half-turn origin value is 0 or 2, by p mod 4",
        _c.half_turn_at_origin == _c.n % 4,
        "W1exp",
        2,
    ),
    Rule("W1exp and W1log are disjoint (p > 5)", _c.symmetry == 0, "W1exp", 6),
    Rule("G2: both flip peaks are 2 (q >= 7)", (_c[_H] == 2) & (_c[_V] == 2), "G2", 5),
    Rule("G2: half-turn origin value is n mod 3", _c.half_turn_at_origin == _c.n % 3, "G2"),
)


def broken_rules(connection: sa.Connection) -> Iterator[tuple[Rule, str]]:
    """Yield each broken rule with the label of the class, in one pass over the table."""
    flags = [rule.broken() for rule in RULES]
    query = sa.select(_c.label, *flags).where(sa.or_(*flags))
    with connection.execute(query, execution_options={"yield_per": 1000}) as rows:
        for label, *broken in rows:
            yield from ((rule, label) for rule, flag in zip(RULES, broken, strict=True) if flag)


def groups(connection: sa.Connection) -> list[ClassSummary]:
    """Summarise all classes, grouped by their simplest construction."""
    g = sa.case((_c.method == "W1exp", _c.a), else_=0).label("g")
    keys = _c.n, _c.method, _c.q, g, _c.symmetry, _c.is_lempel
    hops = sa.func.min(_HOP), sa.func.max(_HOP), sa.func.min(_OTHER_HOP)
    query = sa.select(*keys, sa.func.count(), *hops).group_by(*keys)
    return list(map(ClassSummary._make, connection.execute(query)))


def further_ways(connection: sa.Connection) -> list[Any]:
    """Return each further construction with its class. `first_q` is the simplest one's field."""
    columns = _c.label, _c.n, _c.symmetry, _c.is_lempel, _c.q.label("first_q"), _f.method, _f.q
    return list(connection.execute(sa.select(*columns).where(_c.label == _f.class_label)))


def welch_labels_unlike(connection: sa.Connection, p: int, g: int, hop: int) -> list[str]:
    """Return the classes of W1exp(p, g, c) whose stored hop differs from this one."""
    query = sa.select(_c.label).where(
        _c.q == p, _c.method == "W1exp", _c.a == g, _HOP.not_in([hop])
    )
    return list(connection.scalars(query))


def labels_of_order(connection: sa.Connection, n: int, start: int, count: int) -> list[str]:
    """Return `count` labels of order n, starting at the digest `start` and wrapping round."""
    labels: list[str] = []
    first = class_labels(n, np.array([start]))[0].decode()
    for low, high in ((first, f"C{n}."), (f"C{n}-", first)):
        query = sa.select(_c.label).where(_c.label >= low, _c.label < high).order_by(_c.label)
        labels += connection.scalars(query.limit(count))
    return labels[:count]


def labels_with_extras(connection: sa.Connection) -> list[str]:
    """Return the classes that have further constructions, a stored permutation or a source.

    Classes of G4 and T4 are included, because only the array itself tells those methods apart.
    """
    tables = schema.further_construction, schema.stored_permutation, schema.class_source
    alike = sa.select(_c.label).where(sa.text(schema.IS_RARE), _c.method.in_(["G4", "T4"]))
    query = sa.union(alike, *(sa.select(table.c.class_label) for table in tables))
    return sorted(connection.scalars(query))


def orphans(connection: sa.Connection) -> list[str]:
    """The imported classes that have no source."""
    return list(connection.scalars(sa.select(_c.label).where(IS_ORPHANED)))


def labels_up_to(connection: sa.Connection, n: int) -> list[str]:
    """The classes of the orders up to n."""
    return list(connection.scalars(sa.select(_c.label).where(_c.n <= n)))


def rows_of(connection: sa.Connection, table: sa.Table) -> set[tuple[Any, ...]]:
    """All rows of a small table, as the driver gives them."""
    return set(map(tuple, connection.exec_driver_sql(f"SELECT * FROM {table.name}")))


def of_a_newer_format(connection: sa.Connection) -> list[str]:
    """Return the tables that exist, or have columns, that the recorded format should not have."""
    inspector, found = sa.inspect(connection), []
    for table in schema.metadata.sorted_tables:
        absent = [column.name for column in table.c if not schema.is_present(connection, column)]
        if not schema.is_present(connection, table):
            absent = table.c.keys()
        if absent and inspector.has_table(table.name):
            there = {column["name"] for column in inspector.get_columns(table.name)}
            found += [table.name] if there.issuperset(absent) else []
    return found


def from_views(connection: sa.Connection, class_label: str, label: str) -> tuple[Any, ...]:
    """An array's frequencies, hop and correlations as the views give them."""

    def rows(columns: str, view: str) -> list[tuple[Any, ...]]:
        query = f"SELECT {columns} FROM {view} WHERE class_label = :c AND label = :label"
        found = connection.execute(sa.text(query), {"c": class_label, "label": label})
        return sorted(map(tuple, found), key=repr)

    dots = dict(rows("slot, frequency", "dots"))
    return dots, rows("max_hop", "arrays"), rows("relation, peak, at_origin", "flip_correlations")


def storage_faults(connection: sa.Connection) -> list[str]:
    """What SQLite's own check of pages and indexes finds. PostgreSQL has none built in."""
    if connection.dialect.name != "sqlite":
        return []
    found = connection.exec_driver_sql("PRAGMA integrity_check").scalars()
    return [fault for fault in found if fault != "ok"]
