"""Passing the stored arrays of an order to a ranking, on one core or on several."""

from collections.abc import Iterator
from functools import partial
from itertools import islice

import numpy as np
import sqlalchemy as sa

from catalogue.maths.arrays.symmetry import FLIPS
from catalogue.maths.ranking.merits import Merit
from catalogue.maths.ranking.ranking import Ranking, RankingBatch, with_floors
from catalogue.reporting import Reporter
from catalogue.store import summary
from catalogue.store.fields import StoredFields
from catalogue.store.filters import SqlFilter
from catalogue.store.flip_groups import all_groups
from catalogue.tasks.rows.flip_groups import first_members
from catalogue.tasks.running.pool import local_pool

_DOTS_PER_BATCH = 2**17
_SAMPLES_PER_BATCH = 2**22
_FIRST_BATCH = 8
_DEAR_WORK, _FIRST_ROUND, _GROWTH_OF_A_ROUND = 2_000_000, 32, 8


def rank_groups(
    connection: sa.Connection, where: SqlFilter, ranking: Ranking, jobs: int, reporter: Reporter
) -> None:
    """Give the ranking one array from each group of flips that share the figure.

    If a full measurement is expensive, the promising arrays are collected first and measured in
    rounds of growing size. Then little time is spent on arrays that would lead only for a while.
    """
    merit, n, done = ranking.merit, ranking.merit.n, 0
    total = 2 * summary.class_count(connection, n) * len(FLIPS) // len(merit.shared)
    growth = _GROWTH_OF_A_ROUND if merit.work >= _DEAR_WORK and not merit.is_whole else 1
    end_of_round = _FIRST_ROUND if growth > 1 else 0
    batches = _batches(connection, where, merit, jobs)
    tasks = ((batch, ranking.limits(batch.hops)) for batch in batches)
    # Do not read ahead, because a batch that is sent later gets tighter limits.
    with local_pool(jobs, reads_ahead=False) as mapper:

        def settle() -> None:
            for measured, _ in enumerate(ranking.settle(mapper if growth > 1 else map), 1):
                if growth > 1:
                    reporter.progress(f"Ranking order {n}, {measured:,} in full", done, total)

        reporter.progress(f"Ranking order {n}", 0, total)
        for batch, floors in mapper(partial(with_floors, merit), tasks):
            ranking.add(batch, floors)
            reporter.progress(f"Ranking order {n}", done := done + len(floors), total)
            if done >= end_of_round:
                end_of_round = growth * done
                settle()
        settle()


def _batches(
    connection: sa.Connection, where: SqlFilter, merit: Merit, jobs: int
) -> Iterator[RankingBatch]:
    """Yield batches of growing size. No array can be ruled out until a good one is known."""
    groups, fields, sent = all_groups(connection, where, merit.shared), StoredFields(connection), 0
    most = min(_DOTS_PER_BATCH // merit.n, 1 + _SAMPLES_PER_BATCH // (1 + merit.work_of_refuting))
    while batch := list(islice(groups, min(_FIRST_BATCH + sent // jobs**2, most))):
        sent += len(batch)
        hops = np.array([group.hop for group in batch])
        names = [(group.label, group.orientation) for group in batch]
        yield RankingBatch(first_members(merit.n, batch, fields), hops, names)
