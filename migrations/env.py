"""Alembic's entry point, for `catalogue` (which hands over a connection) and for `alembic`."""

from alembic import context
from alembic.util import CommandError
from sqlalchemy import Connection

from catalogue.errors import CatalogueError
from catalogue.store.database import Database
from catalogue.store.schema import metadata


def run(connection: Connection) -> None:
    context.configure(connection=connection, target_metadata=metadata, transactional_ddl=True)
    context.run_migrations()


if connection := context.config.attributes.get("connection"):
    run(connection)
else:
    try:
        database = Database(context.get_x_argument(as_dictionary=True).get("db"))
        if context.is_offline_mode():
            context.configure(url=database.url, literal_binds=True)
            with context.begin_transaction():
                context.run_migrations()
        else:
            with database.writing(migrate=False) as writer, writer.transaction() as connection:
                run(connection)
    except CatalogueError as error:
        raise CommandError(str(error)) from error
