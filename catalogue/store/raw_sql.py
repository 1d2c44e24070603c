"""Running a user's SQL. The database engine itself prevents writes, so the text is not trusted."""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import chain
from typing import Any

import sqlalchemy as sa

from catalogue.errors import InputError
from catalogue.reporting import Reporter
from catalogue.store.engines.sqlite import driver_connection
from catalogue.store.plans import advice_on
from catalogue.store.schema import VIEWS

_READS = {
    sqlite3.SQLITE_SELECT,
    sqlite3.SQLITE_READ,
    sqlite3.SQLITE_FUNCTION,
    sqlite3.SQLITE_RECURSIVE,
}
_HARMLESS_PRAGMA = re.compile(
    r"(table|index|foreign_key)_(x?info|list|check)|(quick|integrity)_check", re.IGNORECASE
)
_FIRST_WORD = re.compile(r"(?:\s|--[^\n]*|/\*.*?\*/|\()*+(?P<word>\w*)", re.DOTALL)
_EXPLAIN = re.compile(
    r"(?:\s|--[^\n]*|/\*.*?\*/)*+explain\s*"
    r"(\((?!\s*(?:select|with|values|table)\b)[\w\s,]*\)|(?:(?:analy[sz]e|verbose)\b\s*)*)",
    re.DOTALL | re.IGNORECASE,
)
_ROWS_PER_FETCH = 2000
_WRITING_WORDS = {
    "insert",
    "update",
    "delete",
    "create",
    "drop",
    "alter",
    "vacuum",
    "commit",
    "set",
}
_READ_ONLY = "the catalogue is opened read-only, for one query at a time"

ColumnsAndRows = tuple[list[str], Iterator[tuple[Any, ...]]]


def _authorize(action: int, name: str | None, *_: str | None) -> int:
    allowed = (
        action in _READS
        or (action == sqlite3.SQLITE_PRAGMA and _HARMLESS_PRAGMA.fullmatch(name or ""))
        # SQLite reports opening json_each and similar functions as this update. A real update is
        # still stopped by query_only.
        or (action == sqlite3.SQLITE_UPDATE and name == "sqlite_master")
    )
    return sqlite3.SQLITE_OK if allowed else sqlite3.SQLITE_DENY


@contextmanager
def run_query(
    connection: sa.Connection, query: str, reporter: Reporter
) -> Iterator[ColumnsAndRows]:
    """Run the query. Give its column names and an iterator over its rows."""
    first_word = _FIRST_WORD.match(query)
    if re.search("[\0\ud800-\udfff]", query):
        raise InputError("the query holds bytes that are not text: check the terminal's encoding")
    if not first_word or not first_word["word"]:
        raise InputError('there is no query to run: give one such as "SELECT * FROM fields"')
    is_sqlite, word = connection.dialect.name == "sqlite", first_word["word"].lower()
    running = (
        _sqlite(connection, query, word, reporter)
        if is_sqlite
        else _postgresql(connection, query, word)
    )
    with running as cursor:
        names = [column[0] for column in cursor.description or ()]
        # PostgreSQL's cursor gives rows far faster in lists than one by one.
        lists = iter(lambda: cursor.fetchmany(_ROWS_PER_FETCH), [])
        yield names, iter(cursor) if is_sqlite else chain.from_iterable(lists)


class MissingView(InputError):
    """The query names a view that the catalogue's format lacks."""


def _refusal(connection: sa.Connection, cause: str, first_word: str) -> InputError:
    absent = re.search(r'no such table: (?:\w+\.)?(\w+)|relation "(?:\w+\.)?(\w+)"', cause)
    view = absent and (absent[1] or absent[2]).lower()
    if view and connection.info["revision"] < VIEWS.get(view, ""):
        return MissingView(view)
    hint = ""
    if re.search("no such (table|column)|(relation|column) .* does not exist", cause):
        hint = " (docs/schema.md lists the views and their columns)"
    elif not first_word or first_word in _WRITING_WORDS:
        hint = f" ({_READ_ONLY})"
    return InputError(f"the query failed: {cause.rstrip('.')}{hint}")


@contextmanager
def _sqlite(
    connection: sa.Connection, query: str, first_word: str, reporter: Reporter
) -> Iterator[Any]:
    raw = driver_connection(connection)
    raw.set_authorizer(_authorize)
    try:
        if advice := advice_on(raw, query):
            reporter.warn(advice)
        with closing(raw.execute(query)) as cursor:
            yield cursor
    except sqlite3.Error as error:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_INTERRUPT):
            raise
        word = "" if code == sqlite3.SQLITE_AUTH else first_word
        raise _refusal(connection, str(error), word) from None
    finally:
        raw.set_authorizer(None)


@contextmanager
def _postgresql(connection: sa.Connection, query: str, first_word: str) -> Iterator[Any]:
    import psycopg

    raw: Any = connection.connection.driver_connection
    # A server-side cursor streams, and takes one query only. Asking for binary results also
    # refuses a second statement, which could otherwise end the read-only transaction.
    describes = first_word in ("explain", "show")
    try:
        if first_word == "explain":
            # EXPLAIN ANALYZE runs its statement, even one that creates a table.
            parts = _EXPLAIN.match(query)
            options, query = (parts[1], query[parts.end() :]) if parts else ("", query)
            with raw.cursor("catalogue_query") as check:
                first_word = ""
                check.execute(query)
            first_word, query = "explain", f"EXPLAIN {options} {query}"
        with raw.cursor() if describes else raw.cursor("catalogue_query") as cursor:
            cursor.execute(query, binary=describes)
            yield cursor
    except psycopg.Error as error:
        if error.sqlstate is None or error.sqlstate[:2] in ("08", "53", "57", "58", "XX"):
            raise
        cause = error.diag.message_primary or str(error)
        raise _refusal(connection, cause, first_word) from None
