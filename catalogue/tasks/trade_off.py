"""The hop against another figure: the front, the arrays behind it, and the cost of asking."""

from dataclasses import dataclass, replace
from math import isfinite

import numpy as np

from catalogue.limits import MAX_ORDER, check_range
from catalogue.maths.arrays.labels import array_label
from catalogue.maths.signals.shapes import PLAIN
from catalogue.reporting import LOGGED, Reporter
from catalogue.store import summary
from catalogue.store.database import Database, Location
from catalogue.store.fields import StoredFields
from catalogue.store.flip_groups import count_groups, groups_by_label
from catalogue.store.queries import count_matches
from catalogue.tasks.answers.records import Best
from catalogue.tasks.best import best
from catalogue.tasks.questions.filters import EVERYTHING, Filter
from catalogue.tasks.questions.pulses import check_pulse
from catalogue.tasks.questions.rankings import question_of
from catalogue.tasks.questions.shapes import TEXTBOOK, Shape
from catalogue.tasks.questions.values import Against
from catalogue.tasks.rows.flip_groups import first_members, members_by_group
from catalogue.tasks.rows.found import check_source
from catalogue.units import Quantity

_MOST_POINTS, _FEWEST_POINTS = 600, 20
# Work is counted in samples of a shaped pulse, as in `Merit.work`.
_SECONDS_PER_SAMPLE = 30e-9
_WORK_OF_A_DOT = {"hop": 0, "wrap-hop": 2, "hits": 2, "sidelobe": 10, "interference": 2}
_WORK_OF_THE_POINTS = 50_000_000


@dataclass(frozen=True)
class Point:
    """An array with its figure, which has no `value` where there is no sidelobe."""

    label: str
    max_hop: int
    value: float | None


@dataclass(frozen=True)
class TradeOff:
    """The `front` of all arrays that pass, by the field `figure` of its records, and a cloud.

    Flips that share their figure make one point, and there are `total_points`. If `points` has
    fewer, they are those of least label, which is as good as a random draw.
    """

    n: int
    figure: str
    front: list[Best]
    points: list[Point]
    total_points: int


@dataclass(frozen=True)
class BestPlan:
    """How many `arrays` pass, and very roughly how long one core takes to rank them."""

    arrays: int
    expected_seconds: float


def trade_off(
    n: int,
    where: Filter = EVERYTHING,
    *,
    by: str = "sidelobe",
    window: tuple[int, int] | None = None,
    against: Against = (),
    shape: Shape = TEXTBOOK,
    chip_duration: Quantity | None = None,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> TradeOff:
    """The front of `best` at order n, with up to 600 measured points to draw behind it."""
    check_range("the order", n, 1, MAX_ORDER)
    where = replace(where, order=n)
    question = question_of(where, by, window, against, shape, chip_duration, db, reporter)
    front = best(
        n,
        where,
        by=by,
        window=window,
        against=[pattern.tolist() for pattern in question.neighbours.patterns],
        shape=shape,
        chip_duration=chip_duration,
        front=True,
        db=db,
        reporter=reporter,
    )
    merit = question.merit(n)
    # A figure that is measured in full looks at every pair of dots, or at every sample.
    affordable = _WORK_OF_THE_POINTS // (n * n + merit.work)
    count = min(_MOST_POINTS, max(_FEWEST_POINTS, affordable))
    with Database(db).reading() as connection:
        groups = groups_by_label(connection, where, merit.shared, count)
        values = merit.figures(first_members(n, groups, StoredFields(connection))) if groups else []
        labels = {group.label for group in groups}
        members = members_by_group(connection, where, labels, merit.shared)
        total = count_groups(connection, where, merit.shared)
    points = []
    for group, value in zip(groups, values, strict=True):
        label = array_label(group.label, members[group.label, group.orientation][0].orientation)
        points.append(Point(label, group.hop, value if isfinite(value) else None))
    return TradeOff(n, question.key, front, points, total)


def plan_best(
    n: int,
    where: Filter = EVERYTHING,
    *,
    by: str = "hop",
    window: tuple[int, int] | None = None,
    against: Against = (),
    shape: Shape = TEXTBOOK,
    chip_duration: Quantity | None = None,
    db: Location = None,
) -> BestPlan:
    """A dry run of `best` or `trade_off` at order n, which refuses a question that is unsound."""
    check_range("the order", n, 1, MAX_ORDER)
    question = question_of(where, by, window, against, shape, chip_duration, db, LOGGED)
    if question.shape != PLAIN:
        check_pulse(np.arange(1, n + 1), question.shape)
    with Database(db).reading() as connection:
        check_source(connection, where.source)
        if where.narrows:
            arrays = count_matches(connection, where, n)
        else:
            arrays = summary.array_count(connection, n)
    merit = question.merit(n)
    work = arrays / len(merit.shared) * (merit.work + n * _WORK_OF_A_DOT[question.by])
    return BestPlan(arrays, work * _SECONDS_PER_SAMPLE)
