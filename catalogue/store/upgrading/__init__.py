"""Keeping users' grants, triggers and indexes through a migration."""

from collections.abc import Iterator
from contextlib import contextmanager

import sqlalchemy as sa

from catalogue.reporting import Reporter
from catalogue.store.upgrading import access, triggers


@contextmanager
def keeping_what_users_added(connection: sa.Connection, reporter: Reporter) -> Iterator[None]:
    """Wrap a migration, inside its transaction, and restore what it drops of users' additions."""
    if connection.dialect.name == "sqlite":
        definitions = triggers.definitions(connection)
        yield
        triggers.restore(connection, definitions, reporter)
    else:
        before = access.of_catalogue(connection)
        yield
        access.apply(connection, access.repairs(connection, before))
