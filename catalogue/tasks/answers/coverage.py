"""Whether an order is complete, lacks fields, or is reached by no known construction."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, TypeAlias

import sqlalchemy as sa

from catalogue.documenting.docstrings import documented
from catalogue.limits import MAX_ORDER, MAX_POPULATE_Q
from catalogue.maths.arrays.definitions import hop_bound
from catalogue.maths.constructions.counts import (
    LEAST_HOPS,
    LOWER_THAN_CONSTRUCTED,
    PUBLISHED_TOTALS,
)
from catalogue.maths.fields.sizes import always_constructible, feeding_fields
from catalogue.reporting import Reporter
from catalogue.store import searches, summary
from catalogue.store.database import Database
from catalogue.store.fields import stored_sizes
from catalogue.store.filters import EVERYTHING, SqlFilter
from catalogue.tasks.answers.results import Result
from catalogue.tasks.answers.verdict import Among
from catalogue.wording import counted, listed

Status: TypeAlias = Literal["complete", "incomplete", "no known construction"]


@documented
@dataclass(frozen=True, repr=False)
class Coverage(Result):
    """How much of one order the catalogue holds.

    Attributes
    ----------
    n
    status
        "complete" if every constructed array is stored, "incomplete" if fields are
        missing, or "no known construction".
    classes, arrays
        The numbers of stored classes and arrays.
    imported_classes
    min_hop
        The least maximal hop among them, in tones.
    missing_fields
        The sizes of the fields that could give this order and are not stored.
    known_arrays
    holds_all
        Whether every Costas array of the order is stored.
    searched_hop
        A finished search has stored every array with no hop above this.
    known_min_hop

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> order = catalogue.coverage(10, db="small.db")
    >>> order.status, order.arrays, order.known_arrays
    ('complete', 224, 2160)
    """

    n: int
    status: Status
    classes: int
    arrays: int
    imported_classes: int
    min_hop: int | None
    missing_fields: list[int]
    known_arrays: int | None = None
    holds_all: bool = False
    searched_hop: int | None = None
    known_min_hop: int | None = None

    def among(self, imported: bool = True, max_hop: int | None = None) -> Among:
        """Tell what the best stored array is best among: "all", "constructed" or "stored".

        The question is about the arrays with no hop above `max_hop`. It includes those that no
        stored field builds, unless `imported` is False.
        """
        if self.holds_all_within(max_hop, constructed_only=not imported):
            return "all"
        return "stored" if self.missing_fields else "constructed"

    def holds_all_within(self, max_hop: int | None, constructed_only: bool = False) -> bool:
        """Tell whether every Costas array of the order within `max_hop` is stored.

        With `constructed_only`, a stored field must also build each of them.
        """
        if constructed_only and self.imported_classes:
            return False
        if max_hop is None or self.searched_hop is None:
            return self.holds_all
        return self.holds_all or max_hop <= self.searched_hop

    def fields_lacking(self, where: SqlFilter, max_hop: int | None = None) -> list[int]:
        """Return the missing fields that could add arrays which pass the filter and the hop bound.

        A search stores arrays but not their constructions. So it cannot replace a field if the
        filter asks for a method or a field.
        """
        if where.sizes:
            return [q for q in self.missing_fields if q in where.sizes]
        if not where.names_constructions and self.holds_all_within(
            max_hop, where.is_about_constructions
        ):
            return []
        return self.missing_fields


class Coverages:
    """Gives the Coverage of any order in one database, and the sentences that explain it."""

    def __init__(self, database: Database, connection: sa.Connection) -> None:
        self._database = database
        self.fields, self.orders = stored_sizes(connection), summary.by_order(connection)
        self._searched = searches.exhausted_hops(connection)
        self._imported = summary.imported_by_order(connection)

    def of(self, n: int) -> Coverage:
        missing = [q for q in feeding_fields(n) if q not in self.fields]
        row, imported = self.orders.get(n), self._imported.get(n, 0)
        classes, arrays, min_hop = (row.classes, row.arrays, row.min_hop) if row else (0, 0, None)
        status: Status = "complete" if classes > imported else "no known construction"
        if missing:
            status = "incomplete"
        searched = self._searched.get(n)
        known = PUBLISHED_TOTALS.get(n, arrays if searched == n - 1 else None)
        counts = classes, arrays, imported, min_hop
        is_least = min_hop is not None and min_hop <= max(hop_bound(n), (searched or 0) + 1)
        least = LEAST_HOPS.get(n, min_hop if is_least or arrays == known else None)
        return Coverage(n, status, *counts, missing, known, arrays == known, searched, least)

    def explain(self, n: int, where: SqlFilter = EVERYTHING) -> str:
        """Describe how much of order n is stored for this filter, and how to add the rest."""
        coverage = self.of(n)
        hop, state = coverage.searched_hop, self._state(coverage, where)
        if hop is None or coverage.holds_all:
            return state
        if coverage.min_hop is None or coverage.min_hop > hop:
            return f"{state} A search has proven that none has a hop of {hop} or less."
        return f"{state} A search has found all with a hop of {hop} or less."

    def tell_of_censuses(self, orders: Iterable[int], reporter: Reporter) -> None:
        """Report whether the census knows an array that hops less than the stored ones."""
        least = []
        for n in (n for n in orders if n in LEAST_HOPS):
            if self.orders[n].min_hop == LEAST_HOPS[n]:
                least.append(n)
                continue
            known = f"The censuses know a Costas array of order {n} with hop {LEAST_HOPS[n]}"
            if array := LOWER_THAN_CONSTRUCTED.get(n):
                command = self._database.command("import - --source censuses").strip("`")
                reporter.warn(
                    f"{known}, the least of all. To add it, run `echo {array} | {command}`."
                )
            else:
                reporter.warn(f"{known}, which one of the missing fields builds.")
        if least:
            which = f"order {least[0]}" if len(least) == 1 else f"orders {listed(least, 30)}"
            reporter.note(f"By the complete censuses, no Costas array hops less at {which}.")

    def warn_of_empty(self, orders: Iterable[int], reporter: Reporter) -> None:
        """Warn of those orders that have no arrays."""
        if empty := [n for n in orders if n not in self.orders]:
            reporter.warn(
                f"These orders have no arrays, and were passed over: {listed(empty, 20)}."
            )

    def _state(self, coverage: Coverage, where: SqlFilter) -> str:
        n = coverage.n
        if coverage.holds_all:
            held = (
                f"The catalogue holds all {counted(coverage.arrays, 'Costas array')} of order {n}"
            )
            if lacking := coverage.fields_lacking(where):
                absent = f"but not all their constructions: it lacks {_named(lacking)}"
                return f"{held}, {absent}. {self._remedy(lacking)}"
            return f"{held}."
        share = ""
        if coverage.known_arrays and coverage.arrays:
            share = (
                f"{coverage.arrays:,} of the {coverage.known_arrays:,} Costas arrays of order {n}"
            )
        if coverage.missing_fields:
            fields, remedy = _named(coverage.missing_fields), self._remedy(coverage.missing_fields)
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

    def explain_gaps(self, orders: Iterable[int], where: SqlFilter = EVERYTHING) -> str | None:
        """Name the orders that lack fields which matter for the filter.

        Return None if none does.
        """
        gaps = {n: lacking for n in orders if (lacking := self.of(n).fields_lacking(where))}
        if len(gaps) < 2:
            return self.explain(min(gaps), where) if gaps else None
        missing = sorted({q for sizes in gaps.values() for q in sizes})
        return f"Orders {listed(list(gaps), 5)} are incomplete. {self._remedy(missing)}"

    def explain_absent(self, sizes: Iterable[int]) -> str | None:
        """Name the fields among `sizes` that are not stored. Return None if all are stored."""
        missing = sorted(set(sizes) - self.fields)
        return (
            f"The catalogue lacks {_named(missing)}. {self._remedy(missing)}" if missing else None
        )

    def _remedy(self, missing: list[int]) -> str:
        if missing[-1] > MAX_POPULATE_Q:
            return f"Fields past {MAX_POPULATE_Q:,} cannot be stored: name arrays there by recipe."
        few = " ".join(f"--q {q}" for q in missing)
        options = few if len(missing) <= 7 else f"--max-q {missing[-1]}"
        return f"Run {self._database.command(f'populate {options}')} to add what is missing."


def _named(sizes: list[int]) -> str:
    return listed([f"GF({q})" for q in sizes])
