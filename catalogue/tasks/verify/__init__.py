"""Checking a catalogue against the mathematics. Each module here holds one kind of check."""

from catalogue.limits import check_range
from catalogue.parameters import named
from catalogue.reporting import LOGGED, Reporter
from catalogue.store import audit
from catalogue.store.database import Database, Location
from catalogue.tasks.answers.coverage import Coverages
from catalogue.tasks.running.pool import job_count
from catalogue.tasks.verify.checks import Check, Checks
from catalogue.tasks.verify.constants import check_constants
from catalogue.tasks.verify.counts import check_counts, check_labels, check_tallies
from catalogue.tasks.verify.fields import check_fields
from catalogue.tasks.verify.recomputation import check_extras, check_sample, check_small_orders
from catalogue.tasks.verify.searches import check_searches
from catalogue.tasks.verify.theorems import check_rules, check_welch_hops

__all__ = ["Check", "verify"]


def verify(
    *,
    sample: int = 100,
    full: bool = False,
    seed: int = 0,
    jobs: int | None = None,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> list[Check]:
    """Check the catalogue against the mathematics.

    Every row is checked against its checksum, the theorems and the known counts. Some
    classes are also worked out again from the definitions.

    Parameters
    ----------
    sample
        The number of classes to work out again.
    full
        Work out every class again, which can take hours, and check the engine's own
        storage too.
    seed, jobs, db, reporter

    Returns
    -------
    list of Check
        The result of each check. A check that fails raises nothing.

    Raises
    ------
    InputError, DatabaseError, WorkerError

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(q=5, db="tiny.db")
    >>> all(check.passed for check in catalogue.verify(sample=2, db="tiny.db"))
    True
    """
    check_range(named("sample"), sample, 0)
    job_count(jobs)
    database, checks = Database(db), Checks()
    if database.exists() and database.revision() is None:
        reporter.warn(f"{database.name} holds no catalogue yet, so there is nothing to check.")
        return []
    with database.reading() as connection:
        covered = Coverages(database, connection)
        reporter.progress("Checking every row", 0, 0)
        groups = audit.groups(connection)
        check_rules(checks, connection, groups)
        fields = check_fields(checks, connection)
        check_welch_hops(checks, connection, groups, fields)
        check_counts(checks, connection, groups, covered)
        check_constants(checks, connection)
        check_tallies(checks, connection, groups)
        check_labels(checks, connection, covered)
        check_searches(checks, connection, covered)
        check_extras(checks, connection, fields)
        check_small_orders(checks, connection, fields)
        sizes = {n: row.classes for n, row in covered.orders.items()}
        check_sample(
            checks, connection, fields, sizes, None if full else sample, seed, jobs, reporter
        )
        if full:
            faults = audit.storage_faults(connection)
            checks.record("the engine's pages and indexes are sound", not faults, *faults)
    return checks.results()
