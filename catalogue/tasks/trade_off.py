"""The trade-off between the hop and another figure, and the estimate of a ranking's cost."""

from dataclasses import dataclass, field
from math import ceil, isfinite

from catalogue.files.reading.options import ReadingOptions
from catalogue.maths.arrays.labels import array_label
from catalogue.maths.ranking.merits import SECONDS_PER_SAMPLE
from catalogue.reporting import LOGGED, Reporter
from catalogue.store import summary
from catalogue.store.database import Database, Location
from catalogue.store.fields import StoredFields
from catalogue.store.flip_groups import count_groups, groups_by_label
from catalogue.store.queries import count_matches
from catalogue.tasks.answers.figures import HOP
from catalogue.tasks.answers.records import Best
from catalogue.tasks.answers.results import Result
from catalogue.tasks.best import ranked
from catalogue.tasks.questions.filters import EVERYTHING, Filter
from catalogue.tasks.questions.rankings import places_of, question_of
from catalogue.tasks.questions.shapes import TEXTBOOK, Shape
from catalogue.tasks.questions.targets import MotionArguments
from catalogue.tasks.questions.values import ArrayNames
from catalogue.tasks.rows.flip_groups import first_members, members_by_group
from catalogue.tasks.rows.found import check_source
from catalogue.units import Quantity

_MOST_POINTS, _FEWEST_POINTS = 600, 20
_WORK_OF_THE_POINTS = 50_000_000


@dataclass(frozen=True)
class Point:
    """An array with its figure, which has no `value` where there is no sidelobe."""

    label: str
    max_hop: int
    value: float | None


@dataclass(frozen=True, repr=False)
class TradeOff(Result):
    """The `front` of all arrays that pass, by the field `figure` of its records, and a cloud.

    Flips that share their figure make one point, and there are `total_points`. If `points` has
    fewer, they are those of least label, which is as good as a random draw. `best` holds the
    first places of the ranking by that figure, if any were asked for.
    """

    n: int
    figure: str
    front: list[Best]
    points: list[Point]
    total_points: int
    best: list[Best] = field(default_factory=list)


@dataclass(frozen=True)
class BestPlan:
    """How many `arrays` pass, and very roughly how long one core takes to rank them."""

    arrays: int
    expected_seconds: float


def trade_off(
    n: int,
    where: Filter = EVERYTHING,
    *,
    limit: int | None = None,
    by: str = "sidelobe",
    window: tuple[int, int] | None = None,
    against: ArrayNames = (),
    select: str | None = None,
    layout: str | None = None,
    header: bool | None = None,
    shape: Shape = TEXTBOOK,
    chip_duration: Quantity | None = None,
    max_doppler: Quantity | None = None,
    max_speed: Quantity | None = None,
    medium: Quantity | None = None,
    carrier: Quantity | None = None,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> TradeOff:
    """The front of `best` at order n, with up to 600 measured points to draw behind it.

    Given a `limit`, the same pass over the arrays also gives that many first places of `best`.
    """
    reading = ReadingOptions(select, layout, header)
    moving = MotionArguments(max_doppler, max_speed, medium, carrier)
    question = question_of(
        n, where, by, window, against, reading, shape, chip_duration, moving, db, reporter
    )
    if limit is None:
        places = places_of(question.figure, 1, 0, front=True)
    else:
        places = places_of(question.figure, limit, 0, front=False, plot=True)
    found, fronts = ranked(question, places, 1, reporter)
    merit, where = question.merit(n), question.where
    # A full measurement looks at every pair of dots, or at every sample.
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
    first = found if limit else []
    return TradeOff(n, question.figure.key, fronts.get(n, []), points, total, first)


def plan_best(
    n: int,
    where: Filter = EVERYTHING,
    *,
    limit: int = 1,
    by: str = "hop",
    window: tuple[int, int] | None = None,
    against: ArrayNames = (),
    select: str | None = None,
    layout: str | None = None,
    header: bool | None = None,
    shape: Shape = TEXTBOOK,
    chip_duration: Quantity | None = None,
    max_doppler: Quantity | None = None,
    max_speed: Quantity | None = None,
    medium: Quantity | None = None,
    carrier: Quantity | None = None,
    db: Location = None,
) -> BestPlan:
    """A dry run of `best` or `trade_off` at order n, which refuses a question that is unsound.

    The expected time is that of finding the first `limit` places.
    """
    reading = ReadingOptions(select, layout, header)
    moving = MotionArguments(max_doppler, max_speed, medium, carrier)
    question = question_of(
        n, where, by, window, against, reading, shape, chip_duration, moving, db, LOGGED
    )
    places_of(question.figure, limit, 0, False)
    with Database(db).reading() as connection:
        check_source(connection, where.source)
        if where.narrows:
            arrays = count_matches(connection, where, n)
        else:
            arrays = summary.array_count(connection, n)
    if question.figure == HOP:
        return BestPlan(arrays, 0.0)
    merit = question.merit(n)
    groups = ceil(arrays / len(merit.shared))
    work = merit.work_of_ranking(groups, question.groups_to_fill(limit, merit))
    work += groups * n * merit.work_of_a_dot
    work += min(groups, _FEWEST_POINTS) * merit.work
    return BestPlan(arrays, work * SECONDS_PER_SAMPLE)
