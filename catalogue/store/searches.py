"""What exhaustive searches have covered. A search of a whole order has the hop bound n - 1."""

from typing import Any

import sqlalchemy as sa

from catalogue.store import schema, tallies
from catalogue.store.filters import IS_MEMBER, MEMBER_HOP
from catalogue.store.schema import search_piece, search_run

SOURCE = "search"

_r, _p, _c = search_run.c, search_piece.c, schema.costas_class.c


def runs(connection: sa.Connection) -> list[Any]:
    """Every search. A finished one has `arrays`, and an unfinished one `pieces`."""
    if not schema.is_present(connection, search_run):
        return []
    return list(connection.execute(search_run.select().order_by(_r.n, _r.max_hop)))


def exhausted_hops(connection: sa.Connection) -> dict[int, int]:
    """For each order, the largest hop up to which a finished search has stored every array."""
    return {run.n: run.max_hop for run in runs(connection) if run.arrays is not None}


def run_of(connection: sa.Connection, n: int, max_hop: int) -> Any:
    """One search, or None."""
    return next((run for run in runs(connection) if (run.n, run.max_hop) == (n, max_hop)), None)


def checksum(n: int, max_hop: int, arrays: int) -> int:
    """Ties a claim to its numbers. Nothing but searching again could check an empty one."""
    return (n * 1_000_003 + max_hop * 10_007 + arrays) % 32749


def begin(connection: sa.Connection, n: int, max_hop: int, pieces: int) -> None:
    """Record that a search is cut into so many pieces."""
    tallies.insert_rows(
        connection, search_run, [{"n": n, "max_hop": max_hop, "pieces": pieces, "pieces_done": 0}]
    )


def finished_pieces(connection: sa.Connection, n: int, max_hop: int) -> set[int]:
    """The pieces of an unfinished search that are stored."""
    return set(connection.scalars(sa.select(_p.piece).where(_p.n == n, _p.max_hop == max_hop)))


def add_piece(connection: sa.Connection, n: int, max_hop: int, piece: int) -> int:
    """Record a piece, unless another run just did; returns how many are done."""
    row, is_run = (
        {"n": n, "max_hop": max_hop, "piece": piece},
        (_r.n == n) & (_r.max_hop == max_hop),
    )
    if not connection.execute(search_piece.select().filter_by(**row)).first():
        tallies.insert_rows(connection, search_piece, [row])
        connection.execute(search_run.update().where(is_run).values(pieces_done=_r.pieces_done + 1))
    return connection.execute(sa.select(_r.pieces_done).where(is_run)).scalar_one()


def finish(connection: sa.Connection, n: int, max_hop: int, arrays: int) -> None:
    """Turn a search whose pieces are all stored into a claim."""
    tallies.delete_rows(connection, search_piece, _p.n == n, _p.max_hop == max_hop)
    claim = {"arrays": arrays, "checksum": checksum(n, max_hop, arrays)}
    run = search_run.update().where(_r.n == n, _r.max_hop == max_hop)
    connection.execute(run.values(pieces=None, pieces_done=None, **claim))


def withdraw(connection: sa.Connection) -> None:
    """Forget every search."""
    for table in (search_piece, search_run):
        tallies.delete_rows(connection, table)


def count_arrays(
    connection: sa.Connection, n: int, max_hop: int, found: bool
) -> tuple[int, int | None]:
    """How many stored arrays are within the bound, and their least hop; if `found`, by a search."""
    query = sa.select(sa.func.count(), sa.func.min(MEMBER_HOP)).where(
        _c.n == n, IS_MEMBER, max_hop >= MEMBER_HOP
    )
    if found:
        held = schema.class_source.c
        query = query.where(sa.exists().where(held.source == SOURCE, held.class_label == _c.label))
    count, least = connection.execute(query).one()
    return count, least
