"""Which pieces of an unfinished search can be relied on."""

from typing import Any

import sqlalchemy as sa

from catalogue.maths.constructions.counts import PUBLISHED_TOTALS
from catalogue.maths.search.pieces import pieces_that_find
from catalogue.store import searches
from catalogue.store.classes import fetch_classes
from catalogue.store.fields import StoredFields
from catalogue.tasks.rows.stored_arrays import canonical_member


def trusted_pieces(connection: sa.Connection, run: Any) -> set[int] | None:
    """Return the pieces that need not run again, or None if the search's record is damaged."""
    done = searches.finished_pieces(connection, run.n, run.max_hop)
    if run.pieces is None or not len(done) == run.pieces_done < run.pieces:
        return None
    if not all(0 <= piece < run.pieces for piece in done):
        return None
    if run.checksum is None:
        return _without_a_checksum(connection, run, done)
    return done if searches.is_recorded(connection, run, done) else None


def _without_a_checksum(connection: sa.Connection, run: Any, done: set[int]) -> set[int] | None:
    """Return the pieces to trust in format 0004, which has no checksum for them.

    The stored arrays are the evidence, and each must come from a recorded piece. A piece that found
    nothing leaves no evidence. It is trusted only if a published total will check the final count.
    """
    finders = _finders(connection, run)
    if not all(pieces & done for pieces in finders):
        return None
    if run.max_hop == run.n - 1 and run.n in PUBLISHED_TOTALS:
        return done
    return {min(pieces) for pieces in finders if len(pieces) == 1}


def _finders(connection: sa.Connection, run: Any) -> list[set[int]]:
    """Return, for each class that only this search can have stored, the pieces that find it."""
    others = [
        other.max_hop
        for other in searches.runs(connection)
        if other.n == run.n and other.max_hop != run.max_hop
    ]
    labels = searches.found_classes(connection, run.n, max(others, default=-1) + 1, run.max_hop)
    fields = StoredFields(connection)
    return [
        pieces_that_find(canonical_member(stored, fields), run.max_hop, run.pieces)
        for stored in fetch_classes(connection, labels).values()
    ]
