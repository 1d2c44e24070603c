"""Bringing a catalogue to the current format."""

import time
from dataclasses import dataclass

from catalogue.reporting import LOGGED, Reporter
from catalogue.store.database import Database, Location
from catalogue.store.schema import REVISIONS


@dataclass(frozen=True)
class Migrated:
    """The format before and after. They are equal if it was the current one.

    `access_repaired` says that in a catalogue of that format some roles lacked their rights.
    """

    from_format: str
    to_format: str
    seconds: float
    access_repaired: bool = False


def migrate(*, db: Location = None, reporter: Reporter = LOGGED) -> Migrated:
    """Upgrade a catalogue that an older release wrote, wholly or not at all, for every role."""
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
