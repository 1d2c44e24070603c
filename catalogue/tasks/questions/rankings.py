"""Checking the arguments of `best`, `trade_off` and `plan_best`."""

from dataclasses import replace
from math import ceil
from typing import Any, NamedTuple

import numpy as np

from catalogue.errors import InputError
from catalogue.files.reading.options import ReadingOptions
from catalogue.limits import MAX_ORDER, MAX_RANKED, Orders, check_range, orders_in
from catalogue.maths.arrays.labels import name_of
from catalogue.maths.arrays.neighbours import Neighbours
from catalogue.maths.ranking import merits, sidelobe_merits
from catalogue.maths.signals.motion import Motion
from catalogue.maths.signals.shapes import PulseShape
from catalogue.parameters import named
from catalogue.reporting import Reporter
from catalogue.store.database import Database, Location
from catalogue.tasks.answers.figures import FIGURES, HOP, SIDELOBE, Figure, figure_named
from catalogue.tasks.questions import shapes
from catalogue.tasks.questions.filters import Filter
from catalogue.tasks.questions.patterns import neighbours_in
from catalogue.tasks.questions.pulses import check_pulse
from catalogue.tasks.questions.shapes import TEXTBOOK, Shape
from catalogue.tasks.questions.targets import MotionArguments, Targets, targets_of
from catalogue.tasks.questions.values import ArrayNames
from catalogue.units import Quantity


class Places(NamedTuple):
    """The places wanted from a ranking: `limit` of them after the first `offset`."""

    limit: int
    offset: int
    with_front: bool


class Question(NamedTuple):
    """A checked request for a ranking. The filter `where` includes the orders."""

    where: Filter
    figure: Figure
    window: tuple[int, int]
    against: Neighbours
    shape: PulseShape
    targets: Targets
    db: Location

    @property
    def motion(self) -> Motion:
        return self.targets.motion

    def merit(self, n: int) -> merits.Merit:
        """Return the Merit that measures the figure at order n.

        Refuse a pulse that does not fit.
        """
        module: Any = merits
        if "shape" in self.figure.takes:
            check_pulse(np.arange(1, n + 1), self.shape, self.targets)
            module = sidelobe_merits
        parts = (getattr(self, name) for name in self.figure.takes)
        return getattr(module, self.figure.merit)(n, *parts)

    def groups_to_fill(self, places: int, merit: merits.Merit) -> int:
        """How many groups of flips are sure to fill this many places.

        The flips of a group share their figure, and each takes a place unless the filter drops it.
        At orders 1 and 2 some flips are the same array.
        """
        if self.where.tells_flips_apart or merit.n <= 2:
            return places
        return ceil(places / len(merit.shared))

    @property
    def given(self) -> dict[str, Any]:
        """The conditions that the figure depends on, in the form of `Claim.given`."""
        parts = {
            "window": list(self.window),
            "against": list(map(name_of, self.against.patterns)),
            "shape": shapes.described(self.shape),
            "motion": self.targets.described(self.shape),
        }
        return {name: parts[name] for name in self.figure.takes if parts[name]}


def question_of(
    n: Orders,
    where: Filter,
    by: str,
    window: tuple[int, int] | None,
    against: ArrayNames,
    reading: ReadingOptions,
    shape: Shape,
    chip_duration: Quantity | None,
    moving: MotionArguments,
    db: Location,
    reporter: Reporter,
) -> Question:
    """Build the Question, and refuse arguments that do not go together."""
    figure, orders = figure_named(by), orders_in(n)
    first, last = where.orders
    if first > orders[0] or last < orders[-1]:
        reporter.warn(f"The filter's order {where.order} is ignored: the ranking is of order {n}.")
    has_pulse = shape != TEXTBOOK or chip_duration is not None
    moves = moving.first_given
    for part, words, is_given in (
        ("window", f"{named('window')} belongs", window),
        ("against", f"{named('against')} belongs", against),
        ("motion", f"{named(moves or '')} belongs", moves),
        ("shape", f"the pulse's shape and {named('chip_duration')} belong", has_pulse),
    ):
        if is_given and part not in figure.takes:
            owner = next(other for other in FIGURES if part in other.takes)
            parameter = moves if part == "motion" else part
            raise InputError(f"{words} to {named('by', owner.name)}", parameter=parameter)
    for size in window or ():
        check_range(f"each side of {named('window')}", size, 1, MAX_ORDER)
    if "against" in figure.takes and not against:
        raise InputError(
            f"{named('by', figure.name)} needs {named('against')}: an array, a pattern or a file",
            parameter="against",
        )
    neighbours = Neighbours(neighbours_in(against, reading, Database(db), reporter))
    chip = shapes.chip_seconds(chip_duration)
    shapes.check_measurable(pulse := shapes.in_chips(shape, chip, reporter))
    where = replace(where, order=(orders[0], orders[-1]))
    targets = targets_of(moving, pulse, chip, reporter)
    return Question(where, figure, window or (2, 2), neighbours, pulse, targets, db)


def places_of(figure: Figure, limit: int, offset: int, front: bool, plot: bool = False) -> Places:
    """Build the Places, and refuse arguments that do not go with each other or with the figure.

    `front` asks for the front instead of any places. `plot` asks for the front as well as places.
    """
    most = 10**15 if figure == HOP else MAX_RANKED
    check_range(named("limit"), limit, 1, most)
    check_range(named("offset"), offset, 0, most)
    if figure == HOP and (front or plot):
        raise InputError(
            f"{named('front' if front else 'plot')} weighs the hop against another figure: add "
            f"{named('by', SIDELOBE.name)}"
        )
    if front and (limit != 1 or offset):
        raise InputError(
            f"{named('front')} gives every point of the trade-off, and takes no {named('limit')} "
            f"or {named('offset')}"
        )
    return Places(0 if front else limit, offset, front or plot)
