"""Ranking the arrays of an order."""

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
from catalogue.files.reading.options import ReadingOptions
from catalogue.files.writing.image_formats import check_picture, save_picture
from catalogue.limits import MAX_NEAR_ORDER, MAX_RANKED_SAMPLES, Orders, orders_in
from catalogue.maths.arrays.symmetry import FLIPS
from catalogue.maths.fields.sizes import always_constructible
from catalogue.maths.ranking.merits import SECONDS_PER_SAMPLE
from catalogue.maths.ranking.ranking import Ranked, Ranking
from catalogue.maths.ranking.sidelobe_merits import FarSidelobe
from catalogue.parameters import named
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.database import Database, Location
from catalogue.store.fields import StoredFields
from catalogue.store.flip_groups import count_groups
from catalogue.store.queries import Selection, matches
from catalogue.tasks.answers.claims import verdict_of_a_place
from catalogue.tasks.answers.coverage import Coverage, Coverages
from catalogue.tasks.answers.figures import HOP, PEAK_SIDELOBE, SIDELOBE
from catalogue.tasks.answers.records import Array, Best
from catalogue.tasks.answers.verdict import condition_words
from catalogue.tasks.questions import shapes
from catalogue.tasks.questions.filters import EVERYTHING, Filter
from catalogue.tasks.questions.pulses import warn_of_a_wide_main_lobe
from catalogue.tasks.questions.rankings import Places, Question, places_of, question_of
from catalogue.tasks.questions.shapes import TEXTBOOK, Shape
from catalogue.tasks.questions.targets import MotionArguments
from catalogue.tasks.questions.values import ArrayNames
from catalogue.tasks.rows.flip_groups import members_by_group
from catalogue.tasks.rows.found import check_source, report_coverage
from catalogue.tasks.rows.ranking import rank_groups
from catalogue.tasks.rows.stored_arrays import array_records
from catalogue.tasks.running.orders import each_order
from catalogue.tasks.running.pool import job_count
from catalogue.units import Quantity
from catalogue.wording import duration, listed

_CLASSES_WORTH_WORKERS = 20_000
_SAMPLES_OF_A_WORKER = 2 * 10**8
_MOST_WORKERS_OF_AN_ORDER = 8  # a default only; each worker takes about 100 MiB
_SECONDS_WORTH_A_NOTE = 30
_PLACES_OF_A_FRONT = 4

# An array with its figures, by their keys.
Rated = tuple[Array, dict[str, Any]]


def best(
    n: Orders,
    where: Filter = EVERYTHING,
    *,
    limit: int = 1,
    offset: int = 0,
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
    front: bool = False,
    plot: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> list[Best]:
    """Find the arrays of an order that hop least, or that are best by another figure.

    Ties go to the smaller maximal hop, and then to the label. Sidelobes are for a
    target at rest, unless `max_doppler` or `max_speed` is given.

    Parameters
    ----------
    n
        The order, or a range such as (28, 36). Each order is ranked on its own.
    where
        The conditions that the arrays must meet. Any order in it is ignored.
    limit
        The number of arrays to give for each order.
    offset
        The number of first places to leave out.
    by, window, against, select, layout, header, shape, chip_duration, max_doppler
    max_speed, medium, carrier
    front
        Give the arrays that no other beats in both the figure and the hop, one for each
        point of that trade-off.
    plot
        A .png, .svg or .pdf file to draw that trade-off to.
    jobs, db, reporter

    Returns
    -------
    list of Best
        The arrays, best first within each order. The list is empty if none passes.

    Raises
    ------
    InputError, DatabaseError, WorkerError

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> (array,) = catalogue.best(10, db="small.db")
    >>> array.max_hop, array.permutation
    (5, [4, 2, 1, 6, 3, 7, 9, 10, 5, 8])
    >>> (array,) = catalogue.best(10, by="sidelobe", db="small.db")
    >>> round(array.far_sidelobe_db, 1)
    -21.3
    """
    reading = ReadingOptions(select, layout, header)
    moving = MotionArguments(max_doppler, max_speed, medium, carrier)
    question = question_of(
        n, where, by, window, against, reading, shape, chip_duration, moving, db, reporter
    )
    places = places_of(question.figure, limit, offset, front, plot is not None)
    if plot is not None:
        check_picture(plot)
    found, fronts = ranked(question, places, jobs, reporter)
    if plot is not None and found:
        _draw(fronts, question, plot)
    return found


def ranked(
    question: Question, places: Places, jobs: int | None, reporter: Reporter
) -> tuple[list[Best], dict[int, list[Best]]]:
    """Rank the arrays. Return the arrays that were asked for, and the front of each order.

    If no places were asked for, the first value holds the fronts as well.
    """
    where, database = question.where, Database(question.db)
    orders = orders_in(where.orders)
    with database.reading() as connection:
        check_source(connection, where.source)
        covered = Coverages(database, connection)
        stored = [order for order in orders if order in covered.orders]
        samples = _checked_work(connection, question, places, stored, reporter)
        shapes.warn_of_grating(question.shape, orders[-1], question.targets.chip, reporter)
        classes = sum(covered.orders[n].classes for n in stored)
        is_long = classes >= _CLASSES_WORTH_WORKERS or samples >= _SAMPLES_OF_A_WORKER
        cores = job_count(jobs, question.figure != HOP and is_long)
        if cores > 1 and len(stored) > 1:
            answers = each_order(partial(_rank_apart, question, places), stored, cores, reporter)
        else:
            # Within an order, workers help only if the figure takes longer than reading does.
            if jobs is None or not samples:
                cores = min(cores, 1 + samples // _SAMPLES_OF_A_WORKER, _MOST_WORKERS_OF_AN_ORDER)
            answers = {n: _rank(connection, question, places, n, cores, reporter) for n in stored}
    found, fronts, given = list[Best](), dict[int, list[Best]](), question.given
    for n, (first, front) in answers.items():
        order = covered.of(n)
        fronts[n] = [_record(rated, order, question, {"front": True} | given) for rated in front]
        for place, rated in enumerate(first, places.offset + 1):
            found.append(_record(rated, order, question, {"place": place} | given))
        if not places.limit:
            found += fronts[n]
    if len(orders) > 1:
        covered.warn_of_empty(orders, reporter)
        if not places.offset and (filtered := [n for n in stored if not any(answers[n])]):
            reporter.warn(
                "These orders were passed over, as no stored array passes the filters: "
                f"{listed(filtered)}."
            )
    report_coverage(covered, where, len(found), reporter, places.offset)
    if question.figure == HOP and not (where.narrows or places.offset):
        firsts = {array.n: array for array in reversed(found)}
        covered.tell_of_censuses(sorted(n for n in firsts if firsts[n].among != "all"), reporter)
    _point_to_near(orders, covered, database, reporter)
    return found, fronts


def _point_to_near(
    orders: range, covered: Coverages, database: Database, reporter: Reporter
) -> None:
    gaps = (n for n in orders if n not in covered.orders and not always_constructible(n))
    if (gap := next(gaps, None)) and gap <= MAX_NEAR_ORDER:
        command = database.command(f"near {gap}")
        reporter.warn(f"For a permutation that is nearly Costas, run {command}.")


def _draw(fronts: dict[int, list[Best]], question: Question, plot: str | os.PathLike[str]) -> None:
    from catalogue.files.writing import charts

    key = question.figure.key
    points = {n: [(a.max_hop, getattr(a, key)) for a in own] for n, own in fronts.items()}
    heading = question.figure.heading
    if "window" in question.figure.takes:
        heading += " in {}x{}".format(*question.window)
    condition = condition_words(key, question.given)
    save_picture(charts.fronts(points, HOP.heading, heading, condition), plot)


def _checked_work(
    connection: sa.Connection,
    question: Question,
    places: Places,
    orders: list[int],
    reporter: Reporter,
) -> int:
    """Estimate the work of the ranking in samples.

    Refuse a shape or a total that is past a limit.
    """
    samples = 0
    for n in orders if question.figure != HOP else ():
        if (merit := question.merit(n)).work:
            groups = count_groups(connection, replace(question.where, order=n), merit.shared)
            wanted = question.groups_to_fill(places.offset + places.limit, merit)
            wanted += _PLACES_OF_A_FRONT * places.with_front
            samples += merit.work_of_ranking(groups, wanted)
        if samples > MAX_RANKED_SAMPLES:
            raise InputError(
                f"by order {n} this ranking takes as long as {samples:.2g} samples, past the "
                f"limit of {MAX_RANKED_SAMPLES:,}: ask for fewer orders, or narrow the arrays with "
                f"{named('max_hop')} or another filter. {_cheaper(question)}"
            )
    if (seconds := samples * SECONDS_PER_SAMPLE) >= _SECONDS_WORTH_A_NOTE:
        reporter.note(f"This ranking takes one core about {duration(seconds)}.")
    return samples


def _cheaper(question: Question) -> str:
    if len(question.against):
        return f"Fewer or shorter patterns in {named('against')} also take less"
    if question.motion.window:
        smaller = f"A smaller {question.targets.window_name} also takes less"
        without_stretch = f", and so does {named('max_doppler')}, which leaves out the stretch"
        return smaller + without_stretch if question.motion.stretches else smaller
    return f"{named('by', SIDELOBE.name)} with {named('weighting')} alone has no such limit"


def _rank_apart(
    question: Question, places: Places, n: int, reporter: Reporter
) -> tuple[list[Rated], list[Rated]]:
    with Database(question.db).reading() as connection:
        return _rank(connection, question, places, n, 1, reporter)


def _rank(
    connection: sa.Connection,
    question: Question,
    places: Places,
    n: int,
    jobs: int,
    reporter: Reporter,
) -> tuple[list[Rated], list[Rated]]:
    """Return the best arrays of one order, and the arrays on its front."""
    where, fields = replace(question.where, order=n), StoredFields(connection)
    if question.figure == HOP:
        found = matches(connection, Selection(where, "hop", places.limit, places.offset))
        return [(a, {HOP.key: a.max_hop}) for _, a in array_records(found, fields, where)], []
    merit, last = question.merit(n), places.offset + places.limit
    ranking = Ranking(merit, question.groups_to_fill(last, merit), places.with_front)
    rank_groups(connection, where, ranking, jobs, reporter)
    labels = {label for label, _ in (point.name for point in ranking.best + ranking.front)}
    members = members_by_group(connection, where, labels, merit.shared)

    def arrays(points: list[Ranked], each: int) -> Iterator[tuple[Array, Ranked]]:
        for point in points:
            for _, array in array_records(members[point.name][:each], fields, where):
                yield array, point

    first = list(islice(arrays(ranking.best, len(FLIPS)), places.offset, last))
    front = list(arrays(ranking.front, 1))
    figures = {point: {question.figure.key: point.figure} for _, point in first + front}
    if isinstance(merit, FarSidelobe):
        figures = _both_sidelobes(merit, {point: array for array, point in first + front}, reporter)
    return [(a, figures[point]) for a, point in first], [(a, figures[point]) for a, point in front]


def _both_sidelobes(
    merit: FarSidelobe, arrays: dict[Ranked, Array], reporter: Reporter
) -> dict[Ranked, dict[str, float]]:
    """Return both sidelobes of each array.

    Warn of the first main lobe that is wider than a chip.
    """
    figures, slope = {}, 0.0
    for point, array in arrays.items():
        f = np.array(array.permutation)
        peak, far = merit.peak_and_far(f, point.figure)
        figures[point] = {SIDELOBE.key: far, PEAK_SIDELOBE.key: peak}
        if not slope:
            slope = merit.slope_at_one_chip(f)
            warn_of_a_wide_main_lobe(slope, reporter, f"{array.label}'s")
        reporter.progress("Measuring the other sidelobe", len(figures), len(arrays))
    return figures


def _record(rated: Rated, order: Coverage, question: Question, given: dict[str, Any]) -> Best:
    array, figures = rated
    values: dict[str, Any] = {
        key: value if isfinite(value) else None for key, value in figures.items()
    }
    key = question.figure.key
    verdict = verdict_of_a_place(order, question.where, key, values[key], given)
    (claim,) = verdict.claims
    return Best(
        **vars(array) | values,
        among=claim.rivals.among,
        proof=claim.proof if claim.is_proven_among_all else None,
        stored_arrays=order.arrays,
        known_arrays=order.known_arrays,
        verdict=verdict,
        known_min_hop=order.known_min_hop,
    )
