"""The page of one order: its verdict, its arrays, their trade-off, and their downloads."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import catalogue
from catalogue.errors import InputError
from catalogue.limits import MAX_NEAR_ORDER
from catalogue.parameters import named
from catalogue.tasks.answers.columns import listing_columns, ranking_columns, rows_of
from catalogue.tasks.answers.figures import HOP, SIDELOBE, Figure, figure_named, shown_with
from catalogue.tasks.questions.rankings import places_of
from catalogue.web import limits
from catalogue.web.calls import Call, Note, Output
from catalogue.web.jobs import LaneName
from catalogue.web.page import Derived, File, Page, Part, no_such_file
from catalogue.web.query import FILTERS, MOTION, SHAPE, Query, order_in
from catalogue.web.views.downloads import FORMATS, arrays_file
from catalogue.web.views.ranking import ROWS_OF_A_PAGE, Measurement

# A near miss is made from an order that is at most this far away.
_NEARBY = 24


def state_of(orders: list[catalogue.Coverage], source: str | None, db: str | None) -> str:
    """Describe the stored data that a slow answer about these orders depends on."""
    if source or any(order.imported_classes for order in orders):
        return repr([*map(vars, orders), *map(vars, catalogue.sources(db=db))])
    return repr([*map(vars, orders)])


class OrderPage(Page):
    """An order's page. Its table is that of `best`, or that of `list` if `sort` is given.

    The hop is stored, but any other figure must be measured, and `is_measured` is then true. One
    `ranking` then supplies the chart, the verdict, the table and the downloads.
    """

    name = "order"
    parameters = (
        *("by", "window", "against", "front", "sort", "limit", "offset"),
        *(*FILTERS, "chip-duration", *SHAPE, *MOTION, "classes", "zero-based"),
    )

    def __init__(self, subject: str, query: Query, db: str | None) -> None:
        super().__init__(subject, query, db)
        self.n, self.where = order_in(subject), catalogue.Filter(**query.given(*FILTERS))
        self.address = f"/order/{self.n}"
        self.by = figure_named(query.text("by") or HOP.name)
        self.figure = SIDELOBE if self.by == HOP else self.by  # the figure that the chart shows
        self.sort, self.is_front = query.text("sort"), query.flag("front")
        self.offset = query.number("offset") or 0
        self.limit = query.number("limit", 1, limits.ROWS)
        if self.limit is None and not self.is_front and not query.is_for_json:
            self.limit = ROWS_OF_A_PAGE
        self._question: dict[str, Any] = {
            "where": self.where,
            "by": None if self.by == HOP else self.by.name,
            "window": query.window(),
            "against": query.against(db),
            "shape": catalogue.Shape(**query.given(*SHAPE)),
            "chip_duration": query.text("chip-duration"),
            **query.given(*MOTION),
        }
        self._charted = self._question | {"by": self.figure.name}
        self.coverage = catalogue.coverage(self.n, db=db)
        self.ranking = self._checked_ranking()
        self.plan = self.ranking.plan
        self.is_measured = self.by != HOP and not self.sort and self.plan.arrays > 0
        self._table_call = self._checked_table_call()
        self.parts = {"table": self._table()}
        if self.plan.arrays:
            self.parts |= {"chart": self._chart(), "verdict": self._verdict()}
        about = [self.coverage] if self.coverage.arrays else self.neighbours
        if not self.coverage.arrays and about and self.n <= MAX_NEAR_ORDER:
            self.parts["near"] = Part(Call("near", self.n), "searches", vars)
        self.state = state_of([self.coverage, *about], self.where.source, db)

    def _checked_ranking(self) -> Measurement:
        """Return the chart's ranking. A shape without `by` is refused, as on the command line."""
        if self.by == HOP and self.query.has("window", "against", "chip-duration", *SHAPE, *MOTION):
            Call("plan_best", self.n, **self._question).run(self.db)
        if self.by == HOP or self.is_front:
            return Measurement(self.n, self._charted, None, self.db)
        if self.sort:  # use the first page's ranking, which may be measured already
            return Measurement(self.n, self._charted, 1, self.db)
        if self._last_place > limits.ROWS:
            raise limits.PastLimit(f"a page ranks by {self.by.name} only to place {limits.ROWS}")
        return Measurement(self.n, self._charted, self._last_place, self.db)

    @property
    def _is_slow_to_sort(self) -> bool:
        if self.sort == "peak" and self.offset > limits.QUICK_PEAK_OFFSET:
            return True
        reads_all = bool(self.sort or self.offset or self.where.narrows)
        return reads_all and self.coverage.arrays > limits.QUICK_ARRAYS

    def _checked_table_call(self) -> Call:
        """Return the call that gives the table's rows, and refuse conflicting parameters."""
        places: dict[str, Any] = {"limit": self.limit, "offset": self.offset or None}
        if self.is_front:
            places_of(self.by, self.limit or 1, self.offset, True)
            if self.sort:
                raise InputError(f"{named('front')} has an order of its own, and takes no sort")
        if self.sort:
            places["limit"] = self.limit or ROWS_OF_A_PAGE
            return Call("arrays", where=replace(self.where, order=self.n), sort=self.sort, **places)
        if self.by != HOP and (refusal := self.ranking.refusal):
            raise refusal
        return Call("best", self.n, **self._question, **places, front=self.is_front or None)

    @property
    def _last_place(self) -> int:
        return self.offset + (self.limit or 1)

    def _table(self) -> Part:
        lane: LaneName | None = "rankings" if self._is_slow_to_sort else None
        if self.sort:
            as_rows = rows_of(listing_columns(catalogue.Array, self.where.relation))
            return Part(self._table_call, lane, as_rows)
        as_rows = rows_of(ranking_columns(self.by, self.where.relation, True))
        if not self.is_measured:
            return Part(self._table_call, lane, as_rows)
        if self.limit is None and not self.offset and not self.is_front:
            # JSON asks for the best array alone. No later page follows, so measure no further
            # places.
            return Part(self._table_call, "rankings", as_rows)
        return replace(self.ranking.places(self.offset, self._last_place), as_json=as_rows)

    def _chart(self) -> Part:
        as_rows = rows_of(ranking_columns(self.figure, self.where.relation, True))
        return replace(self.ranking.whole(), as_json=lambda found: as_rows(found.front))

    def _verdict(self) -> Part:
        """Return the part for the verdict. Its value is a list that starts with the best array."""
        return self.ranking.places(0, 1) if self.is_measured else Part(self._least_hop)

    @property
    def calls(self) -> list[Call]:
        calls = [self._table_call]
        if "near" in self.parts:
            calls.append(self.parts["near"].call)
        if "chart" in self.parts and not self.is_front:
            calls.append(Call("best", self.n, **self._charted, front=True))
        return calls

    @property
    def _least_hop(self) -> Call:
        if self.by == HOP and not (self.sort or self.offset or self._is_slow_to_sort):
            return self._table_call
        return Call("best", self.n, where=self.where)

    @property
    def notes(self) -> list[Note]:
        """The notes of the ranking by hop: how much is stored, or why no array passes."""
        return self.run(self._least_hop).notes

    @cached_property
    def stored_orders(self) -> list[catalogue.Coverage]:
        return [order for order in catalogue.stats(db=self.db).orders if order.arrays]

    @property
    def neighbours(self) -> list[catalogue.Coverage]:
        return [order for order in self.stored_orders if 0 < abs(order.n - self.n) <= _NEARBY]

    @property
    def nearest(self) -> list[catalogue.Coverage]:
        """The two nearest orders with arrays below this one, and the two nearest above."""
        below = [order for order in self.stored_orders if order.n < self.n]
        above = [order for order in self.stored_orders if order.n > self.n]
        return below[-2:] + above[:2]

    @property
    def sorted_by(self) -> str:
        """The column that the table is sorted by: hop, label, peak or figure."""
        if self.sort:
            return "hop" if self.sort == "order" else self.sort
        return "hop" if self.by == HOP or self.is_front else "figure"

    @property
    def figures(self) -> tuple[Figure, ...]:
        """The figures that the table shows beside the hop."""
        return () if self.sort else shown_with(self.by)

    @property
    def charted_figures(self) -> tuple[Figure, ...]:
        return shown_with(self.figure)

    @property
    def next_offset(self) -> int | None:
        if self.limit is None or (after := self.offset + self.limit) >= self.plan.arrays:
            return None
        return None if self.figures and after + self.limit > limits.ROWS else after

    @property
    def most_exported(self) -> int | None:
        """The most arrays that a download may hold, or None if all that pass will fit."""
        most = self.ranking.depth if self.is_measured else limits.EXPORTED_DOTS // self.n
        return most if most and self.plan.arrays > most else None

    def download_address(self, extension: str) -> str:
        if self.is_measured:
            kept = self.query.link(limit=self.ranking.depth, offset=None, classes=None)
        else:
            kept = self.query.link((*FILTERS, "sort", "classes", "zero-based"))
        return f"{self.address}/{'first' if self.most_exported else 'arrays'}.{extension}{kept}"

    def file(self, name: str) -> Part | Derived:
        stem, _, extension = name.partition(".")
        if stem not in ("arrays", "first") or extension not in FORMATS:
            raise no_such_file(name)
        if stem == "arrays" and self.most_exported and not self.query.has("limit"):
            raise limits.PastLimit(
                f"a page gives only the first {self.most_exported:,} of these "
                f"{self.plan.arrays:,} arrays: add a filter, or take first.{extension}"
            )
        return self._ranking_file(extension) if self.is_measured else self._export(extension)

    def _ranking_file(self, extension: str) -> Derived:
        """Return a download of the ranking.

        Its CSV and JSON are those of `best`, with the figure.
        """
        if self.query.flag("classes"):
            raise InputError(f"{named('classes')} does not go with a ranking, which is of arrays")
        as_rows = rows_of(ranking_columns(self.by, self.where.relation, extension == "json"))
        stem, zero_based = f"costas-{self.n}-by-{self.by.name}", self.query.flag("zero-based")

        def make(arrays: list[catalogue.Best]) -> File:
            return arrays_file(stem, extension, as_rows(arrays), bool(zero_based))

        last = self._last_place if self.query.has("limit") else None
        return Derived(self.ranking.places(self.offset, last), make)

    def _export(self, extension: str) -> Part:
        limit = self.query.number("limit") or self.most_exported
        call = Call(
            "export",
            output=Output(f"costas-{self.n}.{extension}"),
            where=replace(self.where, order=self.n),
            classes=self.query.flag("classes") or None,
            zero_based=self.query.flag("zero-based") or None,
            sort=self.sort,
            limit=limit,
            offset=self.offset or None,
        )
        return Part(call, "rankings")
