"""Checking the counts against the formulas, the published censuses and the stored tallies."""

from collections import Counter, defaultdict
from typing import Any

import sqlalchemy as sa

from catalogue.maths.arrays.symmetry import SIZES
from catalogue.maths.constructions.counts import primary_arrays
from catalogue.maths.fields.sizes import field_sizes, prime_power
from catalogue.store import audit, schema, tallies
from catalogue.store.array_labels import wrong_labels
from catalogue.store.audit import ClassSummary
from catalogue.store.fields import field_rows
from catalogue.tasks.answers.coverage import Coverages
from catalogue.tasks.verify.checks import Checks

# For each order: (classes, arrays) of all Costas arrays, and then of the constructed ones.
_CENSUSES = {27: ((29, 204), (28, 196)), 28: ((89, 712), (89, 712)), 29: ((23, 164), (23, 164))}
_CENSUS = "published censuses of orders 27, 28 and 29"
_TOTAL = "q <= 500: 795,775 classes, 6,348,575 arrays"
_FORMULAS = {
    "W1exp": "W1exp and W1log: (p-1) phi(p-1) arrays each",
    "G2": "G2: phi(q-1)^2/m arrays",
    "Lempel": "Lempel: phi(q-1)/m arrays",
    "symmetric": "symmetric G2: as many, or twice for square q",
}


def check_counts(
    checks: Checks, connection: sa.Connection, groups: list[ClassSummary], covered: Coverages
) -> None:
    """Compare the numbers of stored rows with every count that is known."""
    further = audit.further_ways(connection)
    _check_fields(checks, connection, groups, further)
    by_order = defaultdict(list)
    for group in groups:
        by_order[group.n].append(group)
    for n in sorted(by_order.keys() | covered.orders.keys()):
        least = min((min(g.least_hop, g.least_other_hop) for g in by_order[n]), default=None)
        tallied = tuple(covered.orders.get(n, ()))
        checks.record(
            "rows match each order's tally",
            tallied == (n, *_total(by_order[n]), least),
            f"order {n}",
        )
    checks.count(_CENSUS)
    for n, (everything, constructed) in _CENSUSES.items():
        if not covered.of(n).missing_fields:
            agrees = _total([g for g in by_order[n] if g.q]) == constructed
            checks.record(_CENSUS, agrees and _total(by_order[n]) <= everything, f"order {n}")
    checks.count(_TOTAL)
    if covered.fields.issuperset(field_sizes(2, 500)):
        classes, arrays = _total([g for g in groups if g.q and g.q <= 500])
        later = {w.label: _size(w) for w in further if w.q <= 500 < (w.first_q or 0)}
        totals = classes + len(later), arrays + sum(later.values())
        checks.record(_TOTAL, totals == (795_775, 6_348_575), "the whole catalogue")


def check_tallies(checks: Checks, connection: sa.Connection, groups: list[ClassSummary]) -> None:
    """Check the tables that no formula counts against their stored counts and checksums."""
    for table, agrees in tallies.agreeing(connection).items():
        checks.record("rows match each table's tally", agrees, table)
    orphans, classes = audit.orphans(connection), _total(groups)[0]
    checks.record("a field or a source holds each class", not orphans, *orphans, cases=classes)


def check_labels(checks: Checks, connection: sa.Connection, covered: Coverages) -> None:
    """Check that every stored label and orientation matches its class."""
    if schema.is_present(connection, schema.array_label):
        name = "each array has its label"
        checks.count(name, sum(order.arrays for order in covered.orders.values()))
        sizes = {n: order.classes for n, order in covered.orders.items()}
        for n, labels in wrong_labels(connection, sizes):
            checks.fail(name, f"order {n}", *labels)


def _size(row: Any) -> int:
    return SIZES[row.symmetry] if row.symmetry in range(len(SIZES)) else 0


def _total(groups: list[ClassSummary]) -> tuple[int, int]:
    return sum(g.classes for g in groups), sum(g.classes * _size(g) for g in groups)


def _check_fields(
    checks: Checks, connection: sa.Connection, groups: list[ClassSummary], further: list[Any]
) -> None:
    found: dict[int | None, Counter[str]] = defaultdict(Counter)
    for row, classes in [(g, g.classes) for g in groups] + [(way, 1) for way in further]:
        size, counts = _size(row), found[row.q]
        if row.method == "W1exp":
            counts["W1exp"] += classes * min(size, 4)
        elif row.method == "G2":
            # Half of a symmetric class is symmetric about the main diagonal.
            counts["G2"] += classes * size
            if row.is_lempel:
                counts["Lempel"] += classes * max(1, size // 2)
            if size < 8:
                counts["symmetric"] += classes * (2 if size == 4 else size)
    reached = {(way.q, way.label): _size(way) for way in further if way.q != way.first_q}
    for group in groups:
        found[group.q].update(classes=group.classes, arrays=group.classes * _size(group))
    for (q, _), size in reached.items():
        found[q].update(classes=1, arrays=size)
    stored = {row["q"]: (row["classes"], row["arrays"]) for row in field_rows(connection)}
    for q in sorted(stored.keys() | set(filter(None, found))):
        counts, name = found[q], f"GF({q})"
        agrees = stored.get(q) == (counts["classes"], counts["arrays"])
        checks.record("rows match each field's tally", agrees, name)
        if power := prime_power(q):
            (_, degree), expected = power, primary_arrays(q)
            expected["symmetric"] = expected["Lempel"] * (1 if degree % 2 else 2)
            for key, formula in _FORMULAS.items():
                checks.record(
                    formula, counts[key] == expected[key], name, cases=bool(expected[key])
                )
