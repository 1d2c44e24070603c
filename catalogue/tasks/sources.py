"""The sources of imported arrays."""

from dataclasses import dataclass

from catalogue.reporting import LOGGED, Reporter
from catalogue.store.database import Database, Location
from catalogue.store.sources import delete_source, source_rows
from catalogue.tasks.rows.found import check_source


@dataclass(frozen=True)
class Source:
    """No stored field builds `imported_classes` of its `classes`."""

    source: str
    classes: int
    imported_classes: int
    min_order: int
    max_order: int


def sources(*, db: Location = None) -> list[Source]:
    """Every source, by name."""
    with Database(db).reading() as connection:
        return [Source(*row) for row in source_rows(connection)]


def remove_source(source: str, *, db: Location = None, reporter: Reporter = LOGGED) -> int:
    """Undo the imports under one name; returns how many classes left the catalogue.

    A class stays if a stored field builds it or another source holds it.
    """
    database = Database(db)
    with database.reading() as connection:
        check_source(connection, source)
    with database.writing(reporter) as writer, writer.transaction() as connection:
        return delete_source(connection, source)
