"""Choosing arrays for several transmitters that share a band."""

import time
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import sqlalchemy as sa

from catalogue.batching import batched
from catalogue.errors import NotFoundError
from catalogue.files.reading.options import ReadingOptions
from catalogue.limits import MAX_USERS, Orders, orders_in
from catalogue.maths.allowance import STEPS_PER_SECOND, Allowance
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.neighbours import Neighbours
from catalogue.maths.arrays.symmetry import FLIPS, TRANSPOSE, member_of
from catalogue.maths.constructions.methods import METHOD
from catalogue.maths.families.choosing import choose
from catalogue.maths.families.goals import CandidateGroup, Choice, Goal, most_users
from catalogue.maths.families.shortlist import steps_per_pair, warm_up
from catalogue.maths.families.tori import Origin
from catalogue.parameters import named
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.classes import fetch_classes
from catalogue.store.database import Database, Location
from catalogue.store.fields import StoredFields
from catalogue.store.flip_groups import FlipGroup, groups_by_hop
from catalogue.store.queries import Match
from catalogue.tasks.answers.claims import rivals_of, verdict_of_a_family
from catalogue.tasks.answers.coverage import Coverages
from catalogue.tasks.answers.families import (
    Candidates,
    Family,
    arrays_per_group,
    family_record,
    reached_figures,
)
from catalogue.tasks.answers.records import Array
from catalogue.tasks.questions.families import check_family
from catalogue.tasks.questions.filters import Filter
from catalogue.tasks.questions.patterns import neighbours_in
from catalogue.tasks.questions.values import ArrayNames, Seconds
from catalogue.tasks.rows.flip_groups import first_members
from catalogue.tasks.rows.stored_arrays import array_records
from catalogue.tasks.running.orders import each_order
from catalogue.tasks.running.pool import job_count
from catalogue.wording import counted, duration

_WELCH = {name for name, method in METHOD.items() if method.family == "welch"}


def family(
    n: int,
    users: int | None = None,
    *,
    max_peak: int | None = None,
    max_hop: int | None = None,
    against: ArrayNames = (),
    select: str | None = None,
    layout: str | None = None,
    header: bool | None = None,
    synchronous: bool = False,
    imported: bool = True,
    time_limit: Seconds = 10,
    seed: int = 0,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> Family:
    """Choose arrays of one order that interfere least with each other.

    The search first lowers the worst cross-correlation peak between any two arrays, or
    against any given pattern. At that peak, it then lowers the largest hop.

    Parameters
    ----------
    n
        The order.
    users, max_peak, max_hop, against, select, layout, header, synchronous, imported
    time_limit, seed, db, reporter

    Returns
    -------
    Family
        The arrays, their peaks, and how far they are proven best.

    Raises
    ------
    InputError
    NotFoundError
        If the order has too few arrays that meet the conditions.
    DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> family = catalogue.family(10, users=3, db="small.db")
    >>> len(family.arrays), family.worst_peak, family.optimal
    (3, 2, True)
    """
    check_family(users, max_peak, time_limit, seed)
    where, database = Filter(n, max_hop=max_hop, imported=None if imported else False), Database(db)
    patterns = neighbours_in(against, ReadingOptions(select, layout, header), database, reporter)
    neighbours = Neighbours(patterns, synchronous)
    with database.reading() as connection:
        covered, fields = Coverages(database, connection), StoredFields(connection)
        started = time.monotonic()
        reporter.progress("Reading the order", 0, 1)
        candidates = Candidates(n, *groups_by_hop(connection, where))
        if (users or 1) > candidates.arrays:
            raise _impossible(connection, covered, where, users or 1)
        goal = _goal(candidates, users, max_peak, neighbours)
        used, rows = time.monotonic() - started, candidates.groups
        choice = _choose(n, rows, fields, goal, time_limit, used, seed, reporter)
        if len(choice.members) < (users or 1):
            raise _crowded_out(covered, where, candidates, choice, goal)
        arrays = _arrays_of(
            connection, [(rows[g], flip) for g, flip in choice.members], fields, where
        )
    coverage = covered.of(n)
    figures = reached_figures(candidates, choice, max_peak, neighbours)
    verdict = verdict_of_a_family(coverage, where, figures)
    found = family_record(arrays, choice, verdict, coverage, candidates.arrays, seed, neighbours)
    tell = reporter.warn if coverage.fields_lacking(where, max_hop) else reporter.note
    tell(covered.explain(n, where))
    _report(found, choice, where, reporter)
    return found


def _report(found: Family, choice: Choice, where: Filter, reporter: Reporter) -> None:
    """Report what ended the search, and what may give a better family."""
    if choice.ran_out_of_time:
        reporter.warn(
            f"The clock ended the search of order {found.n} early, so this seed may give another "
            f"answer: raise {named('time_limit')}."
        )
    if found.users == MAX_USERS and found.users_optimal is False:
        reporter.warn(f"The family of order {found.n} stops at the limit of {MAX_USERS} users.")
    for advice in _advice(found, choice, where):
        reporter.note(advice)


def _advice(found: Family, choice: Choice, where: Filter) -> Iterator[str]:
    """Yield advice on getting a better family. Missing fields are reported elsewhere."""
    if choice.fewer:
        users, peak = choice.fewer
        measure = "origin value" if found.synchronous else "peak"
        yield (
            f"A few users fewer do much better: {users} can have a worst {measure} of {peak}. "
            f"Try {named('users', users)}."
        )
    longer, seed = f"a longer {named('time_limit')}", f"another {named('seed')}"
    is_users_open = found.users_optimal is False and not choice.users_proven
    if is_users_open or not (found.optimal or choice.exhausted):
        wider = [] if where.max_hop is None else [f"a higher {named('max_hop')}"]
        ways = ", ".join([longer, seed, *wider])
        yield f"This is not proven best: {ways} or a nearby order may do better."
    elif not (found.hop_optimal or choice.hop_proven):
        yield f"The hop is not proven least: {longer} or {seed} may lower it."


def _goal(
    candidates: Candidates, users: int | None, max_peak: int | None, neighbours: Neighbours
) -> Goal:
    if max_peak is None:
        return Goal(users or 1, None, neighbours)
    ceiling = most_users(candidates.n, max_peak, neighbours.synchronous) or MAX_USERS
    most = min(ceiling, MAX_USERS, candidates.arrays)
    return Goal(most, min(max_peak, candidates.n), neighbours)


def families(
    orders: Orders,
    users: int | None = None,
    *,
    max_peak: int | None = None,
    max_hop: int | None = None,
    against: ArrayNames = (),
    select: str | None = None,
    layout: str | None = None,
    header: bool | None = None,
    synchronous: bool = False,
    imported: bool = True,
    time_limit: Seconds = 10,
    seed: int = 0,
    jobs: int | None = None,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> list[Family]:
    """Choose a `family` for each order of a range.

    The order often matters more than the search. Each order gets the whole time limit.
    An order with too few arrays is passed over with a warning.

    Parameters
    ----------
    orders
        The first and the last order, such as (26, 30), or a `range`.
    users, max_peak, max_hop, against, select, layout, header, synchronous, imported
    time_limit, seed, jobs, db, reporter

    Returns
    -------
    list of Family
        The best family first: by its worst peak divided by its order, or with
        `max_peak` by the most users.

    Raises
    ------
    InputError, DatabaseError, WorkerError

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> found = catalogue.families((9, 10), users=2, jobs=1, db="small.db")
    >>> [(family.n, family.worst_peak) for family in found]
    [(10, 2), (9, 2)]
    """
    check_family(users, max_peak, time_limit, seed)
    wanted, database, jobs = orders_in(orders), Database(db), job_count(jobs)
    patterns = neighbours_in(against, ReadingOptions(select, layout, header), database, reporter)
    with database.reading() as connection:
        covered = Coverages(database, connection)
    covered.warn_of_empty(wanted, reporter)
    if gaps := covered.explain_gaps(n for n in wanted if n not in covered.orders):
        reporter.warn(gaps)
    question = partial(
        family,
        users=users,
        max_peak=max_peak,
        max_hop=max_hop,
        against=[pattern.tolist() for pattern in patterns],
        synchronous=synchronous,
        imported=imported,
        time_limit=time_limit,
        seed=seed,
        db=db,
    )
    found = each_order(question, [n for n in wanted if n in covered.orders], jobs, reporter)
    return sorted(
        found.values(), key=lambda f: (-f.users, f.worst_peak / f.n, f.max_hop / f.n, f.n)
    )


def _group(row: FlipGroup) -> CandidateGroup:
    is_transposed = row.method in _WELCH and row.transform >= TRANSPOSE
    # W1exp arrays with one root are shifts of each other, and so are their transposes.
    pattern = (row.a, is_transposed) if row.method == "W1exp" else row.label
    origin = None
    # An array with stored frequencies lies in no line. A damaged one is reported when it is built.
    if not row.frequencies and row.method and max(row.a, row.b) < row.q:
        origin = Origin(row.q, row.method in _WELCH, row.a, row.b, row.x, row.y, row.transform)
    return CandidateGroup(row.hop, row.flip_peak, pattern, origin)


def _choose(
    n: int,
    rows: list[FlipGroup],
    fields: StoredFields,
    goal: Goal,
    time_limit: float,
    used: float,
    seed: int,
    reporter: Reporter,
) -> Choice:
    groups = list(map(_group, rows))

    def arrays_of(indices: list[int]) -> Iterator[Ints]:
        for batch in batched(indices, 64):
            yield from first_members(n, [rows[index] for index in batch], fields)

    steps = goal.users**2 / 2 * steps_per_pair(n, goal.synchronous) / len(FLIPS)
    steps = steps + goal.users * goal.neighbours.steps(n) if goal.max_peak is None else 0
    if (seconds := steps / STEPS_PER_SECOND) > time_limit + 1:
        others = "each other and the patterns" if len(goal.neighbours) else "each other"
        reporter.warn(
            f"Measuring {goal.users} arrays of order {n} against {others} "
            f"takes up to {duration(seconds)}, whatever the time limit."
        )
    warm_up(n, goal.synchronous)
    allowance = Allowance(time_limit, used, partial(reporter.progress, "Searching"))
    return choose(n, groups, fields, arrays_of, goal, allowance, seed)


def _arrays_of(
    connection: sa.Connection,
    members: list[tuple[FlipGroup, int]],
    fields: StoredFields,
    where: Filter,
) -> list[Array]:
    classes, matches = fetch_classes(connection, {group.label for group, _ in members}), []
    for group, flip in members:
        stored = classes[group.label]
        matches.append(Match(stored, member_of(stored.symmetry, group.orientation ^ flip), None))
    return [array for _, array in array_records(matches, fields, where)]


def _crowded_out(
    covered: Coverages, where: Filter, candidates: Candidates, choice: Choice, goal: Goal
) -> NotFoundError:
    """Return the error for given patterns that leave too few arrays to choose from."""
    n = candidates.n
    rivals = rivals_of(covered.of(n), where, where.max_hop).briefly
    if goal.max_peak is None:
        held = f"order {n} has {len(choice.members):,} besides the given ones"
        users = counted(goal.users, "user")
        why = f"Among {rivals}, {held}, too few for {users}: lower {named('users')}."
    else:
        is_proven = choice.users_proven and len(candidates.groups) == candidates.total
        state, limit = ("is", "max_peak") if is_proven else ("has been found so far", "time_limit")
        why = (
            f"Among {rivals}, none of order {n} {state} within {goal.max_peak} of the given "
            f"patterns: raise {named(limit)}, or see how quiet one can be with {named('users', 1)}."
        )
    return NotFoundError(f"{why} {covered.explain_gaps([n], where) or ''}".rstrip())


def _impossible(
    connection: sa.Connection, covered: Coverages, where: Filter, users: int
) -> NotFoundError:
    """Return the error for an order with too few arrays. It names the option that gives enough."""
    n, max_hop = where.orders[0], where.max_hop
    order, unbounded, per_group = covered.of(n), replace(where, max_hop=None), arrays_per_group(n)
    hops = [group.hop for group in groups_by_hop(connection, unbounded)[0]]
    if not hops:
        return NotFoundError(covered.explain(n, where))
    allowed = per_group * sum(max_hop is None or hop <= max_hop for hop in hops)
    if users > per_group * len(hops):
        count, rivals = per_group * len(hops), rivals_of(order, unbounded, None)
        advice = f"lower {named('users')}, or choose another order."
    else:
        count, rivals = allowed, rivals_of(order, where, max_hop)
        advice = f"raise {named('max_hop')} to {hops[(users - 1) // per_group]}"
        advice += f", or lower {named('users')} to {allowed}." if allowed else "."
    held = f"Among {rivals.briefly}, order {n} has {count:,}, too few for {counted(users, 'user')}"
    gaps = covered.explain_gaps([n], where)
    return NotFoundError(f"{held}: {advice} {gaps or ''}".rstrip())
