"""The sources of imported arrays."""

from dataclasses import dataclass

from catalogue.documenting.docstrings import documented
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.database import Database, Location
from catalogue.store.sources import delete_source, source_rows
from catalogue.tasks.rows.found import check_source


@documented
@dataclass(frozen=True)
class Source:
    """A named set of arrays that an import or a search added.

    Attributes
    ----------
    source
        The name.
    classes
        The number of equivalence classes in the set.
    imported_classes
    min_order, max_order
        The smallest and the largest order among them.

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.search(4, db="order4.db")
    >>> catalogue.sources(db="order4.db")[0].classes
    2
    """

    source: str
    classes: int
    imported_classes: int
    min_order: int
    max_order: int


def sources(*, db: Location = None) -> list[Source]:
    """List the sources, which are the names under which arrays were added.

    Parameters
    ----------
    db

    Returns
    -------
    list of Source
        The sources, sorted by name.

    Raises
    ------
    InputError, DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.search(4, db="searched.db")
    >>> [source.source for source in catalogue.sources(db="searched.db")]
    ['search']
    """
    with Database(db).reading() as connection:
        return [Source(*row) for row in source_rows(connection)]


def remove_source(source: str, *, db: Location = None, reporter: Reporter = LOGGED) -> int:
    """Undo the imports that were made under one name.

    A class stays if a stored field builds it or another source holds it.

    Parameters
    ----------
    source
        The name, as `sources` lists it.
    db, reporter

    Returns
    -------
    int
        The number of classes that left the catalogue.

    Raises
    ------
    InputError
        If no source has this name.
    DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.search(4, db="undone.db")
    >>> catalogue.remove_source("search", db="undone.db")
    2
    """
    database = Database(db)
    with database.reading() as connection:
        check_source(connection, source)
    with database.writing(reporter) as writer, writer.transaction() as connection:
        return delete_source(connection, source)
