"""Arrays for several transmitters that share a band."""

import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import sqlalchemy as sa

from catalogue.batching import batched
from catalogue.errors import InputError, NotFoundError
from catalogue.limits import MAX_USERS, Orders, check_range, orders_in
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.symmetry import TRANSPOSE, member_of
from catalogue.maths.choosing.cliques import STEPS_PER_SECOND, Allowance
from catalogue.maths.choosing.families import Choice, Goal, Group, choose, most_users
from catalogue.maths.choosing.pool import steps_per_pair, warm_up
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.classes import fetch_classes
from catalogue.store.database import Database, Location
from catalogue.store.fields import StoredFields
from catalogue.store.filters import Filter
from catalogue.store.flip_groups import FlipGroup, groups_by_hop
from catalogue.store.queries import Match
from catalogue.tasks.results.coverage import Coverages
from catalogue.tasks.results.flip_groups import first_members
from catalogue.tasks.results.records import Among, Array
from catalogue.tasks.results.stored_arrays import array_records
from catalogue.tasks.running.orders import each_order
from catalogue.tasks.running.pool import job_count
from catalogue.wording import counted, duration

_LONGEST_SEARCH = 86_400


@dataclass(frozen=True)
class Family:
    """`matrix` holds the pairwise peaks, or the values at the origin if `synchronous`.

    `optimal` says that no family `among` these arrays has a smaller `worst_peak`, and `proof` why.
    `hop_optimal` says that none with this `worst_peak`, among `hop_among`, has a smaller `max_hop`.
    The catalogue holds `stored_arrays` of the order's `known_arrays`. Given `max_peak`,
    `users_optimal` says that no more users fit within it, among `users_among`.
    """

    n: int
    users: int
    synchronous: bool
    worst_peak: int
    lower_bound: int
    optimal: bool
    proof: str | None
    max_hop: int
    hop_optimal: bool
    candidates: int
    seed: int
    arrays: list[Array]
    matrix: list[list[int]]
    among: Among = "stored"
    hop_among: Among = "stored"
    stored_arrays: int = 0
    known_arrays: int | None = None
    max_peak: int | None = None
    users_optimal: bool | None = None
    users_among: Among | None = None


def family(
    n: int,
    users: int | None = None,
    *,
    max_peak: int | None = None,
    max_hop: int | None = None,
    synchronous: bool = False,
    imported: bool = True,
    time_limit: float = 10,
    seed: int = 0,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> Family:
    """`users` arrays of order n with the smallest worst pairwise peak, ties broken by hop.

    Given `max_peak` instead, as many users as fit within it. The time limit sets an amount of
    work, so the same seed and limit give the same answer.
    """
    _check(users, max_peak, time_limit, seed)
    where, database = Filter(n, max_hop=max_hop, imported=None if imported else False), Database(db)
    with database.reading() as connection:
        covered, fields = Coverages(database, connection), StoredFields(connection)
        started = time.monotonic()
        reporter.progress("Reading the order", 0, 1)
        rows, count = groups_by_hop(connection, where)
        per_group = 4 if n > 2 else n
        if (users or 1) > per_group * count:
            hops = [row.hop for row in groups_by_hop(connection, replace(where, max_hop=None))[0]]
            raise _impossible(covered, n, users or 1, max_hop, hops, per_group)
        ceiling = None if max_peak is None else most_users(n, max_peak, synchronous)
        most = users or min(ceiling or MAX_USERS, MAX_USERS, per_group * count)
        goal = Goal(most, None if max_peak is None else min(max_peak, n), synchronous)
        used = time.monotonic() - started
        choice = _choose(n, rows, fields, goal, time_limit, used, seed, reporter)
        arrays = _arrays_of(
            connection, [(rows[g], flip) for g, flip in choice.members], fields, where
        )
    coverage = covered.of(n)
    among = coverage.among(imported, max_hop)
    (reporter.warn if among == "stored" else reporter.note)(covered.explain(n))
    if choice.ran_out_of_time:
        reporter.warn(
            f"The clock ended the search of order {n} early, so this seed may give another answer."
        )
    # A finished search says nothing about the arrays of fields that are missing.
    saw_all = among != "stored" and len(rows) == count
    at_bound = choice.worst == choice.lower_bound
    proof = "lower bound" if at_bound else "search" if choice.exhausted and saw_all else None
    hop = max(array.max_hop for array in arrays)
    is_least_hop = hop == arrays[0].lower_bound
    are_lowest = among != "stored" and hop == rows[(len(arrays) - 1) // 4].hop
    is_hop_proven = are_lowest or (choice.hop_proven and saw_all)
    order = sorted(
        range(len(arrays)), key=lambda index: (arrays[index].max_hop, arrays[index].label)
    )
    found = Family(
        n=n,
        users=len(arrays),
        synchronous=synchronous,
        worst_peak=choice.worst,
        lower_bound=choice.lower_bound,
        optimal=proof is not None,
        proof=proof,
        max_hop=hop,
        hop_optimal=is_least_hop or is_hop_proven,
        candidates=per_group * count,
        seed=seed,
        arrays=[arrays[index] for index in order],
        matrix=choice.matrix[np.ix_(order, order)].tolist(),
        among="all" if at_bound else among,
        hop_among="all" if is_least_hop else among,
        stored_arrays=coverage.arrays,
        known_arrays=coverage.known_arrays,
    )
    if max_peak is None:
        return found
    if found.users == ceiling:
        return replace(found, max_peak=max_peak, users_optimal=True, users_among="all")
    is_most = saw_all and (choice.users_proven or found.users == found.candidates)
    if found.users == MAX_USERS and not is_most:
        reporter.warn(f"The family of order {n} stops at the limit of {MAX_USERS} users.")
    return replace(found, max_peak=max_peak, users_optimal=is_most, users_among=among)


def families(
    orders: Orders,
    users: int | None = None,
    *,
    max_peak: int | None = None,
    max_hop: int | None = None,
    synchronous: bool = False,
    imported: bool = True,
    time_limit: float = 10,
    seed: int = 0,
    jobs: int | None = None,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> list[Family]:
    """The `family` of each order of a range, each with the time limit, on `jobs` processes.

    The best comes first: by worst peak over order, or given `max_peak` by the most users.
    """
    _check(users, max_peak, time_limit, seed)
    wanted, database, jobs = orders_in(orders), Database(db), job_count(jobs)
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


def _check(users: int | None, max_peak: int | None, time_limit: float, seed: int) -> None:
    if (users is None) == (max_peak is None):
        raise InputError("give either --users K, or --max-peak P for as many users as fit")
    check_range("--users", 1 if users is None else users, 1, MAX_USERS)
    check_range("--max-peak", max_peak or 0, 0)
    check_range("--seed", seed, 0)
    if not 0 < time_limit <= _LONGEST_SEARCH:
        raise InputError(f"--time-limit must be above 0 and at most a day, not {time_limit:g} s")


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
    # W1exp arrays with one root are shifts of each other, and so are their transposes.
    groups = [
        Group(
            row.hop,
            row.flip_peak,
            (row.a, row.transform >= TRANSPOSE) if row.method == "W1exp" else row.label,
        )
        for row in rows
    ]

    def arrays_of(indices: list[int]) -> Iterator[Ints]:
        for batch in batched(indices, 64):
            yield from first_members(n, [rows[index] for index in batch], fields)

    pairs = goal.users**2 / 8 if goal.max_peak is None else 0
    if (seconds := pairs * steps_per_pair(n, goal.synchronous) / STEPS_PER_SECOND) > time_limit + 1:
        reporter.warn(
            f"Measuring {goal.users} arrays of order {n} against each other "
            f"takes up to {duration(seconds)}, whatever the time limit."
        )
    warm_up(n, goal.synchronous)
    allowance = Allowance(time_limit, used, partial(reporter.progress, "Searching"))
    return choose(n, groups, arrays_of, goal, allowance, seed)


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


def _impossible(
    covered: Coverages, n: int, users: int, max_hop: int | None, hops: list[int], per_group: int
) -> NotFoundError:
    """`hops` holds the hop of each group of flips, smallest first."""
    if not hops:
        return NotFoundError(covered.explain(n))
    allowed = per_group * sum(max_hop is None or hop <= max_hop for hop in hops)
    if users > per_group * len(hops):
        advice = (
            f"Order {n} has {counted(per_group * len(hops), 'array')}, too few for {users} users: "
        )
        advice += "lower --users, or choose another order."
    else:
        advice = f"Order {n} has {counted(allowed, 'array')} with a hop of at most {max_hop}: "
        advice += f"raise --max-hop to {hops[(users - 1) // per_group]}"
        advice += f", or lower --users to {allowed}." if allowed else "."
    return NotFoundError(" ".join(filter(None, [advice, covered.explain_gaps([n])])))
