"""Bringing a catalogue to the current format."""

import time
from dataclasses import dataclass

from catalogue.reporting import LOGGED, Reporter
from catalogue.store.database import Database, Location
from catalogue.store.schema import REVISIONS


@dataclass(frozen=True)
class Migrated:
    """The format before and after. They are equal if there was nothing to do."""

    from_format: str
    to_format: str
    seconds: float


def migrate(*, db: Location = None, reporter: Reporter = LOGGED) -> Migrated:
    """Upgrade a catalogue that an older release wrote, wholly or not at all."""
    started, database = time.perf_counter(), Database(db)
    with database.reading() as connection:
        before = connection.info["revision"]
    if before == REVISIONS[-1]:
        database.engine.settle()  # in case the last run was cut short at its very end
    else:
        database.upgrade(reporter)
    return Migrated(before, REVISIONS[-1], time.perf_counter() - started)
