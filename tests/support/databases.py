"""Reaching into a catalogue with the engine's plain driver."""

import sqlite3
from collections import defaultdict
from contextlib import closing

import psycopg
from alembic import command
from alembic.config import Config

from catalogue.store.database import Database
from catalogue.store.migrate import migrations_folder
from catalogue.store.schema import metadata


def is_server(db):
    return "://" in db


def connect(db):
    return closing(psycopg.connect(db) if is_server(db) else sqlite3.connect(db, timeout=60))


def execute(db, statement):
    with connect(db) as connection:
        cursor = connection.execute(statement)
        rows = cursor.fetchall() if cursor.description else None
        connection.commit()
    return rows


def downgrade(db, revision):
    with Database(db).writing() as writer, writer.transaction() as connection:
        config = Config(attributes={"connection": connection})
        config.set_main_option("script_location", str(migrations_folder()))
        command.downgrade(config, revision)


def contents(db):
    """Every row of every table."""
    with connect(db) as connection:
        return {name: set(connection.execute(f"SELECT * FROM {name}")) for name in metadata.tables}


def permutations(db, where):
    """By label, from the dots view."""
    found = defaultdict(list)
    query = f"SELECT label, slot, frequency FROM dots WHERE {where} ORDER BY label, slot"
    for label, slot, frequency in execute(db, query):
        found[label].append(frequency)
        assert len(found[label]) == slot
    return {label: tuple(f) for label, f in found.items()}
