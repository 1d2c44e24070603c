"""Finding users' own tables and views that have a name which a newer format needs."""

import sqlalchemy as sa

from catalogue.errors import DatabaseError
from catalogue.store import schema

_QUERIES = {
    "sqlite": "SELECT lower(name), type FROM sqlite_master WHERE type <> 'trigger'",
    "postgresql": """
        SELECT relname, CASE relkind WHEN 'v' THEN 'view' WHEN 'm' THEN 'materialized view'
            WHEN 'i' THEN 'index' ELSE 'table' END
        FROM pg_class JOIN pg_namespace s ON s.oid = relnamespace
        WHERE nspname = current_schema()""",
}


def check_names_are_free(connection: sa.Connection, revision: str) -> None:
    """Refuse to migrate from `revision` if a needed name is taken, and say how to free it."""
    needed = {name for name, since in schema.RELATIONS.items() if since > revision}
    for name, kind in connection.exec_driver_sql(_QUERIES[connection.dialect.name]).all():
        if name in needed:
            remedy = f"Rename it with ALTER {kind.upper()} {name} RENAME TO my_{name}"
            if connection.dialect.name == "sqlite" and kind != "table":
                remedy = f"Create it under another name, then DROP {kind.upper()} {name}"
            raise DatabaseError(
                f"your own {kind} {name} already exists, and the new format needs that name. "
                f"{remedy}; and rerun. The catalogue is unchanged, and still answers"
            )
