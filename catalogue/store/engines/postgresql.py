"""A catalogue on a PostgreSQL server."""

import os
import re
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import sqlalchemy as sa

from catalogue.errors import DatabaseError
from catalogue.reporting import Reporter
from catalogue.store.engines.advice import KEPT, WAITING
from catalogue.store.engines.connection_strings import Settings, driver, name_of
from catalogue.store.schema import RELATIONS, REVISIONS

_SECONDS_TO_CONNECT = "10"
_LOCK_KEY = int.from_bytes(b"costas")
# The first schema on the search path that holds a catalogue, or else the one for new tables.
_SCHEMA = """quote_ident(coalesce((
    SELECT name FROM unnest(current_schemas(false)) WITH ORDINALITY AS path (name, place)
    WHERE (name, 'costas_class') IN (SELECT schemaname, tablename FROM pg_catalog.pg_tables)
    ORDER BY place LIMIT 1
), current_schema(), ''))"""
_DISK_FULL, _NOT_ALLOWED, _UNTRANSLATABLE = "53100", "42501", "22P05"
_NEWER = {name for name, since in RELATIONS.items() if since > REVISIONS[0]}
_SERVER_GONE = re.compile("08...|57P0[123]")
_NO_ANSWER = re.compile(
    "refused|timeout expired|No such file|closed|lost|reset|EOF|terminat|starting up|shutting"
)


class PostgreSQL:
    """One schema of a database, through psycopg."""

    bytes_per_label = 90
    bytes_per_class = 220 + 8 * bytes_per_label
    list_tables = "SELECT tablename FROM pg_tables WHERE schemaname = current_schema()"

    def __init__(self, settings: Settings) -> None:
        self.name, is_whole = name_of(settings)
        self.name_in_commands = self.name if is_whole else "URL"
        self.url = sa.URL.create("postgresql+psycopg")  # only selects SQLAlchemy's dialect
        self.driver_error: type[Exception] = driver().Error
        timeout = os.environ.get("PGCONNECT_TIMEOUT") or _SECONDS_TO_CONNECT
        # The server converts text to its own encoding, or under SQL_ASCII keeps the bytes.
        self._settings = {"connect_timeout": timeout, **settings, "client_encoding": "utf8"}

    def _connect(self) -> sa.Connection:
        """Connect without prepared statements, so that a pooler such as PgBouncer works."""
        return sa.create_engine(
            self.url,
            poolclass=sa.NullPool,
            use_native_hstore=False,
            connect_args={**self._settings, "prepare_threshold": None},
        ).connect()

    @contextmanager
    def reader(self) -> Iterator[sa.Connection]:
        with self._connect() as connection:
            connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            connection.exec_driver_sql(
                # JIT compilation costs more than it saves here. The limits are raised because each
                # view is itself a join of several tables.
                "SET LOCAL jit = off; SET LOCAL join_collapse_limit = 20; "
                "SET LOCAL from_collapse_limit = 20; SET LOCAL geqo_threshold = 21"
            )
            # The rest of the path stays, for the tables and functions in users' own queries.
            path = f"concat_ws(',', {_SCHEMA}, nullif(current_setting('search_path'), ''))"
            connection.exec_driver_sql(f"SELECT set_config('search_path', {path}, true)")
            yield connection

    @contextmanager
    def writer(self, reporter: Reporter) -> Iterator[sa.Connection]:
        with self._connect() as connection:
            yield connection.execution_options(isolation_level="READ COMMITTED")

    def settle(self, reporter: Reporter) -> None:
        """Do nothing. Only SQLite has a log that its clients must merge."""

    def lock(self, connection: sa.Connection, reporter: Reporter) -> None:
        """Wait until no other writer is active, and limit the search path to our schema."""
        for _ in range(300):
            if connection.scalar(sa.select(sa.func.pg_try_advisory_xact_lock(_LOCK_KEY))):
                break
            time.sleep(0.01)
        else:
            reporter.note(WAITING)
            connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_LOCK_KEY)))
        connection.exec_driver_sql(f"SELECT set_config('search_path', {_SCHEMA}, true)")

    def before_loading(self, connection: sa.Connection) -> None:
        """Speed up the transaction that stores one field.

        The commit does not wait for the disk. A crash of the server could then lose the last few
        fields, but only whole ones. The final commit, after `after_loading`, waits for them all.

        Sequential scans are turned off, because checking each row's foreign key to its field is a
        third cheaper through the index.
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
        """Return the free disk space.

        It is known only for a local server that shows its data folder.
        """
        with suppress(sa.exc.DBAPIError, OSError), self.reader() as connection:
            raw: Any = connection.connection.driver_connection
            if raw.info.hostaddr in ("", "127.0.0.1", "::1"):  # a socket has no address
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
        if state == _DISK_FULL:
            return DatabaseError(f"the disk of {self.name} is full. {KEPT}: make room and rerun")
        is_lost = state is None and isinstance(error, driver().OperationalError)
        if is_lost or _SERVER_GONE.fullmatch(state or ""):
            is_down = state is not None or _NO_ANSWER.search(cause)
            advice = ". Check the URL and that the server runs, then rerun" if is_down else ""
            return DatabaseError(f"there is no connection to {self.name}: {cause}{advice}")
        advice = {
            _NOT_ALLOWED: ". Ask its owner for the right",
            _UNTRANSLATABLE: ". Use a name that its encoding has, or a UTF8 database",
        }.get(state or "", "")
        if state == _NOT_ALLOWED and _NEWER.intersection(re.findall(r"\w+", cause)):
            advice += (
                ". If a migration took it away, `catalogue migrate` by a superuser repairs that"
            )
        return DatabaseError(f"{self.name} says: {cause}{advice}")
