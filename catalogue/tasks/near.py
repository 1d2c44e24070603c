"""A permutation that is nearly Costas, for an order that has no array."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
import sqlalchemy as sa

from catalogue.batching import batched
from catalogue.documenting.docstrings import documented
from catalogue.errors import NotFoundError
from catalogue.limits import MAX_NEAR_ORDER, check_range, check_time_limit
from catalogue.maths.allowance import Allowance
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.labels import place
from catalogue.maths.near.near_misses import NearbyOrder, NearMiss, distance, near_miss, warm_up
from catalogue.parameters import named
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.classes import fetch_classes
from catalogue.store.database import Database, Location
from catalogue.store.fields import StoredFields
from catalogue.store.flip_groups import groups_by_hop
from catalogue.store.queries import Match
from catalogue.tasks.answers.claims import verdict_of_a_near_miss
from catalogue.tasks.answers.coverage import Coverages
from catalogue.tasks.answers.records import Array, Best
from catalogue.tasks.answers.results import WithPermutation
from catalogue.tasks.answers.verdict import Verdict
from catalogue.tasks.best import best
from catalogue.tasks.questions.filters import EVERYTHING, Filter
from catalogue.tasks.questions.values import Seconds
from catalogue.tasks.rows.flip_groups import first_members
from catalogue.tasks.rows.stored_arrays import array_records

_FARTHEST_ORDER = 24
_MOST_SOURCES = 4
_BEYOND_THE_NEAREST = 4
_STEPS_PER_BATCH = 3 * 10**7
_STEPS_PER_ROW = 8000


@documented
@dataclass(frozen=True, repr=False)
class Near(WithPermutation):
    """A permutation that is nearly Costas, as `near` returns it.

    Every two dots are joined by a vector. In a Costas array all these vectors differ,
    so it has peak 1 and no repeats.

    Attributes
    ----------
    n, permutation
    peak
        The most pairs of dots that share one vector.
    repeats
        The number of vectors, less the number of different ones.
    max_hop
    is_costas
        Whether the permutation is a Costas array.
    label
        The label, if it is a Costas array that the catalogue holds.
    made_from, made_from_recipe
        The label and the recipe of the stored array that it was made from, or None if
        the search began without one.
    kept_dots
        The number of that array's dots that it keeps.
    seed, verdict

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> found = catalogue.near(10, db="small.db")
    >>> found.peak, found.repeats, found.is_costas
    (1, 0, True)
    """

    n: int
    permutation: list[int]
    peak: int
    repeats: int
    max_hop: int
    is_costas: bool
    label: str | None
    made_from: str | None
    made_from_recipe: str | None
    kept_dots: int
    seed: int
    verdict: Verdict


def near(
    n: int,
    *,
    max_hop: int | None = None,
    time_limit: Seconds = 10,
    seed: int = 0,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> Near:
    """Find a permutation that is nearly Costas, for an order that has no array.

    The search lowers the peak first, then the repeats, and then the hop; `Near` defines
    them. If a stored Costas array is within `max_hop`, the answer is that of `best`.
    Nothing is stored.

    Parameters
    ----------
    n
        The number of tones, at most 5,000.
    max_hop, time_limit, seed, db, reporter

    Returns
    -------
    Near
        The best permutation found. It is not proven best.

    Raises
    ------
    InputError
    NotFoundError
        If `max_hop` is 0, which no permutation of two or more tones can meet.
    DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> found = catalogue.near(12, max_hop=4, time_limit=0.1, db="small.db")
    >>> found.is_costas, found.max_hop
    (False, 4)
    """
    check_range("the order", n, 1, MAX_NEAR_ORDER)
    check_range(named("seed"), seed, 0)
    check_time_limit(time_limit)
    where, database = Filter(max_hop=max_hop), Database(db)
    bound = n - 1 if max_hop is None else min(max_hop, n - 1)
    if bound == 0 and n > 1:
        raise NotFoundError(
            f"Any permutation of {n} tones hops: raise {named('max_hop')} to 1 or more."
        )
    with database.reading() as connection:
        covered = Coverages(database, connection)
        has_array = n in covered.orders and covered.orders[n].min_hop <= bound
        if not has_array:
            orders = _source_orders(covered, n, bound)
            _report(covered, n, bound, orders, reporter)
            miss = _search(connection, n, orders, max_hop, time_limit, seed, reporter)
            return _of_a_miss(miss, _stored(connection, miss.source), max_hop, seed)
    return _of_an_array(best(n, where, db=db, reporter=reporter)[0], seed)


def _source_orders(covered: Coverages, n: int, bound: int) -> list[int]:
    """Return the nearest orders that have arrays within the hop bound."""
    nearby = range(n - _FARTHEST_ORDER, n + _FARTHEST_ORDER // 2 + 1)
    orders = [m for m in nearby if m in covered.orders and covered.orders[m].min_hop <= bound]
    orders.sort(key=partial(distance, n))
    near_enough = [
        m for m in orders if distance(n, m) <= distance(n, orders[0]) + _BEYOND_THE_NEAREST
    ]
    return near_enough[:_MOST_SOURCES]


def _report(covered: Coverages, n: int, bound: int, orders: list[int], reporter: Reporter) -> None:
    """Report how much of order n is stored, and any missing fields at nearby orders."""
    tell = reporter.warn if covered.of(n).missing_fields else reporter.note
    tell(covered.explain(n))
    if n in covered.orders:
        reporter.warn(
            f"No stored array of order {n} has a hop of {bound} or less. "
            f"The smallest there is {covered.orders[n].min_hop}."
        )
    reach = distance(n, orders[-1]) if orders else _FARTHEST_ORDER // 2
    nearer = [m for m in range(max(1, n - reach), n + reach) if 0 < distance(n, m) <= reach]
    if gaps := covered.explain_gaps(nearer):
        reporter.warn(gaps)


def _search(
    connection: sa.Connection,
    n: int,
    orders: list[int],
    max_hop: int | None,
    time_limit: float,
    seed: int,
    reporter: Reporter,
) -> NearMiss:
    warm_up()
    allowance = Allowance(time_limit, 0, partial(reporter.progress, "Searching"))
    fields, rng = StoredFields(connection), np.random.default_rng(seed)

    def batches(m: int) -> Iterator[Ints]:
        groups, _ = groups_by_hop(connection, Filter(m, max_hop=max_hop))
        allowance.spend(_STEPS_PER_ROW * len(groups))
        # A transpose has the same repeats. So without a hop bound, one group per class is enough.
        groups = [group for group in groups if max_hop is not None or group.orientation == 0]
        at_once = 1 + _STEPS_PER_BATCH // (m * m + 10**5)
        for indices in batched(rng.permutation(len(groups)).tolist(), at_once):
            yield first_members(m, [groups[index] for index in indices], fields)

    sources = [NearbyOrder(m, partial(batches, m)) for m in orders]
    miss = near_miss(n, sources, n if max_hop is None else max_hop, allowance, rng)
    if allowance.ran_out_of_time:
        reporter.warn("The clock ended the search early, so this seed may give another answer.")
    return miss


def _stored(connection: sa.Connection, f: Ints | None) -> Array | None:
    if f is None:
        return None
    placed = place(f)
    stored = fetch_classes(connection, [placed.class_label])[placed.class_label]
    found = [Match(stored, placed.orientation, None)]
    ((_, array),) = array_records(found, StoredFields(connection), EVERYTHING)
    return array


def _of_a_miss(miss: NearMiss, source: Array | None, max_hop: int | None, seed: int) -> Near:
    return Near(
        n=len(miss.permutation),
        permutation=miss.permutation.tolist(),
        peak=miss.peak,
        repeats=miss.repeats,
        max_hop=miss.hop,
        is_costas=miss.repeats == 0,
        label=None,
        made_from=source.label if source else None,
        made_from_recipe=source.recipe if source else None,
        kept_dots=miss.kept,
        seed=seed,
        verdict=verdict_of_a_near_miss(miss.peak, miss.repeats, max_hop),
    )


def _of_an_array(array: Best, seed: int) -> Near:
    return Near(
        n=array.n,
        permutation=array.permutation,
        peak=int(array.n > 1),
        repeats=0,
        max_hop=array.max_hop,
        is_costas=True,
        label=array.label,
        made_from=array.label,
        made_from_recipe=array.recipe,
        kept_dots=array.n,
        seed=seed,
        verdict=array.verdict,
    )
