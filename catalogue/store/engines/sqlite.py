"""What differs between SQLite and PostgreSQL: connecting, locking, free space and errors."""

import os
import random
import shlex
import shutil
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import TypeAlias

import sqlalchemy as sa

from catalogue.errors import DatabaseError
from catalogue.reporting import Reporter

_WAITING = "Waiting for another program to finish with the database."
_KEPT = "What was stored before is intact"
_LOCK_KEY = int.from_bytes(b"costas")


class SQLite:
    """A catalogue in one file.

    It has a write-ahead log only while it is written to, so that look-ups answer meanwhile.
    """

    bytes_per_label = 30
    bytes_per_class = 146 + 8 * bytes_per_label
    driver_error: type[Exception] = sqlite3.Error
    list_tables = "SELECT name FROM sqlite_master WHERE name NOT LIKE 'sqlite%'"

    def __init__(self, path: Path) -> None:
        self.path, self.name, self.quoted_name = path, str(path), shlex.quote(str(path))
        self.url = sa.URL.create("sqlite", database=self.name)

    def _open(self, options: str, timeout: float) -> sqlite3.Connection:
        uri = f"{self.path.absolute().as_uri()}?{options}"
        return sqlite3.connect(uri, uri=True, timeout=timeout, isolation_level=None)

    def _connect(self, creator: Callable[[], sqlite3.Connection]) -> sa.Connection:
        return sa.create_engine(self.url, creator=creator, poolclass=sa.NullPool).connect()

    def _open_for_reading(self) -> sqlite3.Connection:
        # "rw" never creates a file, falls back to read-only, and lets SQLite recover from a crash.
        raw = self._open("mode=rw", 30)
        try:
            raw.execute("PRAGMA schema_version")
        except sqlite3.OperationalError as error:
            raw.close()
            logs = (f"{self.path}-wal", f"{self.path}-journal")
            if _is_busy(error) or any(map(os.path.exists, logs)):
                raise
            # A file left in log mode, in a folder where the log's index cannot be made.
            raw = self._open("mode=ro&immutable=1", 0)
        raw.execute("PRAGMA query_only = ON")
        raw.set_progress_handler(lambda: None, 1_000_000)  # lets Ctrl-C end a long query
        return raw

    @contextmanager
    def reader(self) -> Iterator[sa.Connection]:
        with self._connect(self._open_for_reading) as connection:
            connection.exec_driver_sql("BEGIN")
            yield connection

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
            self.settle(attempts=1)
            raise
        if not self.settle():
            reporter.note(
                f"{self.name} is still open elsewhere, so it keeps its write-ahead log. "
                "Before copying it, run populate again once it is free."
            )

    def settle(self, attempts: int = 40) -> bool:
        """Fold the log back into the file, which needs a moment in which nobody else has it."""
        for attempt in range(attempts):
            time.sleep(random.uniform(0.01, 0.1) if attempt else 0)
            with suppress(sqlite3.Error), closing(self._open("mode=rw", 0)) as raw:
                if raw.execute("PRAGMA journal_mode = DELETE").fetchone()[0] == "delete":
                    return True
        return False

    def lock(self, connection: sa.Connection, reporter: Reporter) -> None:
        _patiently(driver_connection(connection).execute, "BEGIN IMMEDIATE", reporter)

    def before_loading(self, connection: sa.Connection) -> None:
        """SQLite's settings hold for the whole connection."""

    def after_loading(self, connection: sa.Connection) -> None:
        """SQLite's plans for the views need no statistics."""

    def free_bytes(self) -> int | None:
        folder = self.path.absolute().parent
        if not os.path.isdir(folder):
            raise DatabaseError(f"the folder {folder} does not exist: create it first")
        return shutil.disk_usage(folder).free

    def explain(self, error: BaseException) -> BaseException:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code == sqlite3.SQLITE_INTERRUPT:
            return KeyboardInterrupt()
        rebuild = "Restore a copy, or populate a new file"
        rights = "Check that its folder exists, and the permissions of both"
        advice = {
            sqlite3.SQLITE_NOTADB: "is not a SQLite database. Name another file with --db",
            sqlite3.SQLITE_CORRUPT: f"is corrupt. {rebuild}",
            sqlite3.SQLITE_FULL: f"cannot grow: the disk is full. {_KEPT}: make room and rerun",
            sqlite3.SQLITE_IOERR: f"met a disk error: is the disk full? {_KEPT}: check and rerun",
            sqlite3.SQLITE_CANTOPEN: f"cannot be opened. {rights}",
            sqlite3.SQLITE_READONLY: f"is read-only. {rights}",
            sqlite3.SQLITE_BUSY: "is locked by another program. Try again when that has finished",
        }.get(code, f"is damaged ({error}). {rebuild}")
        return DatabaseError(f"{self.name} {advice}")


def driver_connection(connection: sa.Connection) -> sqlite3.Connection:
    """The sqlite3 connection behind SQLAlchemy's."""
    raw = connection.connection.driver_connection
    assert isinstance(raw, sqlite3.Connection)
    return raw


def _is_busy(error: sqlite3.Error) -> bool:
    return error.sqlite_errorcode & 0xFF == sqlite3.SQLITE_BUSY


def _patiently(execute: Callable[[str], object], statement: str, reporter: Reporter) -> None:
    """Wait for a lock in short steps: SQLite's own wait is deaf to Ctrl-C."""
    tell_at: float | None = time.monotonic() + 3
    while True:
        try:
            execute(statement)
            return
        except sqlite3.OperationalError as error:
            if not _is_busy(error):
                raise
        time.sleep(0.01)
        if tell_at and time.monotonic() > tell_at:
            reporter.note(_WAITING)
            tell_at = None


class PostgreSQL:
    """A catalogue on a server, through psycopg."""

    bytes_per_label = 90
    bytes_per_class = 220 + 8 * bytes_per_label
    list_tables = "SELECT tablename FROM pg_tables WHERE schemaname = current_schema()"

    def __init__(self, url: sa.URL) -> None:
        shown = url._replace(password=None).difference_update_query(["password", "sslpassword"])
        self.name = shown.render_as_string()
        self.quoted_name = "URL" if shown != url else shlex.quote(self.name)
        self.url = url.set(
            drivername="postgresql+psycopg", query={"connect_timeout": "10", **url.query}
        )
        try:
            import psycopg
        except ImportError:
            raise DatabaseError(
                'PostgreSQL needs the postgres extra: in the checkout, pip install ".[postgres]"'
            ) from None
        self.driver_error: type[Exception] = psycopg.Error

    def _connect(self) -> sa.Connection:
        return sa.create_engine(self.url, poolclass=sa.NullPool, use_native_hstore=False).connect()

    @contextmanager
    def reader(self) -> Iterator[sa.Connection]:
        with self._connect() as connection:
            connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            connection.exec_driver_sql(
                # Compiling costs more than it saves here, and each view is a join of a few tables.
                "SET LOCAL jit = off; SET LOCAL join_collapse_limit = 20; "
                "SET LOCAL from_collapse_limit = 20; SET LOCAL geqo_threshold = 21"
            )
            yield connection

    @contextmanager
    def writer(self, reporter: Reporter) -> Iterator[sa.Connection]:
        with self._connect() as connection:
            yield connection.execution_options(isolation_level="READ COMMITTED")

    def settle(self) -> bool:
        """A server has no log for its clients to fold back."""
        return True

    def lock(self, connection: sa.Connection, reporter: Reporter) -> None:
        for _ in range(300):
            if connection.scalar(sa.select(sa.func.pg_try_advisory_xact_lock(_LOCK_KEY))):
                return
            time.sleep(0.01)
        reporter.note(_WAITING)
        connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_LOCK_KEY)))

    def before_loading(self, connection: sa.Connection) -> None:
        """Settings for the transaction of one field.

        The next field need not wait for the disk: a crash of the server could lose the last
        fields, each as a whole, and the commit after `after_loading` waits for them all. Checking
        a row's reference to its field is a third cheaper by index than by reading the small table.
        """
        connection.exec_driver_sql("SET LOCAL synchronous_commit = off")
        connection.exec_driver_sql("SET LOCAL enable_seqscan = off")

    def after_loading(self, connection: sa.Connection) -> None:
        """Give the planner statistics now, rather than whenever autovacuum comes by."""
        connection.exec_driver_sql(
            "ANALYZE costas_class (label, n, min_hop, q, method, symmetry, turn), field_power, "
            "finite_field, further_construction, stored_permutation, class_source, class_member, "
            "member_pair, time_slot"
        )

    def free_bytes(self) -> int | None:
        """Known only if the server runs on this machine and tells where its files are."""
        host = str(self.url.query.get("host") or self.url.host or os.environ.get("PGHOST", "/"))
        if host.startswith("/") or host in ("localhost", "127.0.0.1", "::1"):
            with suppress(sa.exc.DBAPIError, OSError), self.reader() as connection:
                folder = connection.exec_driver_sql(
                    "SELECT coalesce(nullif(pg_tablespace_location(dattablespace), ''), "
                    "current_setting('data_directory')) "
                    "FROM pg_database WHERE datname = current_database()"
                ).scalar_one()
                return shutil.disk_usage(folder).free
        return None

    def explain(self, error: BaseException) -> BaseException:
        state = getattr(error, "sqlstate", None)
        cause = " ".join(str(error).partition("\n")[0].split()).rstrip(".")
        if state == "53100":
            return DatabaseError(f"the disk of {self.name} is full. {_KEPT}: make room and rerun")
        if state is None or state[:2] in ("08", "57"):
            return DatabaseError(
                f"no connection to {self.name}: {cause}. "
                "Check the URL and that the server runs, then rerun"
            )
        return DatabaseError(f"{self.name} refused: {cause}. Check the database and your rights")


Engine: TypeAlias = SQLite | PostgreSQL
