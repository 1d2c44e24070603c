"""Running a user's query."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from catalogue.documenting.docstrings import documented
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.database import Database, Location
from catalogue.store.raw_sql import MissingView, run_query


@documented
@dataclass(frozen=True)
class QueryResult:
    """The rows of a `query`. They can be read once, until its `with` block ends.

    Iterating over the result gives a dictionary for each row.

    Attributes
    ----------
    columns
        The names of the columns. A name that is repeated gets a number.
    rows
        The rows as tuples.

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> with catalogue.query("SELECT max(q) AS q FROM fields", db="small.db") as result:
    ...     print(list(result))
    [{'q': 17}]
    """

    columns: list[str]
    rows: Iterator[tuple[Any, ...]]

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return (dict(zip(self.columns, row, strict=True)) for row in self.rows)


@contextmanager
def query(
    statement: str, *, db: Location = None, reporter: Reporter = LOGGED
) -> Iterator[QueryResult]:
    """Run one read-only SQL query in a `with` block, and stream its rows.

    The reporter is warned if SQLite is about to build a whole view, which is slow.

    Parameters
    ----------
    statement, db, reporter

    Yields
    ------
    QueryResult
        The columns and the rows, which can be read until the block ends.

    Raises
    ------
    InputError
        If the query is wrong, or tries to write.
    DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> with catalogue.query("SELECT max(q) AS q FROM fields", db="small.db") as result:
    ...     print(result.columns, next(result.rows))
    ['q'] (17,)
    """
    database = Database(db)
    try:
        with (
            database.reading() as connection,
            run_query(connection, statement, reporter) as (names, rows),
        ):
            yield QueryResult(_unique(names), rows)
    except MissingView as view:
        raise database.outdated(f"the view {view.wording}") from None


def _unique(names: list[str]) -> list[str]:
    columns: list[str] = []
    repeats: Counter[str] = Counter()
    for name in names:
        unique = name
        while unique in columns or (unique != name and unique in names):
            repeats[name] += 1
            unique = f"{name}_{repeats[name] + 1}"
        columns.append(unique)
    return columns


def sql(
    statement: str, *, db: Location = None, reporter: Reporter = LOGGED
) -> list[dict[str, Any]]:
    """Run one read-only SQL query, and return all its rows.

    For a result that may not fit in memory, use `query`.

    Parameters
    ----------
    statement, db, reporter

    Returns
    -------
    list of dict
        The rows, each with its values under the columns' names.

    Raises
    ------
    InputError
        If the query is wrong, or tries to write.
    DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> catalogue.sql("SELECT arrays, min_hop FROM orders WHERE n = 10", db="small.db")
    [{'arrays': 224, 'min_hop': 5}]
    """
    with query(statement, db=db, reporter=reporter) as result:
        return list(result)
