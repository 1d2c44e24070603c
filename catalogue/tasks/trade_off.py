"""The trade-off between the hop and another figure, and the estimate of a ranking's cost."""

from dataclasses import dataclass, field
from math import ceil, isfinite

from catalogue.documenting.docstrings import documented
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


@documented
@dataclass(frozen=True)
class Point:
    """One array in the chart of a `TradeOff`.

    Attributes
    ----------
    label, max_hop
    value
        Its value of the other figure, or None if it has no sidelobe at all.

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> catalogue.trade_off(10, by="wrap-hop", db="small.db").points[0]
    Point(label='C10-3kfvqafdz0hp-0', max_hop=9, value=9)
    """

    label: str
    max_hop: int
    value: float | None


@documented
@dataclass(frozen=True, repr=False)
class TradeOff(Result):
    """The maximal hop against another figure, as `trade_off` returns it.

    Attributes
    ----------
    n
    figure
        The field of `Best` that holds the other figure, such as "far_sidelobe_db".
    front
        The arrays that no other beats in both the hop and the figure.
    points
        Points to draw behind the front. Flips that share their figure make one point.
        If there are too many, these are the ones with the least labels, which is as
        good as a random draw.
    total_points
        The number of all points, drawn or not.
    best
        The first places of the ranking by the figure, if `limit` asked for any.

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> found = catalogue.trade_off(10, db="small.db")
    >>> found.figure, len(found.front), found.total_points
    ('far_sidelobe_db', 2, 56)
    """

    n: int
    figure: str
    front: list[Best]
    points: list[Point]
    total_points: int
    best: list[Best] = field(default_factory=list)


@documented
@dataclass(frozen=True)
class BestPlan:
    """The work of a ranking, as `plan_best` estimates it.

    Attributes
    ----------
    arrays
        The number of arrays that pass the filter.
    expected_seconds
        Very roughly, how long one core takes to rank them.

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> catalogue.plan_best(10, db="small.db")
    BestPlan(arrays=224, expected_seconds=0.0)
    """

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
    """Gather the data for a chart of the maximal hop against another figure.

    The result has the front that `best` gives, and up to 600 other points to draw
    behind it.

    Parameters
    ----------
    n
        The order.
    where
        The conditions that the arrays must meet. Any order in it is ignored.
    limit
        Also give this many first places of the ranking, from the same pass.
    by
        The other figure: "sidelobe" (the far sidelobe), "peak-sidelobe", "hits",
        "wrap-hop" or "interference".
    window, against, select, layout, header, shape, chip_duration, max_doppler
    max_speed, medium, carrier, db, reporter

    Returns
    -------
    TradeOff
        The front and the points.

    Raises
    ------
    InputError, DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> front = catalogue.trade_off(10, db="small.db").front
    >>> [(array.max_hop, round(array.far_sidelobe_db, 1)) for array in front]
    [(5, -20.2), (6, -21.3)]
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
    """Check a question for `best` or `trade_off`, and estimate its work.

    Parameters
    ----------
    n
        The order.
    where
        The conditions that the arrays must meet. Any order in it is ignored.
    limit
        The number of first places that the estimate is for.
    by, window, against, select, layout, header, shape, chip_duration, max_doppler
    max_speed, medium, carrier, db

    Returns
    -------
    BestPlan
        How many arrays pass, and roughly how long ranking them takes.

    Raises
    ------
    InputError, DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> catalogue.plan_best(10, by="sidelobe", db="small.db").arrays
    224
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
