"""Checking the record of the searches against the stored arrays."""

from typing import Any

import sqlalchemy as sa

from catalogue.errors import DatabaseError
from catalogue.maths.constructions.counts import PUBLISHED_TOTALS
from catalogue.store import searches
from catalogue.tasks.answers.coverage import Coverages
from catalogue.tasks.rows.search_progress import trusted_pieces
from catalogue.tasks.verify.checks import Checks


def check_searches(checks: Checks, connection: sa.Connection, covered: Coverages) -> None:
    """Check that each finished search covers exactly the stored arrays within its bound."""
    for n, total in PUBLISHED_TOTALS.items():
        if n in covered.orders:
            is_within = covered.orders[n].arrays <= total
            checks.record("no order has more arrays than are published", is_within, f"order {n}")
    for run in searches.runs(connection):
        n, hop, name = run.n, run.max_hop, f"order {run.n}, hop {run.max_hop}"
        if run.arrays is None:
            checks.record("unfinished searches have their pieces", _is_sound(connection, run), name)
            continue
        counts = {searches.count_arrays(connection, n, hop, found)[0] for found in (True, False)}
        if hop == n - 1:
            counts.add(PUBLISHED_TOTALS.get(n, run.arrays))
        holds = counts == {run.arrays} and searches.is_a_proof(run)
        checks.record("finished searches have their arrays", holds, name)
    for n, hop in searches.stray_pieces(connection):
        checks.record("unfinished searches have their pieces", False, f"order {n}, hop {hop}")


def _is_sound(connection: sa.Connection, run: Any) -> bool:
    try:
        return trusted_pieces(connection, run) is not None
    except DatabaseError:  # one of its classes is damaged
        return False
