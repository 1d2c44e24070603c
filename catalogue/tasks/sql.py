"""Running a user's query."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from catalogue.reporting import LOGGED, Reporter
from catalogue.store.database import Database, Location
from catalogue.store.raw_sql import MissingView, run_query


@dataclass(frozen=True)
class QueryResult:
    """Iterating gives a dictionary for each row. A repeated column name gets a number."""

    columns: list[str]
    rows: Iterator[tuple[Any, ...]]

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return (dict(zip(self.columns, row, strict=True)) for row in self.rows)


@contextmanager
def query(
    statement: str, *, db: Location = None, reporter: Reporter = LOGGED
) -> Iterator[QueryResult]:
    """Run one read-only query, whose rows stream for as long as the block lasts.

    Before SQLite builds a whole view, the reporter is told how to write the query instead.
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
    """All rows of one read-only query."""
    with query(statement, db=db, reporter=reporter) as result:
        return list(result)
