"""Bringing a catalogue to the current format."""

import time
from dataclasses import dataclass

from catalogue.documenting.docstrings import documented
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.database import Database, Location
from catalogue.store.schema import REVISIONS


@documented
@dataclass(frozen=True)
class Migrated:
    """What `migrate` did.

    Attributes
    ----------
    from_format, to_format
        The catalogue's format before and after. They are equal if it was current.
    seconds
    access_repaired
        Whether the format was current, but some database roles lacked their rights on
        it and now have them.

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> catalogue.migrate(db="small.db").access_repaired
    False
    """

    from_format: str
    to_format: str
    seconds: float
    access_repaired: bool = False


def migrate(*, db: Location = None, reporter: Reporter = LOGGED) -> Migrated:
    """Upgrade a catalogue that an older release wrote.

    The upgrade happens wholly or not at all, and every database role keeps its access.
    A catalogue that has the current format keeps its contents.

    Parameters
    ----------
    db, reporter

    Returns
    -------
    Migrated
        The format before and after.

    Raises
    ------
    InputError
    DatabaseError
        If the catalogue is missing or newer, the disk is too full, or your role may not
        migrate it.

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> done = catalogue.migrate(db="small.db")
    >>> done.from_format == done.to_format
    True
    """
    started, database = time.perf_counter(), Database(db)
    with database.reading() as connection:
        before = connection.info["revision"]
    is_repaired = False
    if before == REVISIONS[-1]:
        # The last run may have been killed before it merged its log.
        database.engine.settle(reporter)
        is_repaired = database.repair_access(reporter)
    else:
        database.check_is_owner()
        database.upgrade(reporter)
    return Migrated(before, REVISIONS[-1], time.perf_counter() - started, is_repaired)
