"""The question of a ranking as users put it. It is checked here, and nowhere else."""

from fractions import Fraction
from typing import Any, NamedTuple

from catalogue.errors import InputError
from catalogue.limits import MAX_ORDER, check_range
from catalogue.maths.arrays.labels import name_of
from catalogue.maths.arrays.neighbours import Neighbours
from catalogue.maths.ranking.merits import FarSidelobe, Hits, Interference, Merit, WrapHop
from catalogue.maths.signals.shapes import PLAIN, PulseShape
from catalogue.parameters import named
from catalogue.reporting import Reporter
from catalogue.store.database import Database, Location
from catalogue.tasks.answers.records import FIGURE_KEYS
from catalogue.tasks.questions import shapes
from catalogue.tasks.questions.filters import Filter
from catalogue.tasks.questions.patterns import neighbours_in
from catalogue.tasks.questions.shapes import TEXTBOOK, Shape
from catalogue.tasks.questions.values import Against
from catalogue.units import Quantity


class Question(NamedTuple):
    """What arrays are ranked by, checked. The last three fields say which places are wanted."""

    where: Filter
    by: str
    window: tuple[int, int]
    shape: PulseShape
    chip: Fraction | None
    neighbours: Neighbours
    db: Location
    limit: int = 1
    offset: int = 0
    with_front: bool = False

    @property
    def key(self) -> str:
        """The field of an answer that holds the figure."""
        return FIGURE_KEYS.get(self.by, "max_hop")

    def merit(self, n: int) -> Merit:
        if self.by == "sidelobe":
            return FarSidelobe(n, self.shape)
        if self.by == "interference":
            return Interference(n, self.neighbours)
        return Hits(*self.window) if self.by == "hits" else WrapHop()

    @property
    def given(self) -> dict[str, Any]:
        """What the figure depends on, as a claim states it."""
        if self.by == "hits":
            return {"window": list(self.window)}
        if self.by == "interference":
            return {"against": list(map(name_of, self.neighbours.patterns))}
        return {} if self.shape == PLAIN else {"shape": shapes.described(self.shape)}


def question_of(
    where: Filter,
    by: str,
    window: tuple[int, int] | None,
    against: Against,
    shape: Shape,
    chip_duration: Quantity | None,
    db: Location,
    reporter: Reporter,
) -> Question:
    """The question, unless its parts do not go together."""
    by = by.lower().replace("_", "-")
    if by not in ("hop", *FIGURE_KEYS):
        raise InputError(f"cannot rank by {by!r}: choose from hop, {', '.join(FIGURE_KEYS)}")
    if window is not None and by != "hits":
        raise InputError(f"{named('window')} belongs to {named('by', 'hits')}")
    for size in window or ():
        check_range(f"each side of {named('window')}", size, 1, MAX_ORDER)
    if by != "sidelobe" and (shape != TEXTBOOK or chip_duration is not None):
        raise InputError(
            f"the pulse's shape and {named('chip_duration')} belong to {named('by', 'sidelobe')}"
        )
    neighbours = _neighbours(by, against, Database(db), reporter)
    chip = shapes.chip_seconds(chip_duration)
    shapes.check_measurable(pulse := shapes.in_chips(shape, chip, reporter))
    return Question(where, by, window or (2, 2), pulse, chip, neighbours, db)


def _neighbours(by: str, against: Against, database: Database, reporter: Reporter) -> Neighbours:
    patterns = neighbours_in(against, database, reporter)
    if by == "interference" and not patterns:
        raise InputError(
            f"{named('by', 'interference')} needs {named('against')}: an array, a pattern or a file"
        )
    if by != "interference" and patterns:
        raise InputError(f"{named('against')} belongs to {named('by', 'interference')}")
    return Neighbours(patterns)
