"""Filling the catalogue, one transaction for each field."""

import time
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from catalogue.documenting.docstrings import documented
from catalogue.errors import DatabaseError, InputError
from catalogue.limits import MAX_POPULATE_Q, check_range
from catalogue.maths.constructions.counts import expected_classes
from catalogue.maths.fields.sizes import check_field_size, fed_orders, field_sizes
from catalogue.parameters import named
from catalogue.reporting import LOGGED, Reporter
from catalogue.store import summary
from catalogue.store.database import Database, Location
from catalogue.store.fields import stored_sizes
from catalogue.store.schema import REVISIONS
from catalogue.tasks.answers.results import Result
from catalogue.tasks.rows.storing_fields import store_field
from catalogue.tasks.running.cluster import dask_pool
from catalogue.tasks.running.pool import Mapper, check_workers, job_count, local_pool
from catalogue.tasks.running.units import build
from catalogue.wording import byte_size, counted

_CLASSES_WORTH_WORKERS = 50_000
_EMPTY_CATALOGUE_BYTES = 600_000


@documented
@dataclass(frozen=True, repr=False)
class Plan(Result):
    """What `populate` would add, as `plan` estimates it.

    Attributes
    ----------
    missing_fields
        The sizes of the fields that would be built.
    expected_classes
        About how many classes they give. Each takes one row.
    expected_bytes
        About how much disk space they take.
    free_bytes
        The free disk space, or None if it cannot be known.

    Examples
    --------
    >>> import catalogue
    >>> catalogue.plan(q=[16, 31], db="planned.db").missing_fields
    [16, 31]
    """

    missing_fields: list[int]
    expected_classes: int
    expected_bytes: int
    free_bytes: int | None


@documented
@dataclass(frozen=True, repr=False)
class Populated(Result):
    """What `populate` added, and what the catalogue then holds.

    Attributes
    ----------
    fields_added
        The number of fields that this run stored.
    fields, classes, arrays
        The totals of the whole catalogue.
    seconds
    phases
        The processor time of each phase of the work, in seconds.

    Examples
    --------
    >>> import catalogue
    >>> done = catalogue.populate(max_q=5, db="new.db")
    >>> done.fields_added, done.arrays
    (4, 59)
    """

    fields_added: int
    fields: int
    classes: int
    arrays: int
    seconds: float
    phases: dict[str, float]


def plan(
    max_q: int | None = None,
    q: int | Iterable[int] = (),
    *,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> Plan:
    """Tell what `populate` would add, without adding it.

    Parameters
    ----------
    max_q, q, db, reporter

    Returns
    -------
    Plan
        The missing fields, and the rows and disk space that they are expected to take.

    Raises
    ------
    InputError
    DatabaseError
        If the catalogue cannot be used, or its disk is too small.

    Examples
    --------
    >>> import catalogue
    >>> catalogue.plan(max_q=10, db="planned.db").missing_fields
    [2, 3, 4, 5, 7, 8, 9]
    """
    wanted = {q} if isinstance(q, int) else set(q)
    for size in wanted:
        check_field_size(size, MAX_POPULATE_Q)
    if max_q is not None:
        check_range(named("max_q"), max_q, 2, MAX_POPULATE_Q)
        wanted.update(field_sizes(2, max_q))
    if not wanted:
        raise InputError(
            f"say which fields to store: {named('max_q', 500)} for all up to 500, or "
            f"{named('q', 31)}"
        )
    database = Database(db)
    with database.reading_if_there() as connection:
        size = 0 if connection else _EMPTY_CATALOGUE_BYTES
        wanted -= stored_sizes(connection) if connection else set()
    classes = sum(map(expected_classes, wanted))
    size += classes * database.engine.bytes_per_class + database.growth_by_migrating()
    free = database.engine.free_bytes()
    if wanted:
        room = (
            f"{byte_size(free)} free" if free is not None else "the server's free space is unknown"
        )
        reporter.note(
            f"The catalogue needs {counted(len(wanted), 'field')}, which will take about "
            f"{classes:,} rows, one for each class, and {byte_size(size)} ({room})."
        )
        # While a field is stored, the engine's log holds a second copy of it.
        needed = size + expected_classes(max(wanted)) * database.engine.bytes_per_class
        if free is not None and needed > free:
            raise DatabaseError(
                f"the disk of {database.name} has {byte_size(free)} free, and this needs about "
                f"{byte_size(needed)}: make room, choose another {named('db')}, or lower "
                f"{named('max_q')}"
            )
    return Plan(sorted(wanted), classes, size, free)


def turn_of(q: int) -> tuple[bool, str]:
    """The sort key for storing fields.

    Fields are stored in the text order of their labels, since appending to an index costs half as
    much as inserting. Small fields come last, because a label such as C9- sorts after all others.
    """
    return fed_orders(q).start < 100, f"{q - 1}-"


def populate(
    max_q: int | None = None,
    q: int | Iterable[int] = (),
    *,
    db: Location = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    reporter: Reporter = LOGGED,
) -> Populated:
    """Build a catalogue, or add the fields that it lacks.

    Each field is stored whole or not at all, so a run that is interrupted resumes when
    it is called again.

    Parameters
    ----------
    max_q, q, db, jobs, scheduler, reporter

    Returns
    -------
    Populated
        What this run added, and the totals after it.

    Raises
    ------
    InputError
    DatabaseError
        If the catalogue cannot be written to, or its disk is too small.
    WorkerError, LabelCollisionError

    Examples
    --------
    >>> import catalogue
    >>> catalogue.populate(max_q=17, db="small.db").arrays
    1751
    """
    started = time.perf_counter()
    check_workers(jobs, scheduler)
    todo, database = plan(max_q, q, db=db, reporter=reporter), Database(db)
    added, phases = 0, dict[str, float]()
    if todo.missing_fields:
        jobs = job_count(jobs, todo.expected_classes >= _CLASSES_WORTH_WORKERS)
        jobs = min(jobs, len(todo.missing_fields))
        pool = dask_pool(scheduler, reporter) if scheduler is not None else local_pool(jobs)
        with pool as mapper:
            added, phases = _build_and_store(todo, mapper, database, reporter)
    elif database.revision() != REVISIONS[-1]:
        database.upgrade(reporter)
    else:
        # The last run may have been killed before it merged its log.
        database.engine.settle(reporter)
    with database.reading() as connection:
        fields, orders = len(stored_sizes(connection)), summary.by_order(connection).values()
    classes, arrays = sum(row.classes for row in orders), sum(row.arrays for row in orders)
    return Populated(added, fields, classes, arrays, time.perf_counter() - started, phases)


def _build_and_store(
    todo: Plan, mapper: Mapper, database: Database, reporter: Reporter
) -> tuple[int, dict[str, float]]:
    """Build and store the fields. Return how many were added, and the seconds of each phase."""
    phases: Counter[str] = Counter()
    added = done = 0
    with database.writing(reporter) as writer:
        reporter.progress("Building fields", 0, todo.expected_classes)
        for built, seconds in mapper(build, sorted(todo.missing_fields, key=turn_of)):
            before = time.thread_time()
            with writer.transaction() as connection:
                database.engine.before_loading(connection)
                added += store_field(connection, built)
            phases.update({**seconds, "storing": time.thread_time() - before})
            done += expected_classes(built.field.q)
            reporter.progress(f"Stored GF({built.field.q})", done, todo.expected_classes)
        with writer.transaction() as connection:
            database.engine.after_loading(connection)
    return added, dict(phases)
