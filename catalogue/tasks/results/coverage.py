"""Whether an order is complete, lacks fields, or is reached by no known construction."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import sqlalchemy as sa

from catalogue.limits import MAX_ORDER, MAX_POPULATE_Q, check_range
from catalogue.maths.constructions.counts import PUBLISHED_TOTALS
from catalogue.maths.fields.sizes import always_constructible, feeding_fields
from catalogue.reporting import Reporter
from catalogue.store import searches, summary
from catalogue.store.database import Database, Location
from catalogue.store.fields import stored_sizes
from catalogue.tasks.results.records import Among
from catalogue.wording import counted, listed


@dataclass(frozen=True)
class Coverage:
    """One order's counts. `imported_classes` of its classes come from no stored field.

    "complete" says that every constructed array is stored. `known_arrays` is the number of all
    Costas arrays of the order, where that is known, and `holds_all` says that they are all stored.
    A finished search has stored every one whose hop is at most `searched_hop`.
    """

    n: int
    status: Literal["complete", "incomplete", "no known construction"]
    classes: int
    arrays: int
    imported_classes: int
    min_hop: int | None
    missing_fields: list[int]
    known_arrays: int | None = None
    holds_all: bool = False
    searched_hop: int | None = None

    def among(self, imported: bool = True, max_hop: int | None = None) -> Among:
        """What a look at every stored array within a hop covers, with the imported ones or not."""
        is_searched = (
            max_hop is not None and self.searched_hop is not None and max_hop <= self.searched_hop
        )
        if (self.holds_all or is_searched) and (imported or not self.imported_classes):
            return "all"
        return "stored" if self.missing_fields else "constructed"


class Coverages:
    """The coverage of any order of one database, and the sentences that explain it."""

    def __init__(self, database: Database, connection: sa.Connection) -> None:
        self._database = database
        self.fields, self.orders = stored_sizes(connection), summary.by_order(connection)
        self._searched = searches.exhausted_hops(connection)
        self._imported = summary.imported_by_order(connection)

    def of(self, n: int) -> Coverage:
        missing = [q for q in feeding_fields(n) if q not in self.fields]
        row, imported = self.orders.get(n), self._imported.get(n, 0)
        classes, arrays, min_hop = (row.classes, row.arrays, row.min_hop) if row else (0, 0, None)
        status: Literal["complete", "incomplete", "no known construction"] = (
            "incomplete"
            if missing
            else "complete"
            if classes > imported
            else "no known construction"
        )
        searched = self._searched.get(n)
        known = PUBLISHED_TOTALS.get(n, arrays if searched == n - 1 else None)
        counts = classes, arrays, imported, min_hop
        return Coverage(n, status, *counts, missing, known, arrays == known, searched)

    def explain(self, n: int) -> str:
        """The state of one order, and what to do about it."""
        coverage = self.of(n)
        hop, state = coverage.searched_hop, self._state(coverage)
        if hop is None or coverage.holds_all:
            return state
        if coverage.min_hop is None or coverage.min_hop > hop:
            return f"{state} A search has proven that none has a hop of {hop} or less."
        return f"{state} A search has found all with a hop of {hop} or less."

    def warn_of_empty(self, orders: Iterable[int], reporter: Reporter) -> None:
        """Name those of the orders that have no arrays."""
        if empty := [n for n in orders if n not in self.orders]:
            reporter.warn(f"Passed over, as there are no arrays: {listed(empty, 20)}.")

    def _state(self, coverage: Coverage) -> str:
        n = coverage.n
        if coverage.holds_all:
            return (
                f"The catalogue holds all {counted(coverage.arrays, 'Costas array')} of order {n}."
            )
        share = ""
        if coverage.known_arrays and coverage.arrays:
            share = (
                f"{coverage.arrays:,} of the {coverage.known_arrays:,} Costas arrays of order {n}"
            )
        if coverage.missing_fields:
            fields = listed([f"GF({q})" for q in coverage.missing_fields])
            remedy = self._remedy(coverage.missing_fields)
            held = f"The catalogue holds {share}. " if share else ""
            return f"{held}Order {n} is incomplete: it may also draw on {fields}. {remedy}"
        if coverage.status == "complete":
            if share:
                return f"The catalogue holds {share}, with every constructed one."
            return f"The catalogue holds every constructed array of order {n}. Others may exist."
        if coverage.classes:
            return f"No known construction reaches order {n}: its arrays here were added."
        nearest = [
            next((m for m in side if m in self.orders or always_constructible(m)), None)
            for side in (range(n - 1, 0, -1), range(n + 1, MAX_ORDER + 1))
        ]
        return (
            f"No known construction reaches order {n}. "
            f"The nearest orders with arrays are {listed(list(filter(None, nearest)))}."
        )

    def explain_gaps(self, orders: Iterable[int]) -> str | None:
        """Which of these orders lack fields; None if none does."""
        gaps = {c.n: c.missing_fields for c in map(self.of, orders) if c.among() == "stored"}
        if len(gaps) < 2:
            return self.explain(*gaps) if gaps else None
        missing = sorted({q for sizes in gaps.values() for q in sizes})
        return f"Orders {listed(list(gaps), 5)} are incomplete. {self._remedy(missing)}"

    def explain_absent(self, sizes: Iterable[int]) -> str | None:
        """Which of these fields are not stored; None if all are."""
        missing = sorted(set(sizes) - self.fields)
        names = listed([f"GF({q})" for q in missing])
        return f"The catalogue lacks {names}. {self._remedy(missing)}" if missing else None

    def _remedy(self, missing: list[int]) -> str:
        if missing[-1] > MAX_POPULATE_Q:
            return f"Fields past {MAX_POPULATE_Q:,} cannot be stored: name arrays there by recipe."
        few = " ".join(f"--q {q}" for q in missing)
        options = few if len(missing) <= 7 else f"--max-q {missing[-1]}"
        return f"Run {self._database.command(f'populate {options}')} to add what is missing."


def coverage(n: int, *, db: Location = None) -> Coverage:
    """How much of order n the catalogue holds."""
    check_range("the order", n, 1, MAX_ORDER)
    database = Database(db)
    with database.reading() as connection:
        return Coverages(database, connection).of(n)
