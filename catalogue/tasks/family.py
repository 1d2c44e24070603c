"""Arrays for several transmitters that share a band."""

import time
from dataclasses import dataclass, replace

import numpy as np

from catalogue.errors import InputError, NotFoundError
from catalogue.limits import MAX_USERS, check_range
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.symmetry import image, member_of
from catalogue.maths.choosing import families
from catalogue.maths.choosing.cliques import Allowance
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.classes import fetch_classes
from catalogue.store.database import Database, Location
from catalogue.store.fields import StoredFields
from catalogue.store.filters import Filter
from catalogue.store.queries import Match, flip_groups
from catalogue.tasks.results.coverage import Coverages
from catalogue.tasks.results.records import Among, Array
from catalogue.tasks.results.stored_arrays import array_records, canonical_member
from catalogue.wording import counted

_LONGEST_SEARCH = 86_400


@dataclass(frozen=True)
class Family:
    """`matrix` holds the pairwise peaks, or the values at the origin if `synchronous`.

    `optimal` says that no family `among` these arrays has a smaller `worst_peak`, and `proof` why.
    `hop_optimal` says that none with this `worst_peak`, among `hop_among`, has a smaller `max_hop`.
    The catalogue holds `stored_arrays` of the order's `known_arrays`.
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


def family(
    n: int,
    users: int,
    *,
    max_hop: int | None = None,
    synchronous: bool = False,
    imported: bool = True,
    time_limit: float = 10,
    seed: int = 0,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> Family:
    """`users` arrays of order n with the smallest worst pairwise peak, ties broken by hop.

    The time limit sets an amount of work, so the same seed and limit give the same answer.
    """
    check_range("--users", users, 1, MAX_USERS)
    check_range("--seed", seed, 0)
    if not 0 < time_limit <= _LONGEST_SEARCH:
        raise InputError(f"--time-limit must be above 0 and at most a day, not {time_limit:g} s")
    where, database = Filter(n, max_hop=max_hop, imported=None if imported else False), Database(db)
    with database.reading() as connection:
        covered, fields = Coverages(database, connection), StoredFields(connection)
        started = time.monotonic()
        rows = flip_groups(connection, replace(where, max_hop=None))
        per_group = 4 if n > 2 else n
        _check_possible(covered, n, users, max_hop, [row[0] for row in rows], per_group)
        rows = [row for row in rows if max_hop is None or row[0] <= max_hop]
        groups = [
            families.Group(hop, flips, (a, transposed) if method == "W1exp" else label)
            for hop, label, _, flips, method, a, transposed in rows
        ]

        def array_of(index: int) -> Ints:
            _, label, orientation, *_ = rows[index]
            stored = fetch_classes(connection, [label])[label]
            return image(canonical_member(stored, fields), orientation)

        used = time.monotonic() - started
        reporter.progress("Searching", 0, 1)
        families.warm_up()
        allowance = Allowance(time_limit, used, lambda *done: reporter.progress("Searching", *done))
        choice = families.choose(n, groups, array_of, users, synchronous, allowance, seed)
        classes = fetch_classes(connection, {rows[group][1] for group, _ in choice.members})
        matches = []
        for group, flip in choice.members:
            stored = classes[rows[group][1]]
            orientation = member_of(stored.symmetry, rows[group][2] ^ flip)
            matches.append(Match(stored, orientation, None))
        arrays = [array for _, array in array_records(matches, fields, where)]
    coverage = covered.of(n)
    among = coverage.among(imported)
    (reporter.warn if among == "stored" else reporter.note)(covered.explain(n))
    if choice.ran_out_of_time:
        reporter.warn("The clock ended the search early, so this seed may give another answer.")
    # A finished search says nothing about the arrays of fields that are missing.
    is_searched = choice.exhausted and among != "stored"
    proof = "lower bound" if choice.at_bound else "search" if is_searched else None
    hop = max(array.max_hop for array in arrays)
    is_least_hop = hop == arrays[0].lower_bound
    order = sorted(range(users), key=lambda index: (arrays[index].max_hop, arrays[index].label))
    return Family(
        n=n,
        users=users,
        synchronous=synchronous,
        worst_peak=choice.worst,
        lower_bound=choice.lower_bound,
        optimal=proof is not None,
        proof=proof,
        max_hop=hop,
        hop_optimal=is_least_hop or (choice.hop_proven and among != "stored"),
        candidates=per_group * len(rows),
        seed=seed,
        arrays=[arrays[index] for index in order],
        matrix=choice.matrix[np.ix_(order, order)].tolist(),
        among="all" if choice.at_bound else among,
        hop_among="all" if is_least_hop else among,
        stored_arrays=coverage.arrays,
        known_arrays=coverage.known_arrays,
    )


def _check_possible(
    covered: Coverages, n: int, users: int, max_hop: int | None, hops: list[int], per_group: int
) -> None:
    """`hops` holds the hop of each group of flips, smallest first."""
    if not hops:
        raise NotFoundError(covered.explain(n))
    allowed = per_group * sum(max_hop is None or hop <= max_hop for hop in hops)
    if users > per_group * len(hops):
        advice = (
            f"Order {n} has {counted(per_group * len(hops), 'array')}, too few for {users} users: "
        )
        advice += "lower --users, or choose another order."
    elif users > allowed:
        advice = f"Order {n} has {counted(allowed, 'array')} with a hop of at most {max_hop}: "
        advice += f"raise --max-hop to {hops[(users - 1) // per_group]}"
        advice += f", or lower --users to {allowed}." if allowed else "."
    else:
        return
    raise NotFoundError(" ".join(filter(None, [advice, covered.explain_gaps([n])])))
