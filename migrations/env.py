"""Alembic's entry point. `catalogue` passes it a connection, and `alembic` runs it directly."""

from alembic import context
from alembic.util import CommandError
from sqlalchemy import Connection

from catalogue.errors import CatalogueError
from catalogue.reporting import LOGGED
from catalogue.store.database import Database
from catalogue.store.schema import metadata
from catalogue.store.upgrading import keeping_what_users_added


def run(connection: Connection) -> None:
    context.configure(connection=connection, target_metadata=metadata, transactional_ddl=True)
    if not is_changing():
        context.run_migrations()
        return
    with keeping_what_users_added(connection, context.config.attributes.get("reporter", LOGGED)):
        context.run_migrations()


def is_changing() -> bool:
    """Tell whether the command moves to a revision. `current` and `check` change nothing."""
    try:
        context.get_revision_argument()
    except KeyError:
        return False
    return True


def run_by_hand(database: Database) -> None:
    if context.is_offline_mode():
        # In the driver's own style of parameters, each % would be doubled.
        options = {"paramstyle": "named"}
        context.configure(url=database.url, literal_binds=True, dialect_opts=options)
        with context.begin_transaction():
            context.run_migrations()
    elif is_changing() and (database.exists() or context.get_revision_argument()):
        with database.writing(migrate=False) as writer, writer.transaction() as connection:
            run(connection)
            if context.get_context().get_current_revision() is None:
                connection.exec_driver_sql("DROP TABLE alembic_version")
    else:
        with database.reading() as connection:
            run(connection)


if connection := context.config.attributes.get("connection"):
    run(connection)
else:
    try:
        run_by_hand(Database(context.get_x_argument(as_dictionary=True).get("db")))
    except CatalogueError as error:
        raise CommandError(str(error)) from None
