"""Opening a catalogue on either engine, for reading or for writing."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import TypeAlias

import sqlalchemy as sa

from catalogue.errors import DatabaseError, InputError
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.engines import Engine, PostgreSQL, SQLite
from catalogue.store.schema import REVISIONS, costas_class

Location: TypeAlias = str | os.PathLike[str] | None


class Database:
    """A file path or a SQLAlchemy URL; by default CATALOGUE_DB, or else `catalogue.db`."""

    def __init__(self, location: Location = None) -> None:
        given = None if location is None else os.fspath(location)
        text = (os.environ.get("CATALOGUE_DB") or "catalogue.db") if given is None else given
        self.engine = _engine_for(text)
        self.url, self.name = self.engine.url, self.engine.name
        self._option = "" if given is None else f" --db {self.engine.quoted_name}"

    def command(self, arguments: str) -> str:
        """A command line that acts on this database, for use in advice."""
        return f"`catalogue {arguments}{self._option}`"

    def exists(self) -> bool:
        """False for a file that is not there. A server is not asked."""
        return not isinstance(self.engine, SQLite) or os.path.exists(self.engine.path)

    @contextmanager
    def reading(self) -> Iterator[sa.Connection]:
        """One consistent, read-only view. It creates and changes nothing."""
        fill = self.command("populate --max-q 500")
        if not self.exists():
            raise DatabaseError(f"there is no catalogue at {self.name}: build one with {fill}")
        with self._explained(), self.engine.reader() as connection:
            revision = self._revision(connection)
            if revision is None:
                raise DatabaseError(f"{self.name} holds no catalogue yet: run {fill}")
            if revision != REVISIONS[-1]:
                upgrade = self.command("populate --q 2")
                raise DatabaseError(f"{self.name} is from an older release: {upgrade} upgrades it")
            yield connection

    @contextmanager
    def reading_if_there(self) -> Iterator[sa.Connection | None]:
        """`reading`, for tasks that can do without a catalogue."""
        with nullcontext() if self.revision() is None else self.reading() as connection:
            yield connection

    def revision(self) -> str | None:
        """The migration that the catalogue is at; None if there is no catalogue yet."""
        if not self.exists():
            return None
        with self._explained(), self.engine.reader() as connection:
            return self._revision(connection)

    @contextmanager
    def writing(self, reporter: Reporter = LOGGED, migrate: bool = True) -> Iterator["Writer"]:
        """A connection for changes, to a catalogue that is created or upgraded if need be."""
        outdated = self.revision() != REVISIONS[-1]
        with self._explained(), self.engine.writer(reporter) as connection:
            writer = Writer(self.engine, connection, reporter)
            if migrate and outdated:
                from catalogue.store.migrate import upgrade  # Alembic, which look-ups do without

                with writer.transaction():
                    upgrade(connection)
            yield writer

    def _revision(self, connection: sa.Connection) -> str | None:
        tables = set(connection.exec_driver_sql(self.engine.list_tables).scalars())
        revision = None
        if "alembic_version" in tables:
            revision = connection.exec_driver_sql("SELECT * FROM alembic_version").scalar()
        if revision is None and tables <= {"alembic_version"}:
            return None
        if revision is None or costas_class.name not in tables:
            raise DatabaseError(
                f"{self.name} is not a Costas catalogue: it holds other tables, and is left "
                "as it is. Name another database with --db"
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
    """Writers take turns, a transaction at a time, so they can neither duplicate nor deadlock."""

    def __init__(self, engine: Engine, connection: sa.Connection, reporter: Reporter) -> None:
        self._engine, self._connection, self._reporter = engine, connection, reporter

    @contextmanager
    def transaction(self) -> Iterator[sa.Connection]:
        """Wait for the turn, and then commit all or nothing."""
        with self._connection.begin():
            self._engine.lock(self._connection, self._reporter)
            yield self._connection


def _engine_for(text: str) -> Engine:
    if "://" not in text:
        return SQLite(_file(text))
    # The text may hold a password, so no message repeats it.
    try:
        url = sa.make_url(text)
    except (sa.exc.ArgumentError, ValueError):
        url = None
    backend = url and url.get_backend_name()
    if url and backend == "sqlite":
        return SQLite(_file(url.database or ""))
    if url is None or "@" in f"{url.host}{url.database}":
        raise InputError(
            "cannot read the database URL: write postgresql://USER:PASSWORD@HOST:PORT/NAME, "
            "with any @ or / in the password as %40 or %2F"
        )
    if backend not in ("postgres", "postgresql"):
        raise InputError(f"{backend} is not supported: use a SQLite file or a postgresql:// URL")
    return PostgreSQL(url)


def _file(text: str) -> Path:
    if text in ("", ":memory:"):
        raise InputError("the database needs a file name or a URL")
    path = Path(os.path.expanduser(text))
    if os.path.isdir(path):
        raise DatabaseError(f"{path} is a folder: name a file, such as {path / 'catalogue.db'}")
    return path
