"""A catalogue in a SQLite file."""

import os
import random
import shutil
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import sqlalchemy as sa

from catalogue.errors import DatabaseError
from catalogue.parameters import named
from catalogue.reporting import Reporter
from catalogue.store.engines.advice import KEPT, WAITING
from catalogue.store.engines.sqlite_files import (
    NO_ROOM,
    has_log,
    is_anothers,
    is_cut_short,
    limit_met,
    uri_of,
)
from catalogue.wording import byte_size

_OLDEST = (3, 35)
_LONGEST_NAME = 255
_UNCHANGING = "mode=ro&immutable=1"
_IN_USE = (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED, sqlite3.SQLITE_PROTOCOL)
_REBUILD = "Restore a copy, or populate a new file"


class SQLite:
    """A SQLite file. While it is written to, a write-ahead log lets look-ups go on."""

    bytes_per_label = 30
    bytes_per_class = 146 + 8 * bytes_per_label
    driver_error: type[Exception] = sqlite3.Error
    list_tables = "SELECT name FROM sqlite_master WHERE substr(name, 1, 7) <> 'sqlite_'"

    def __init__(self, path: Path) -> None:
        if sqlite3.sqlite_version_info < _OLDEST:
            raise DatabaseError(
                f"this Python has SQLite {sqlite3.sqlite_version}, and a catalogue needs "
                f"{'.'.join(map(str, _OLDEST))} or later: use a newer Python, or PostgreSQL"
            )
        self.name = self.name_in_commands = str(path)
        # SQLite keeps the logs beside the target of a link.
        self.path = Path(os.path.realpath(path))
        self.url = sa.URL.create("sqlite", database=self.name)

    def _open(self, options: str, timeout: float) -> sqlite3.Connection:
        uri = f"{uri_of(self.path)}?{options}"
        return sqlite3.connect(uri, uri=True, timeout=timeout, isolation_level=None)

    def _connect(self, creator: Callable[[], sqlite3.Connection]) -> sa.Connection:
        return sa.create_engine(self.url, creator=creator, poolclass=sa.NullPool).connect()

    def _opens(self, options: str) -> bool:
        """Whether the file opens with these options.

        It fails if SQLite cannot create a needed log.
        """
        try:
            with closing(self._open(options, 30)) as raw:
                raw.execute("PRAGMA schema_version")
        except sqlite3.OperationalError as error:
            if _code(error) not in (sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY):
                raise
            return False
        return True

    def _reading_options(self) -> str:
        # "rw" never creates a file, falls back to read-only, and lets SQLite recover from a crash.
        options = probe = "mode=rw"
        if is_anothers(self.path):
            # Without locks, SQLite refuses a file that is in log mode. So the probe never creates a
            # log that the owner could not write to.
            options = "mode=rw&readonly_shm=1"
            probe = options if os.path.exists(f"{self.path}-wal") else "mode=ro&nolock=1"
        if self._opens(probe):
            return options
        if has_log(self.path):
            raise DatabaseError(
                f"{self.name} has changes in a log beside it, which cannot be read here. Have its "
                "owner run `catalogue migrate` on it, in a folder that can be written to"
            )
        return _UNCHANGING  # the file was left in log mode, but its log is empty

    @contextmanager
    def reader(self) -> Iterator[sa.Connection]:
        options, before = self._reading_options(), self.path.stat().st_mtime_ns
        with self._connect(lambda: self._open(options, 30)) as connection:
            raw = driver_connection(connection)
            raw.execute("PRAGMA query_only = ON")
            raw.set_progress_handler(lambda: None, 1_000_000)  # lets Ctrl-C end a long query
            connection.exec_driver_sql("BEGIN")
            pages, size = (raw.execute(f"PRAGMA page_{x}").fetchone()[0] for x in ("count", "size"))
            if is_cut_short(self.path, pages, size):
                raise DatabaseError(f"{self.name} is corrupt: it is cut short. {_REBUILD}")
            yield connection
        if options == _UNCHANGING and self.path.stat().st_mtime_ns != before:
            raise DatabaseError(f"{self.name} was written to while it was read: ask again")

    @contextmanager
    def writer(self, reporter: Reporter) -> Iterator[sa.Connection]:
        def open_for_writing() -> sqlite3.Connection:
            raw = self._open("mode=rwc", 0.2)
            for pragma in (
                "page_size = 16384",
                "journal_mode = WAL",
                "synchronous = NORMAL",
                "foreign_keys = ON",
                "cache_size = -65536",
            ):
                _patiently(raw.execute, f"PRAGMA {pragma}", reporter)
            return raw

        try:
            with self._connect(open_for_writing) as connection:
                yield connection
        except BaseException:
            self._fold_log(attempts=1)
            raise
        self.settle(reporter)

    def settle(self, reporter: Reporter) -> None:
        """Merge the write-ahead log into the file, or tell the user why that failed."""
        error = self._fold_log(attempts=40)
        if error is None or not (_code(error) in _IN_USE or has_log(self.path)):
            return
        advice = "Before copying it, run `catalogue migrate` on it"
        if _code(error) in _IN_USE:
            reporter.note(
                f"{self.name} is still open elsewhere, so it keeps its write-ahead log. "
                f"{advice} once it is free."
            )
        else:
            reporter.warn(
                f"{self.explain(error)} The changes are safe in its write-ahead log. {advice}."
            )

    def _fold_log(self, attempts: int) -> sqlite3.Error | None:
        """Try to merge the log, and return any error. No other program may have the file open."""
        obstacle = None
        for attempt in range(attempts):
            time.sleep(random.uniform(0.01, 0.1) if attempt else 0)
            try:
                with closing(self._open("mode=rw", 0)) as raw:
                    raw.execute("PRAGMA journal_mode = DELETE")
                return None
            except sqlite3.Error as error:
                if _code(obstacle := error) not in _IN_USE:
                    break
        return obstacle

    def lock(self, connection: sa.Connection, reporter: Reporter) -> None:
        _patiently(driver_connection(connection).execute, "BEGIN IMMEDIATE", reporter)

    def before_loading(self, connection: sa.Connection) -> None:
        """Do nothing. SQLite's settings are made once, when the connection opens."""

    def after_loading(self, connection: sa.Connection) -> None:
        """Do nothing. SQLite plans queries on the views well without statistics."""

    def free_bytes(self) -> int | None:
        folder = self.path.parent
        if not os.path.isdir(folder):
            raise DatabaseError(f"the folder {folder} does not exist: create it first")
        return shutil.disk_usage(folder).free

    def explain(self, error: BaseException) -> BaseException:
        code, folder = _code(error), self.path.parent
        if code == sqlite3.SQLITE_INTERRUPT:
            return KeyboardInterrupt()
        with suppress(OSError):  # on a full disk, writing the log's index gives an I/O error
            if code == sqlite3.SQLITE_IOERR and shutil.disk_usage(folder).free < NO_ROOM:
                code = sqlite3.SQLITE_FULL
        if code in (sqlite3.SQLITE_IOERR, sqlite3.SQLITE_FULL) and (limit := limit_met(self.path)):
            return DatabaseError(
                f"{self.name} cannot grow past the file-size limit of {byte_size(limit)}. "
                f"{KEPT}: raise the limit (ulimit -f) and rerun"
            )
        advice = {
            sqlite3.SQLITE_NOTADB: f"is not a SQLite database. Name another with {named('db')}",
            sqlite3.SQLITE_CORRUPT: f"is corrupt or cut short. {_REBUILD}",
            sqlite3.SQLITE_FULL: f"cannot grow: the disk is full. {KEPT}: make room and rerun",
            sqlite3.SQLITE_READONLY: "is read-only. Check the permissions of it and its folder",
            sqlite3.SQLITE_BUSY: "is locked by another program. Try again when that has finished",
        }.get(code, f"cannot be used. SQLite says: {error}")
        if code == sqlite3.SQLITE_CANTOPEN:
            advice = f"cannot be opened: {self._why_closed() or error}"
        return DatabaseError(f"{self.name} {advice}")

    def _why_closed(self) -> str | None:
        if len(self.path.name) > _LONGEST_NAME:  # Windows does not say so itself
            return "its name is too long"
        try:
            self.path.stat()
        except FileNotFoundError:
            if not os.path.isdir(self.path.parent):
                return "its folder does not exist"
        except OSError as error:
            return error.strerror
        else:
            if not os.access(self.path, os.R_OK):
                return "you may not read it"
        return None if os.access(self.path.parent, os.W_OK) else "its folder is read-only"


def driver_connection(connection: sa.Connection) -> sqlite3.Connection:
    """The sqlite3 connection behind SQLAlchemy's."""
    raw = connection.connection.driver_connection
    assert isinstance(raw, sqlite3.Connection)
    return raw


def _code(error: BaseException) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def _patiently(execute: Callable[[str], object], statement: str, reporter: Reporter) -> None:
    """Run a statement, and retry while the file is locked. SQLite's own wait ignores Ctrl-C."""
    tell_at: float | None = time.monotonic() + 3
    while True:
        try:
            execute(statement)
            return
        except sqlite3.OperationalError as error:
            if _code(error) != sqlite3.SQLITE_BUSY:
                raise
        time.sleep(0.01)
        if tell_at and time.monotonic() > tell_at:
            reporter.note(WAITING)
            tell_at = None
