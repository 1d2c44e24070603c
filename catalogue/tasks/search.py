"""Finding every Costas array of a small order, in pieces that are stored as they finish."""

import math
import time
from contextlib import AbstractContextManager
from dataclasses import dataclass
from itertools import takewhile

import sqlalchemy as sa

from catalogue.documenting.docstrings import documented
from catalogue.errors import DatabaseError, InputError
from catalogue.limits import MAX_JOBS, MAX_SEARCH_ORDER, Orders, check_range, orders_in
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.constructions.counts import PUBLISHED_TOTALS
from catalogue.maths.fields.sizes import prime_power
from catalogue.maths.search.search import count_children, seconds_per_child
from catalogue.parameters import named
from catalogue.reporting import LOGGED, Reporter
from catalogue.store import searches
from catalogue.store.database import Database, Location, Writer
from catalogue.store.fields import StoredFields
from catalogue.tasks.questions.values import Seconds
from catalogue.tasks.rows.search_progress import trusted_pieces
from catalogue.tasks.rows.storing_classes import add_classes
from catalogue.tasks.running.cluster import dask_pool
from catalogue.tasks.running.pool import Mapper, check_workers, job_count, local_pool
from catalogue.tasks.running.units import Piece, search_one
from catalogue.wording import counted, duration

_CHILDREN_PER_PIECE = 3e7  # partial arrays; about half a second of work
_MOST_PIECES = 10**6
_SECONDS_WORTH_WORKERS = 3
# The cost of storing one class, and of starting a search, measured in partial arrays.
_CHILDREN_PER_CLASS, _CHILDREN_TO_START = 20_000, 4e7


@documented
@dataclass(frozen=True)
class SearchPlan:
    """The work that is left of one order's search, as `plan_search` estimates it.

    Attributes
    ----------
    n
    max_hop
        The bound on the hop in tones, or None for the whole order.
    pieces
        The number of pieces that the search is cut into, or 0 if it is finished.
    pieces_done
        The number of pieces that earlier runs have stored.
    expected_seconds
        About how long the rest takes on one core of this machine.

    Examples
    --------
    >>> import catalogue
    >>> (plan,) = catalogue.plan_search(8, max_hop=5, db="planned.db")
    >>> plan.n, plan.max_hop, plan.pieces
    (8, 5, 1)
    """

    n: int
    max_hop: int | None
    pieces: int
    pieces_done: int
    expected_seconds: float


@documented
@dataclass(frozen=True)
class Searched:
    """What searches have found at one order, as `search` returns it.

    Attributes
    ----------
    n
    max_hop
        The bound on the hop in tones, or None for the whole order.
    is_finished
        Whether the search is complete. Only then are these all the arrays that exist.
    arrays
        The number of arrays found within the bound, by this and earlier runs.
    min_hop
        Their least maximal hop in tones, or None if there are none.
    classes_added
        The number of classes that this run added to the catalogue.
    seconds

    Examples
    --------
    >>> import catalogue
    >>> (order,) = catalogue.search(5, max_hop=3, db="searched.db")
    >>> order.is_finished, order.arrays
    (True, 20)
    """

    n: int
    max_hop: int | None
    is_finished: bool
    arrays: int
    min_hop: int | None
    classes_added: int
    seconds: float


def _bound(n: int, max_hop: int | None) -> int:
    return n - 1 if max_hop is None else min(max_hop, n - 1)


def plan_search(
    n: Orders,
    *,
    max_hop: int | None = None,
    jobs: int | None = None,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> list[SearchPlan]:
    """Tell what `search` would do, without searching.

    The reporter is told how long the search is expected to take on `jobs` processes.

    Parameters
    ----------
    n
        The order, or a range such as (1, 16). The largest is 32.
    max_hop, jobs, db, reporter

    Returns
    -------
    list of SearchPlan
        The work that is left at each order.

    Raises
    ------
    InputError, DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> (plan,) = catalogue.plan_search(8, db="planned.db")
    >>> plan.pieces, plan.pieces_done
    (1, 0)
    """
    orders, cores = orders_in(n, MAX_SEARCH_ORDER), min(job_count(jobs), job_count(None))
    check_range(named("max_hop"), max_hop or 0, 0)
    with Database(db).reading_if_there() as connection:
        exhausted = searches.exhausted_hops(connection) if connection else {}
        begun = _begun(connection, orders, max_hop) if connection else {}
    plans, searching, besides = [], 0.0, 0.0
    for order in orders:
        bound = _bound(order, max_hop)
        if exhausted.get(order, -1) >= bound:
            plans.append(SearchPlan(order, max_hop, 0, 0, 0))
            continue
        children, rate = count_children(order, bound), seconds_per_child(order)
        pieces, done = begun.get(order) or (_pieces_for(order, children), 0)
        classes = PUBLISHED_TOTALS.get(order, 0) / 8 if bound == order - 1 else 0
        own, storing = (
            work * rate * (1 - done / pieces) for work in (children, classes * _CHILDREN_PER_CLASS)
        )
        searching += own
        besides += storing + (0 if besides else _CHILDREN_TO_START * rate)
        plans.append(SearchPlan(order, max_hop, pieces, done, round(own + storing, 3)))
    if left := sum(plan.pieces - plan.pieces_done for plan in plans):
        cores = min(cores, job_count(jobs, searching >= _SECONDS_WORTH_WORKERS))
        seconds = searching / cores + besides
        reporter.note(
            f"The search has {counted(left, 'piece')} to do, and takes about "
            f"{duration(seconds)} on {counted(cores, 'core')} of this machine."
        )
    return plans


def _begun(
    connection: sa.Connection, orders: range, max_hop: int | None
) -> dict[int, tuple[int, int]]:
    """Return the total and the finished pieces of each order whose search has begun."""
    begun = {}
    for run in searches.runs(connection):
        is_asked_for = run.n in orders and run.max_hop == _bound(run.n, max_hop)
        if is_asked_for and (done := trusted_pieces(connection, run)) is not None:
            begun[run.n] = run.pieces, len(done)
    return begun


def _pieces_for(n: int, children: float) -> int:
    """Return the number of pieces. It is a prime above n, so that the work is dealt out evenly."""
    wanted = min(_MOST_PIECES, int(children / _CHILDREN_PER_PIECE))
    if wanted < 2:
        return 1
    return next(p for p in range(max(wanted, n + 1), 2 * _MOST_PIECES) if prime_power(p) == (p, 1))


def search(
    n: Orders,
    *,
    max_hop: int | None = None,
    time_limit: Seconds | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> list[Searched]:
    """Find every Costas array of some small orders, and add them to the catalogue.

    The arrays are stored under the source "search". Each order takes about five times
    as long as the one before, and `plan_search` estimates the time. A search that is
    stopped resumes when it is called again.

    Parameters
    ----------
    n
        The order, or a range such as (1, 16). The largest is 32.
    max_hop
        Find only the arrays with no hop above this many tones, which is far less work.
    time_limit
        Stop after this time, in seconds or as text such as "8h". None means no limit.
    jobs, scheduler, db, reporter

    Returns
    -------
    list of Searched
        What has been found at each order, and whether that is everything.

    Raises
    ------
    InputError
    DatabaseError
        If the catalogue cannot be written to, or a whole order disagrees with its
        published total.
    WorkerError, LabelCollisionError

    Examples
    --------
    >>> import catalogue
    >>> [order.arrays for order in catalogue.search((5, 6), db="searched.db")]
    [40, 116]
    """
    if time_limit is not None and not 0 < time_limit < math.inf:
        raise InputError(f"{named('time_limit')} must be above 0, not {time_limit:g} s")
    check_workers(jobs, scheduler)
    database = Database(db)
    database.engine.free_bytes()  # a missing folder is refused before the work
    plans = plan_search(n, max_hop=max_hop, jobs=jobs, db=db, reporter=reporter)
    deadline = time.time() + (time_limit or math.inf)
    jobs = job_count(jobs, sum(plan.expected_seconds for plan in plans) >= _SECONDS_WORTH_WORKERS)
    pool: AbstractContextManager[Mapper] = local_pool(min(jobs, sum(plan.pieces for plan in plans)))
    if scheduler is not None:
        pool = dask_pool(scheduler, reporter, most_in_flight=20 * MAX_JOBS)
    with pool as mapper, database.writing(reporter) as writer:
        results = [_Order(plan, writer, reporter).search(mapper, deadline) for plan in plans]
        with writer.transaction() as connection:
            database.engine.after_loading(connection)
    return results


class _Order:
    """The search of one order. Other runs may work on it, or remove it, between transactions."""

    def __init__(self, plan: SearchPlan, writer: Writer, reporter: Reporter) -> None:
        self._plan, self._writer, self._reporter = plan, writer, reporter
        self._n, self._bound = plan.n, _bound(plan.n, plan.max_hop)
        self._added = 0

    def search(self, mapper: Mapper, deadline: float) -> Searched:
        started, n, bound = time.perf_counter(), self._n, self._bound
        while time.time() < deadline and (todo := self._pieces_left()):
            pieces, missing = todo
            self._reporter.progress(f"Searching order {n}", pieces - len(missing), pieces)
            work = (Piece(n, bound, piece, pieces, deadline) for piece in missing)
            for piece, classes in mapper(
                search_one, takewhile(lambda _: time.time() < deadline, work)
            ):
                if classes is not None and not self._store(piece, classes):
                    missing.clear()  # hand out no more pieces
        with self._writer.transaction() as connection:
            found = searches.count_arrays(connection, n, bound, found=True)
            is_finished = self._is_finished(connection)
        seconds = time.perf_counter() - started
        return Searched(n, self._plan.max_hop, is_finished, *found, self._added, seconds)

    def _is_finished(self, connection: sa.Connection) -> bool:
        return searches.exhausted_hops(connection).get(self._n, -1) >= self._bound

    def _pieces_left(self) -> tuple[int, list[int]] | None:
        """Return the number of pieces and the missing ones, or None if the search is finished."""
        n, bound = self._n, self._bound
        with self._writer.transaction() as connection:
            if self._is_finished(connection):
                return None
            run = searches.run_of(connection, n, bound)
            if run is None or (done := trusted_pieces(connection, run)) is None:
                pieces, done = max(1, self._plan.pieces), set()
                searches.begin(connection, n, bound, pieces)
                if run is not None:
                    self._reporter.warn(
                        f"The record of the search of order {n} is damaged, so that search "
                        "starts again. Run `catalogue verify` afterwards."
                    )
            else:
                pieces = run.pieces
                if run.checksum is None:
                    searches.begin(connection, n, bound, pieces, done)
        return pieces, [piece for piece in range(pieces) if piece not in done]

    def _store(self, piece: Piece, classes: dict[str, Ints]) -> bool:
        """Store a piece with its classes. Return whether more pieces of this search are wanted."""
        n, bound = self._n, self._bound
        with self._writer.transaction() as connection:
            run = searches.run_of(connection, n, bound)
            if run is None or run.pieces != piece.pieces:
                return False
            self._added += add_classes(
                connection, StoredFields(connection), searches.SOURCE, classes
            )[0]
            done = searches.add_piece(connection, n, bound, piece.piece)
            if done == piece.pieces and self._has_every_piece(connection):
                searches.finish(connection, n, bound, self._checked_count(connection))
        self._reporter.progress(f"Searching order {n}", done, piece.pieces)
        return done < piece.pieces

    def _has_every_piece(self, connection: sa.Connection) -> bool:
        """Check the record of the pieces once more, since it may have changed during the search."""
        run = searches.run_of(connection, self._n, self._bound)
        return searches.is_recorded(connection, run, set(range(run.pieces)))

    def _checked_count(self, connection: sa.Connection) -> int:
        """Count the arrays found.

        Fail if that disagrees with the published total or the catalogue.
        """
        n, bound = self._n, self._bound
        found, stored = (searches.count_arrays(connection, n, bound, by)[0] for by in (True, False))
        expected = PUBLISHED_TOTALS.get(n, stored) if bound == n - 1 else stored
        if found != expected:
            raise DatabaseError(
                f"the search of order {n} ends with {counted(found, 'array')}, but "
                f"{expected:,} are known, so it proves nothing. Run `catalogue verify`; if that "
                "passes, please report it"
            )
        return found
