"""What searches claim, against the arrays that are stored."""

import sqlalchemy as sa

from catalogue.maths.constructions.counts import PUBLISHED_TOTALS
from catalogue.store import searches
from catalogue.tasks.results.coverage import Coverages
from catalogue.tasks.verify.checks import Checks


def check_searches(checks: Checks, connection: sa.Connection, covered: Coverages) -> None:
    """A finished search holds every stored array within its bound, and as many as it found."""
    for n, total in PUBLISHED_TOTALS.items():
        if n in covered.orders:
            is_within = covered.orders[n].arrays <= total
            checks.record("no order has more arrays than are published", is_within, f"order {n}")
    for run in searches.runs(connection):
        n, hop, name = run.n, run.max_hop, f"order {run.n}, hop {run.max_hop}"
        if run.arrays is None:
            pieces = searches.finished_pieces(connection, n, hop)
            holds = len(pieces) == run.pieces_done < run.pieces
            checks.record("unfinished searches have their pieces", holds, name)
            continue
        counts = {searches.count_arrays(connection, n, hop, found)[0] for found in (True, False)}
        if hop == n - 1:
            counts.add(PUBLISHED_TOTALS.get(n, run.arrays))
        holds = counts == {run.arrays} and run.checksum == searches.checksum(n, hop, run.arrays)
        checks.record("finished searches have their arrays", holds, name)
