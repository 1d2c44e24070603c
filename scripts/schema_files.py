"""Each engine's current schema as plain SQL, collected from the statements of all migrations."""

import io
import re
from argparse import Namespace
from pathlib import Path

from alembic import command
from alembic.config import Config

from catalogue.store.migrate import migrations_folder
from catalogue.store.schema import REVISIONS

# Alembic only takes the dialect from these, and opens neither.
ENGINES = {"sqlite": "sqlite:///unopened.db", "postgresql": "postgresql:///unopened"}

_HEADING = """\
-- Format {revision} on {engine}, written by `scripts/schema` from the migrations, for reading:
-- a catalogue also needs the rows of its constant tables, so make one with `catalogue populate`.
-- schema.md describes each table and view, and the letters by which the views call the tables.
"""
_DEFINITION = re.compile(
    r"(?P<verb>CREATE|ALTER|DROP) (OR REPLACE |UNIQUE )?(?P<kind>TABLE|INDEX|VIEW) (?P<name>\w+)"
)
_CLAUSE = re.compile(r" (?=(?:WHEN|ELSE|AND|OR|WHERE|FROM|ON|ORDER BY|AS \w+,?$)\b)|(?<=',) ")
_WIDTH = 100


def path_of(engine: str) -> Path:
    return Path(__file__).parents[1] / "docs" / f"schema.{engine}.sql"


def _migrating_statements(engine: str) -> list[str]:
    script = io.StringIO()
    config = Config(output_buffer=script, cmd_opts=Namespace(x=[f"db={ENGINES[engine]}"]))
    config.set_main_option("script_location", str(migrations_folder()).replace("%", "%%"))
    command.upgrade(config, "head", sql=True)
    return re.sub(r"(?m)^--.*", "", script.getvalue()).split(";\n")


def _wrapped(line: str) -> str:
    """Break a long line between its clauses."""
    line = line.rstrip().expandtabs(4)
    if "GENERATED" in line:  # on SQLite, SQLAlchemy reads such a column back only from one line
        return line
    margin = " " * (len(line) - len(line.lstrip()) + 4)
    first, *clauses = _CLAUSE.split(line)
    lines = [first]
    for clause in clauses:
        if len(lines[-1]) + len(clause) < _WIDTH or not lines[-1].strip():
            lines[-1] += f" {clause}"
        else:
            lines.append(margin + clause)
    return "\n".join(lines)


def _by_column(line: str) -> list[str]:
    """Break a long line after each column that it names."""
    return re.sub(r"( AS \w+,) ", r"\1\n    ", line).split("\n") if len(line) > _WIDTH else [line]


def schema_of(engine: str) -> str:
    """Return an engine's tables with their indexes, and then its views."""
    kept: dict[str, list[str]] = {}
    for statement in map(str.strip, _migrating_statements(engine)):
        if not (found := _DEFINITION.match(statement)) or found["name"] == "alembic_version":
            continue
        statement = re.sub(r"^CREATE (?:OR REPLACE )?(VIEW \w+ AS)\s+", r"CREATE \1\n", statement)
        lines = (part for line in statement.splitlines() for part in _by_column(line))
        text = "\n".join(map(_wrapped, lines)) + ";\n"
        if found["verb"] == "ALTER":
            kept[found["name"]].append(text)
        elif found["verb"] == "DROP":
            kept[found["name"]] = []  # one that is made again keeps its place
        else:
            kept[found["name"]] = [text]
    statements = [text for own in kept.values() for text in own]
    statements.sort(key=lambda text: text.startswith("CREATE VIEW"))
    return "\n".join([_HEADING.format(revision=REVISIONS[-1], engine=engine), *statements])


if __name__ == "__main__":
    for name in ENGINES:
        path_of(name).write_text(schema_of(name), "utf-8")
