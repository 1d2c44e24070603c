"""The record of exhaustive searches. A search of a whole order n has the hop bound n - 1."""

from collections.abc import Collection, Iterable
from typing import Any

import sqlalchemy as sa

from catalogue.store import schema, tallies
from catalogue.store.filters import IS_MEMBER, MEMBER_HOP
from catalogue.store.schema import search_piece, search_run

SOURCE = "search"
_MODULUS = 2**31  # so that a checksum fits an INTEGER column

_r, _p, _c = search_run.c, search_piece.c, schema.costas_class.c
_s = schema.class_source.c
_IS_FOUND = sa.exists().where(_s.source == SOURCE, _s.class_label == _c.label)


def runs(connection: sa.Connection) -> list[Any]:
    """Every search. A finished one has `arrays`, and an unfinished one `pieces`."""
    if not schema.is_present(connection, search_run):
        return []
    return list(connection.execute(search_run.select().order_by(_r.n, _r.max_hop)))


def exhausted_hops(connection: sa.Connection) -> dict[int, int]:
    """Return, for each order, the largest hop bound of a finished search."""
    return {run.n: run.max_hop for run in runs(connection) if is_a_proof(run)}


def is_a_proof(run: Any) -> bool:
    """Whether a search is finished and its record passes the checksum."""
    if run.arrays is None or run.pieces_done is not None:
        return False
    return run.checksum == checksum(run.n, run.max_hop, run.arrays)


def run_of(connection: sa.Connection, n: int, max_hop: int) -> Any:
    """One search, or None."""
    return next((run for run in runs(connection) if (run.n, run.max_hop) == (n, max_hop)), None)


def checksum(n: int, max_hop: int, arrays: int) -> int:
    """Return the checksum of a finished search. It is the only check of one that found nothing."""
    return (n * 1_000_003 + max_hop * 10_007 + arrays) % 32749


def is_recorded(connection: sa.Connection, run: Any, done: set[int]) -> bool:
    """Whether the rows, the count and the checksum all say that exactly these pieces are done."""
    return (
        finished_pieces(connection, run.n, run.max_hop) == done
        and run.pieces_done == len(done)
        and run.checksum == _sum_of(run.n, run.max_hop, run.pieces, [None, *done])
    )


def _sum_of(n: int, max_hop: int, pieces: int, numbers: Iterable[int | None]) -> int:
    """Return the checksum of some pieces of a search.

    The number None stands for the search itself.
    """
    return tallies.checksum((n, max_hop, pieces, number) for number in numbers) % _MODULUS


def begin(
    connection: sa.Connection, n: int, max_hop: int, pieces: int, done: Collection[int] = ()
) -> None:
    """Record a search with this number of pieces. This replaces any earlier record of it."""
    tallies.delete_rows(connection, search_piece, _p.n == n, _p.max_hop == max_hop)
    tallies.delete_rows(connection, search_run, _r.n == n, _r.max_hop == max_hop)
    key = {"n": n, "max_hop": max_hop}
    state = {"pieces_done": len(done), "checksum": _sum_of(n, max_hop, pieces, [None, *done])}
    tallies.insert_rows(connection, search_run, [key | state | {"pieces": pieces}])
    tallies.insert_rows(connection, search_piece, [key | {"piece": piece} for piece in done])


def finished_pieces(connection: sa.Connection, n: int, max_hop: int) -> set[int]:
    """The pieces of an unfinished search that are stored."""
    return set(connection.scalars(sa.select(_p.piece).where(_p.n == n, _p.max_hop == max_hop)))


def stray_pieces(connection: sa.Connection) -> set[tuple[int, int]]:
    """Return the order and hop bound of stored pieces that belong to no unfinished search."""
    if not schema.is_present(connection, search_piece):
        return set()
    stored = connection.execute(sa.select(_p.n, _p.max_hop).distinct())
    return set(map(tuple, stored)) - {
        (run.n, run.max_hop) for run in runs(connection) if run.pieces
    }


def add_piece(connection: sa.Connection, n: int, max_hop: int, piece: int) -> int:
    """Record a finished piece, unless another run just did. Return how many pieces are done."""
    row, run = {"n": n, "max_hop": max_hop, "piece": piece}, run_of(connection, n, max_hop)
    if connection.execute(search_piece.select().filter_by(**row)).first():
        return run.pieces_done
    tallies.insert_rows(connection, search_piece, [row])
    total = ((run.checksum or 0) + _sum_of(n, max_hop, run.pieces, [piece])) % _MODULUS
    update = search_run.update().where(_r.n == n, _r.max_hop == max_hop)
    connection.execute(update.values(pieces_done=run.pieces_done + 1, checksum=total))
    return run.pieces_done + 1


def finish(connection: sa.Connection, n: int, max_hop: int, arrays: int) -> None:
    """Mark a search as finished, and delete the record of its pieces."""
    tallies.delete_rows(connection, search_piece, _p.n == n, _p.max_hop == max_hop)
    claim = {"arrays": arrays, "checksum": checksum(n, max_hop, arrays)}
    run = search_run.update().where(_r.n == n, _r.max_hop == max_hop)
    connection.execute(run.values(pieces=None, pieces_done=None, **claim))


def withdraw(connection: sa.Connection) -> None:
    """Forget every search."""
    for table in (search_piece, search_run):
        tallies.delete_rows(connection, table)


def found_classes(connection: sa.Connection, n: int, low: int, high: int) -> list[str]:
    """The classes of order n that searches have stored, with a least hop from `low` to `high`."""
    query = sa.select(_c.label).where(_c.n == n, _c.min_hop.between(low, high), _IS_FOUND)
    return list(connection.scalars(query))


def count_arrays(
    connection: sa.Connection, n: int, max_hop: int, found: bool
) -> tuple[int, int | None]:
    """Count the stored arrays within the hop bound, and return the count and their smallest hop.

    If `found` is true, count only arrays that a search has stored.
    """
    query = sa.select(sa.func.count(), sa.func.min(MEMBER_HOP)).where(
        _c.n == n, IS_MEMBER, max_hop >= MEMBER_HOP
    )
    if found:
        query = query.where(_IS_FOUND)
    count, least = connection.execute(query).one()
    return count, least
