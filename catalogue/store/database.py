"""Opening a catalogue on either engine, for reading or for writing."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import TypeAlias

import sqlalchemy as sa

from catalogue.errors import DatabaseError, NoCatalogueError
from catalogue.parameters import named
from catalogue.reporting import LOGGED, Reporter
from catalogue.store import summary
from catalogue.store.engines.locations import Engine, engine_for
from catalogue.store.engines.sqlite import SQLite
from catalogue.store.schema import OLDEST_WRITABLE, REVISIONS, array_label, costas_class, is_present
from catalogue.store.upgrading import access
from catalogue.store.upgrading.names import check_names_are_free
from catalogue.wording import byte_size, listed, shell_word

Location: TypeAlias = str | os.PathLike[str] | None

_SMALLEST_MIGRATION_BYTES = 500_000


class Database:
    """A catalogue at a file path, a URL or libpq's settings.

    The default is CATALOGUE_DB, or else `catalogue.db`.
    """

    def __init__(self, location: Location = None) -> None:
        given = None if location is None else os.fspath(location)
        text = (os.environ.get("CATALOGUE_DB") or "catalogue.db") if given is None else given
        self.engine = engine_for(text)
        self.url, self.name = self.engine.url, self.engine.name
        self._option = "" if given is None else f" --db {shell_word(self.engine.name_in_commands)}"

    def command(self, arguments: str) -> str:
        """Return a command line for this database, to be suggested in a message."""
        return f"`catalogue {arguments}{self._option}`"

    def outdated(self, needed: str) -> DatabaseError:
        """Return the error for a query that needs a newer format than the catalogue has."""
        return DatabaseError(
            f"{self.name} is from an older release, and lacks {needed}: "
            f"run {self.command('migrate')}"
        )

    def exists(self) -> bool:
        """Whether the SQLite file exists. For PostgreSQL this is always true, without asking."""
        return not isinstance(self.engine, SQLite) or os.path.exists(self.engine.path)

    @contextmanager
    def reading(self) -> Iterator[sa.Connection]:
        """Open a consistent, read-only connection. It never creates or migrates a catalogue."""
        fill = self.command("populate --max-q 500")
        if not self.exists():
            raise NoCatalogueError(f"there is no catalogue at {self.name}: build one with {fill}")
        with self._explained(), self.engine.reader() as connection:
            revision = self._revision(connection)
            if revision is None:
                raise NoCatalogueError(f"{self.name} holds no catalogue yet: run {fill}")
            connection.info["revision"] = revision
            yield connection

    @contextmanager
    def reading_if_there(self) -> Iterator[sa.Connection | None]:
        """Like `reading`, but give None if there is no catalogue yet."""
        with nullcontext() if self.revision() is None else self.reading() as connection:
            yield connection

    def revision(self) -> str | None:
        """Return the catalogue's format, such as "0005", or None if there is no catalogue yet."""
        if not self.exists():
            return None
        with self._explained(), self.engine.reader() as connection:
            return self._revision(connection)

    @contextmanager
    def writing(self, reporter: Reporter = LOGGED, migrate: bool = True) -> Iterator["Writer"]:
        """Open a connection for writing.

        The catalogue is created or migrated first if necessary.
        """
        revision = self.revision()
        is_outdated = migrate and revision != REVISIONS[-1]
        if is_outdated and revision and revision >= OLDEST_WRITABLE and self._other_owners():
            # This role may not migrate, but it may go on writing to the older format.
            is_outdated = False
        if is_outdated and revision:
            self._check_migrating(revision, reporter)
        with self._explained(), self.engine.writer(reporter) as connection:
            is_old = migrate and not is_outdated and revision != REVISIONS[-1]
            writer = Writer(self.engine, connection, reporter, is_old)
            if is_outdated:
                from catalogue.store.migrate import upgrade  # look-ups must not load Alembic

                with writer.transaction():
                    upgrade(connection, reporter)
                    if revision:
                        self.engine.after_loading(connection)
            yield writer

    def upgrade(self, reporter: Reporter) -> None:
        """Migrate if this role is allowed to, and change nothing else."""
        with self.writing(reporter):
            pass

    def repair_access(self, reporter: Reporter) -> bool:
        """Give the newer tables and views the catalogue's owner and grants, if they lack them."""
        if isinstance(self.engine, SQLite):
            return False
        with self.reading() as connection:
            if not access.repairs(connection):
                return False
        self.check_is_owner()
        with self.writing(reporter) as writer, writer.transaction() as connection:
            access.apply(connection, access.repairs(connection))
        return True

    def check_is_owner(self) -> None:
        """Refuse a role that may not change the schema."""
        if owners := self._other_owners():
            raise DatabaseError(
                f"{self.name} needs migrating, which only a superuser or the owner of all its "
                f"tables may do, and some belong to {listed(owners)}: have one of them run "
                "`catalogue migrate`. The catalogue is unchanged"
            )

    def _other_owners(self) -> list[str]:
        if isinstance(self.engine, SQLite):
            return []
        with self.reading() as connection:
            return access.other_owners(connection)

    def growth_by_migrating(self) -> int:
        """Return the number of bytes that migrating would add to the catalogue."""
        with self.reading_if_there() as connection:
            if connection is None or is_present(connection, array_label):
                return 0
            arrays = sum(row.arrays for row in summary.by_order(connection).values())
        return arrays * self.engine.bytes_per_label

    def _check_migrating(self, revision: str, reporter: Reporter) -> None:
        self.check_is_owner()
        with self.reading() as connection:
            check_names_are_free(connection, connection.info["revision"])
        growth, free = self.growth_by_migrating(), self.engine.free_bytes()
        needed = 2 * growth + _SMALLEST_MIGRATION_BYTES  # the engine's log holds a second copy
        if free is not None and needed > free:
            raise DatabaseError(
                f"the disk of {self.name} has {byte_size(free)} free, and migrating needs about "
                f"{byte_size(needed)}: make room. The catalogue is unchanged, and still answers"
            )
        room = "the free space is unknown" if free is None else f"{byte_size(free)} free"
        adds = f", which adds about {byte_size(growth)} ({room})" if growth else ""
        reporter.note(
            f"{self.name} is being migrated from format {revision} to {REVISIONS[-1]}{adds}."
        )

    def _revision(self, connection: sa.Connection) -> str | None:
        tables = set(connection.exec_driver_sql(self.engine.list_tables).scalars())
        revision = None
        if "alembic_version" in tables:
            revision = connection.exec_driver_sql("SELECT * FROM alembic_version").scalar()
        if not tables:
            return None
        if revision is None and tables == {"alembic_version"}:
            raise DatabaseError(
                f"{self.name} is not a Costas catalogue: it holds an empty alembic_version, which "
                "may be another program's. Drop that if it is yours, or name another database"
            )
        if revision is None or costas_class.name not in tables:
            raise DatabaseError(
                f"{self.name} is not a Costas catalogue: it holds other tables, and is left "
                f"as it is. Name another database with {named('db')}"
            )
        if revision not in REVISIONS:
            raise DatabaseError(
                f"{self.name} was written by a newer release (schema {revision}): "
                "upgrade costas-catalogue to use it"
            )
        return str(revision)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (sa.exc.DBAPIError, sqlite3.Error, self.engine.driver_error) as error:
            earlier = error.__context__
            while earlier and not isinstance(earlier, KeyboardInterrupt):
                earlier = earlier.__context__
            if earlier:  # Ctrl-C in the middle of a statement makes the rollback fail
                raise KeyboardInterrupt from error
            raise self.engine.explain(getattr(error, "orig", error)) from error


class Writer:
    """A connection for writing.

    Writers take turns, one transaction at a time. So they cannot store a row twice or deadlock.
    """

    def __init__(
        self, engine: Engine, connection: sa.Connection, reporter: Reporter, is_old: bool
    ) -> None:
        self._engine, self._connection, self._reporter = engine, connection, reporter
        self._is_old = is_old

    @contextmanager
    def transaction(self) -> Iterator[sa.Connection]:
        """Wait until no other writer is active, and then run one transaction."""
        with self._connection.begin():
            self._engine.lock(self._connection, self._reporter)
            if self._is_old:  # the owner may have migrated it since the last transaction
                version = self._connection.exec_driver_sql("SELECT * FROM alembic_version")
                self._connection.info["revision"] = version.scalar()
            yield self._connection
