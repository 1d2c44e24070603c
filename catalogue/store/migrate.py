"""Running Alembic from inside the package."""

from pathlib import Path

from alembic import command
from alembic.config import Config
from sqlalchemy import Connection

from catalogue.reporting import Reporter


def migrations_folder() -> Path:
    """Return the folder of migrations. A wheel has it inside the package, and a clone beside it."""
    package = Path(__file__).parents[1]
    inside = package / "migrations"
    return inside if inside.is_dir() else package.parent / "migrations"


def upgrade(connection: Connection, reporter: Reporter) -> None:
    """Bring the schema up to date within the caller's transaction."""

    def progress(done: int, total: int) -> None:
        if total:
            reporter.progress("Migrating", done, total)

    config = Config(
        attributes={"connection": connection, "progress": progress, "reporter": reporter}
    )
    config.set_main_option("script_location", str(migrations_folder()).replace("%", "%%"))
    command.upgrade(config, "head")
