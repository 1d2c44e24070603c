"""One order: its verdict, its arrays, their trade-off, and their downloads."""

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
from catalogue.web.calls import Call, Outcome, Output
from catalogue.web.jobs import LaneName
from catalogue.web.page import Page, Part
from catalogue.web.query import FILTERS, MOTION, SHAPE, Query, order_in
from catalogue.wording import duration

DOWNLOADS = {
    "txt": "Text",
    "csv": "CSV",
    "json": "JSON",
    "npy": "NumPy",
    "mat": "MATLAB",
    "h": "C header",
}
_ROWS_OF_A_PAGE = 20
# A near miss is made from an order that is at most this far away.
_NEARBY = 24


def state_of(orders: list[catalogue.Coverage], source: str | None, db: str | None) -> str:
    """What a slow answer about these orders depends on."""
    if source or any(order.imported_classes for order in orders):
        return repr([*map(vars, orders), *map(vars, catalogue.sources(db=db))])
    return repr([*map(vars, orders)])


class OrderPage(Page):
    """The table is that of `best`, or given `sort` that of `list`."""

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
        self.figure = SIDELOBE if self.by == HOP else self.by  # that of the chart
        self.sort, self.is_front = query.text("sort"), query.flag("front")
        self.offset = query.number("offset") or 0
        self.limit = query.number("limit", 1, limits.ROWS)
        if self.limit is None and not self.is_front and query.text("format") != "json":
            self.limit = _ROWS_OF_A_PAGE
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
        self.plan = self._plan()
        self.parts = {"table": self._table()}
        if self.plan.arrays:
            self.parts["chart"] = self._chart()
        about = [self.coverage] if self.coverage.arrays else self.neighbours
        if not self.coverage.arrays and about and self.n <= MAX_NEAR_ORDER:
            self.parts["near"] = Part(Call("near", self.n), "searches", vars)
        self.state = state_of([self.coverage, *about], self.where.source, db)

    def _plan(self) -> catalogue.BestPlan:
        """That of the chart. A shape without `by` is refused, as on the command line."""
        if self.by == HOP and self.query.has("window", "against", "chip-duration", *SHAPE, *MOTION):
            Call("plan_best", self.n, **self._question).run(self.db)
        return self.run(Call("plan_best", self.n, **self._charted)).value

    @property
    def _too_long(self) -> InputError | None:
        if self.plan.expected_seconds <= limits.RANKING_SECONDS:
            return None
        return limits.PastLimit(
            f"ranking these {self.plan.arrays:,} arrays would take about "
            f"{duration(self.plan.expected_seconds)}, past a page's limit of "
            f"{limits.RANKING_SECONDS} seconds: narrow them with {named('max_hop')} or another "
            "filter"
        )

    @property
    def _is_slow_to_sort(self) -> bool:
        if self.sort == "peak" and self.offset > limits.QUICK_PEAK_OFFSET:
            return True
        reads_all = bool(self.sort or self.offset or self.where.narrows)
        return reads_all and self.coverage.arrays > limits.QUICK_ARRAYS

    def _table(self) -> Part:
        places: dict[str, Any] = {"limit": self.limit, "offset": self.offset or None}
        if self.is_front:
            places_of(self.by, self.limit or 1, self.offset, True)
            if self.sort:
                raise InputError(f"{named('front')} has an order of its own, and takes no sort")
        lane: LaneName | None = "rankings" if self._is_slow_to_sort else None
        if self.sort:
            places["limit"] = self.limit or _ROWS_OF_A_PAGE
            call = Call("arrays", where=replace(self.where, order=self.n), sort=self.sort, **places)
            return Part(call, lane, rows_of(listing_columns(catalogue.Array, self.where.relation)))
        if self.by != HOP:
            lane = "rankings" if self.plan.arrays else None
            if self.offset + (self.limit or 1) > limits.ROWS:
                raise limits.PastLimit(
                    f"a page ranks by {self.by.name} only to place {limits.ROWS}"
                )
            if refusal := self._too_long:
                raise refusal
        call = Call("best", self.n, **self._question, **places, front=self.is_front or None)
        return Part(call, lane, rows_of(ranking_columns(self.by, self.where.relation, True)))

    def _chart(self) -> Part:
        call = Call("trade_off", self.n, **self._charted)
        as_rows = rows_of(ranking_columns(self.figure, self.where.relation, True))
        return Part(call, "rankings", lambda found: as_rows(found.front), self._too_long)

    @property
    def calls(self) -> list[Call]:
        calls = [part.call for name, part in self.parts.items() if name != "chart"]
        if "chart" in self.parts and not self.is_front:
            calls.append(Call("best", self.n, **self.parts["chart"].call.options, front=True))
        return calls

    @property
    def headline(self) -> Outcome:
        """Its value starts with the array of least hop that passes, if any does."""
        table = self.parts["table"]
        if self.by == HOP and not (self.sort or self.offset or table.lane):
            return self.run(table.call)
        return self.run(Call("best", self.n, where=self.where))

    @cached_property
    def stored_orders(self) -> list[catalogue.Coverage]:
        return [order for order in catalogue.stats(db=self.db).orders if order.arrays]

    @property
    def neighbours(self) -> list[catalogue.Coverage]:
        return [order for order in self.stored_orders if 0 < abs(order.n - self.n) <= _NEARBY]

    @property
    def nearest(self) -> list[catalogue.Coverage]:
        """The two orders with arrays on either side."""
        below = [order for order in self.stored_orders if order.n < self.n]
        above = [order for order in self.stored_orders if order.n > self.n]
        return below[-2:] + above[:2]

    @property
    def sorted_by(self) -> str:
        """The column: hop, label, peak or figure."""
        if self.sort:
            return "hop" if self.sort == "order" else self.sort
        return "hop" if self.by == HOP or self.is_front else "figure"

    @property
    def figures(self) -> tuple[Figure, ...]:
        """Those that the table has beside the hop."""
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
        """How many arrays a download may hold, if more than that pass."""
        most = limits.EXPORTED_DOTS // self.n
        return most if self.plan.arrays > most else None

    def download_address(self, extension: str) -> str:
        kept = self.query.link((*FILTERS, "sort", "classes", "zero-based"))
        return f"{self.address}/{'first' if self.most_exported else 'arrays'}.{extension}{kept}"

    def file(self, name: str) -> Part:
        stem, _, extension = name.partition(".")
        if stem not in ("arrays", "first") or extension not in DOWNLOADS:
            return super().file(name)
        if self.query.has("by", "front", "offset"):
            raise InputError("a download takes the filters, sort, limit, classes and zero-based")
        limit = self.query.number("limit") or self.most_exported
        if stem == "arrays" and self.most_exported and not self.query.has("limit"):
            raise limits.PastLimit(
                f"these arrays are past a page's limit of {limits.EXPORTED_DOTS:,} dots: "
                f"add a filter, or take first.{extension}"
            )
        call = Call(
            "export",
            output=Output(f"costas-{self.n}.{extension}"),
            where=replace(self.where, order=self.n),
            classes=self.query.flag("classes") or None,
            zero_based=self.query.flag("zero-based") or None,
            sort=self.sort,
            limit=limit,
        )
        return Part(call, "rankings")
