import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

import catalogue
from catalogue.store.database import Database
from catalogue.store.migrate import migrations_folder
from catalogue.store.schema import REVISIONS, VIEWS, metadata
from scripts import schema_files
from tests.support.databases import connect, is_server
from tests.support.pages import ROOT

RELEASED_WITH_BORROWED_PARTS = ("0002", "0003", "0004")


def described(connection):
    inspector = sa.inspect(connection)
    kinds = ("check_constraints", "unique_constraints", "foreign_keys", "pk_constraint")
    return {
        table: [
            *(getattr(inspector, f"get_{kind}")(table) for kind in kinds),
            [(c["name"], str(c["type"]), c["nullable"], c.get("computed")) for c in columns],
            [
                (i["name"], i["column_names"], [*map(str, i.get("dialect_options", {}).values())])
                for i in inspector.get_indexes(table)
            ],
        ]
        for table in metadata.tables
        for columns in [inspector.get_columns(table)]
    }


def test_models_and_migrations_agree(db, empty):
    with Database(db).reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []
        migrated = described(connection)
        assert set(sa.inspect(connection).get_view_names()) == set(VIEWS)
    # Alembic's comparison leaves out checks and the conditions of indexes.
    with Database(empty).writing(migrate=False) as writer, writer.transaction() as connection:
        metadata.create_all(connection)
        assert described(connection) == migrated


def in_words(connection):
    """The tables and the views, whatever their spacing."""
    inspector = sa.inspect(connection)
    return repr(described(connection)).replace("\\n", " ").split(), {
        name: inspector.get_view_definition(name).split() for name in inspector.get_view_names()
    }


def test_the_sql_file_is_the_migrated_schema(engine, db, empty):
    text = schema_files.path_of(engine).read_text("utf-8")
    assert text == schema_files.schema_of(engine), "run scripts/schema"
    with connect(empty) as raw:
        (raw.execute if is_server(empty) else raw.executescript)(text)
        raw.commit()
    with Database(db).reading() as migrated, Database(empty).engine.reader() as from_file:
        assert in_words(from_file) == in_words(migrated)


def test_a_new_migration_holds_its_sql_whole():
    for script in ScriptDirectory(str(migrations_folder())).walk_revisions():
        borrows = re.search(r"get_revision|(import|from) catalogue", Path(script.path).read_text())
        assert script.revision in RELEASED_WITH_BORROWED_PARTS or not borrows, script.path


def test_the_list_of_revisions_is_alembics():
    scripts = ScriptDirectory(str(migrations_folder())).walk_revisions()
    assert tuple(script.revision for script in scripts)[::-1] == REVISIONS


@pytest.mark.slow
def test_alembic_runs_from_the_checkout(empty):
    for step in ("upgrade head", "downgrade base", "upgrade head"):
        command = [sys.executable, "-m", "alembic", *step.split()]
        subprocess.run(command, cwd=ROOT, env=os.environ | {"CATALOGUE_DB": empty}, check=True)
    assert catalogue.stats(db=empty).totals.fields == 0
    assert catalogue.populate(q=[11], db=empty).fields == 1


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE costas_class SET q = 6 WHERE n = 10",
        "UPDATE costas_class SET method = 'guess' WHERE n = 10",
        "UPDATE costas_class SET q = NULL WHERE n = 10",
        "UPDATE costas_class SET hop = -1 WHERE n = 10",
        "UPDATE field_power SET element = 1 WHERE q = 11",
        "INSERT INTO class_source VALUES ('paper', 'C1-none')",
        "DELETE FROM finite_field WHERE q = 11",
    ],
)
def test_constraints_hold(own_db, statement):
    with (
        Database(own_db).writing() as writer,
        pytest.raises(sa.exc.IntegrityError),
        writer.transaction() as connection,
    ):
        connection.exec_driver_sql(statement)
