"""The best arrays of an order, and among what they are the best."""

import os
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice
from math import isfinite
from typing import Any

import numpy as np
import sqlalchemy as sa

from catalogue.errors import InputError
from catalogue.files.writing.image_formats import check_picture, save_picture
from catalogue.limits import (
    MAX_NEAR_ORDER,
    MAX_RANKED,
    MAX_RANKED_SAMPLES,
    Orders,
    check_range,
    orders_in,
)
from catalogue.maths.arrays.symmetry import FLIPS
from catalogue.maths.fields.sizes import always_constructible
from catalogue.maths.ranking.ranking import Ranked, Ranking
from catalogue.maths.signals.shapes import PLAIN
from catalogue.parameters import named
from catalogue.reporting import LOGGED, Reporter
from catalogue.store import summary
from catalogue.store.database import Database, Location
from catalogue.store.fields import StoredFields
from catalogue.store.flip_groups import all_groups, count_groups
from catalogue.store.queries import matches
from catalogue.tasks.answers.claims import verdict_of_a_place
from catalogue.tasks.answers.coverage import Coverage, Coverages
from catalogue.tasks.answers.records import Array, Best
from catalogue.tasks.answers.verdict import condition_words
from catalogue.tasks.questions import shapes
from catalogue.tasks.questions.filters import EVERYTHING, Filter
from catalogue.tasks.questions.pulses import check_pulse
from catalogue.tasks.questions.rankings import Question, question_of
from catalogue.tasks.questions.shapes import TEXTBOOK, Shape
from catalogue.tasks.questions.values import Against
from catalogue.tasks.rows.flip_groups import first_members, members_by_group
from catalogue.tasks.rows.found import check_source, report_coverage
from catalogue.tasks.rows.stored_arrays import array_records
from catalogue.tasks.running.orders import each_order
from catalogue.tasks.running.pool import job_count
from catalogue.units import Quantity
from catalogue.wording import listed

_DOTS_PER_BATCH = 2**17
_SAMPLES_PER_BATCH = 2**25
_CLASSES_WORTH_WORKERS = 20_000
_SAMPLES_WORTH_WORKERS = 2 * 10**8

Rated = list[tuple[Array, Any]]


def best(
    n: Orders,
    where: Filter = EVERYTHING,
    *,
    limit: int = 1,
    offset: int = 0,
    by: str = "hop",
    window: tuple[int, int] | None = None,
    against: Against = (),
    shape: Shape = TEXTBOOK,
    chip_duration: Quantity | None = None,
    front: bool = False,
    plot: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> list[Best]:
    """The `limit` best arrays of order n, or of each order of a range. Ties go by hop, then label.

    `by` is hop; sidelobe, the far one at zero Doppler of a pulse of this `shape`; hits, within a
    `window` of (slots, tones), by default (2, 2); wrap-hop; or interference, the largest peak
    `against` some arrays, patterns or files of arrays. `front` gives instead an array for each
    point of the trade-off between that figure and the hop, and `plot` draws it.
    `chip_duration` only says that the shape's frequencies are in hertz. The first `offset` places
    are left out.
    """
    orders = orders_in(n)
    where = replace(where, order=(orders[0], orders[-1]))
    question = question_of(where, by, window, against, shape, chip_duration, db, reporter)
    _check_places(question.by, limit, offset, front, plot)
    question = question._replace(
        limit=0 if front else limit, offset=offset, with_front=front or bool(plot)
    )
    database = Database(db)
    with database.reading() as connection:
        check_source(connection, where.source)
        covered = Coverages(database, connection)
        stored = [order for order in orders if order in covered.orders]
        answers = _rank_each(connection, question, covered, stored, jobs, reporter)
    found, given = list[Best](), question.given
    for order, (first, points) in answers.items():
        found += _records(points if front else first, covered.of(order), question, given, front)
    filtered = [] if offset else [order for order in stored if not any(answers[order])]
    if len(orders) > 1:
        covered.warn_of_empty(orders, reporter)
        if filtered:
            reporter.warn(
                f"Passed over, as no stored array passes the filters: {listed(filtered)}."
            )
    report_coverage(covered, where, len(found), reporter, offset)
    _point_to_near(orders, covered, database, reporter)
    if plot is not None and found:
        _draw({order: points for order, (_, points) in answers.items()}, question, plot)
    return found


def _rank_each(
    connection: sa.Connection,
    question: Question,
    covered: Coverages,
    orders: list[int],
    jobs: int | None,
    reporter: Reporter,
) -> dict[int, tuple[Rated, Rated]]:
    """In this process, or on workers if several orders repay starting them."""
    classes = sum(covered.orders[n].classes for n in orders)
    samples = _checked_work(connection, question, orders)
    shapes.warn_of_grating(question.shape, max(question.where.orders), question.chip, reporter)
    is_long = classes >= _CLASSES_WORTH_WORKERS or samples >= _SAMPLES_WORTH_WORKERS
    jobs = job_count(jobs, question.by != "hop" and is_long)
    if jobs == 1 or len(orders) < 2:
        return {n: _rank(connection, question, n, reporter) for n in orders}
    return each_order(partial(_rank_apart, question), orders, jobs, reporter)


def _point_to_near(
    orders: range, covered: Coverages, database: Database, reporter: Reporter
) -> None:
    gaps = (n for n in orders if n not in covered.orders and not always_constructible(n))
    if (gap := next(gaps, None)) and gap <= MAX_NEAR_ORDER:
        command = database.command(f"near {gap}")
        reporter.warn(f"For a permutation that is nearly Costas, run {command}.")


def _draw(fronts: dict[int, Rated], question: Question, plot: str | os.PathLike[str]) -> None:
    from catalogue.files.writing import charts

    points = {n: [(array.max_hop, figure) for array, figure in own] for n, own in fronts.items()}
    condition = condition_words(question.given)
    save_picture(charts.fronts(points, question.by, question.window, condition), plot)


def _check_places(by: str, limit: int, offset: int, front: bool, plot: Any) -> None:
    most = 10**15 if by == "hop" else MAX_RANKED
    check_range(named("limit"), limit, 1, most)
    check_range(named("offset"), offset, 0, most)
    if by == "hop" and (front or plot is not None):
        raise InputError(
            f"{named('front')} and {named('plot')} weigh the hop against another figure: add "
            f"{named('by', 'sidelobe')}"
        )
    if front and (limit != 1 or offset):
        raise InputError(
            f"{named('front')} gives every point of the trade-off, and takes no {named('limit')} "
            f"or {named('offset')}"
        )
    if plot is not None:
        check_picture(plot)


def _checked_work(connection: sa.Connection, question: Question, orders: list[int]) -> int:
    """About how many samples the ranking takes, unless the shape or that is past a limit."""
    samples = 0
    for n in orders if question.shape != PLAIN else ():
        check_pulse(np.arange(1, n + 1), question.shape)
        if (merit := question.merit(n)).work:
            samples += merit.work * count_groups(
                connection, replace(question.where, order=n), merit.shared
            )
        if samples > MAX_RANKED_SAMPLES:
            raise InputError(
                f"ranking by this pulse takes {samples:.2g} samples by order {n}, past the limit "
                f"of {MAX_RANKED_SAMPLES:,}: ask for fewer orders, or narrow the arrays with "
                f"{named('max_hop')} or another filter. {named('weighting')} alone has no such "
                "limit"
            )
    return samples


def _rank_apart(question: Question, n: int, reporter: Reporter) -> tuple[Rated, Rated]:
    with Database(question.db).reading() as connection:
        return _rank(connection, question, n, reporter)


def _rank(
    connection: sa.Connection, question: Question, n: int, reporter: Reporter
) -> tuple[Rated, Rated]:
    """The best arrays of one order and its front, each with its figure."""
    where, fields = replace(question.where, order=n), StoredFields(connection)
    if question.by == "hop":
        found = matches(connection, where, "hop", question.limit, offset=question.offset)
        return [(array, array.max_hop) for _, array in array_records(found, fields, where)], []
    merit, done, places = question.merit(n), 0, question.offset + question.limit
    ranking = Ranking(merit, places, question.with_front)
    groups = all_groups(connection, where, merit.shared)
    total = 2 * summary.class_count(connection, n) * len(FLIPS) // len(merit.shared)
    at_once = min(_DOTS_PER_BATCH // n, 1 + _SAMPLES_PER_BATCH // (1 + merit.work))
    # The first batches are small: until a good array is known, none can be refuted.
    while batch := list(islice(groups, min(8 + done, at_once))):
        hops = np.array([group.hop for group in batch])
        names = [(group.label, group.orientation) for group in batch]
        ranking.add(first_members(n, batch, fields), hops, names)
        reporter.progress(f"Ranking order {n}", done := done + len(batch), total)
    labels = {label for label, _ in (point.name for point in ranking.best + ranking.front)}
    members = members_by_group(connection, where, labels, merit.shared)

    def rated(points: list[Ranked], each: int) -> Iterator[tuple[Array, Any]]:
        for point in points:
            for _, array in array_records(members[point.name][:each], fields, where):
                yield array, point.figure

    first = islice(rated(ranking.best, len(FLIPS)), question.offset, places)
    return list(first), list(rated(ranking.front, 1))


def _records(
    rated: Rated, order: Coverage, question: Question, given: dict[str, Any], is_front: bool
) -> Iterator[Best]:
    key = question.key
    for place, (array, figure) in enumerate(rated, question.offset + 1):
        value = figure if isfinite(figure) else None
        asked = {"front": True} if is_front else {"place": place}
        verdict = verdict_of_a_place(order, question.where, key, value, asked | given)
        (claim,) = verdict.claims
        figures: dict[str, Any] = vars(array) | {key: value}
        yield Best(
            **figures,
            among=claim.rivals.among,
            proof=claim.proof if claim.rivals.among == "all" else None,
            stored_arrays=order.arrays,
            known_arrays=order.known_arrays,
            verdict=verdict,
        )
