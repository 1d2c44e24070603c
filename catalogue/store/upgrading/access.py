"""Owners, grants and view options on PostgreSQL.

A table or view that a migration creates belongs to the role that ran it, and no other role can use
it. A replaced view loses its options. The rules here repair both, and never remove a right.
docs/schema.md states them.
"""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import sqlalchemy as sa

from catalogue.store import schema

_MODEL = schema.costas_class.name
# The query also finds roles that may read only the column `label` of the classes. They need the
# table `array_label` too.
_QUERY = """
SELECT relname, CAST(CAST(relowner AS regrole) AS TEXT), coalesce(reloptions, '{}'), ARRAY(
    SELECT ARRAY[
        CASE grantee WHEN 0 THEN 'PUBLIC' ELSE CAST(CAST(grantee AS regrole) AS TEXT) END,
        privilege_type,
        CASE WHEN is_grantable THEN ' WITH GRANT OPTION' ELSE '' END]
    FROM aclexplode(relacl) WHERE grantee <> relowner
), ARRAY(
    SELECT CASE grantee WHEN 0 THEN 'PUBLIC' ELSE CAST(CAST(grantee AS regrole) AS TEXT) END
    FROM pg_attribute, aclexplode(attacl)
    WHERE attrelid = c.oid AND attname = 'label' AND privilege_type = 'SELECT'
)
FROM pg_class c JOIN pg_namespace s ON s.oid = relnamespace
WHERE nspname = current_schema() AND relkind IN ('r', 'v')"""


class Grant(NamedTuple):
    """The parts of a GRANT statement, quoted by the server."""

    role: str
    privilege: str
    option: str = ""


class Access(NamedTuple):
    """Who may do what with one table or view."""

    owner: str
    options: frozenset[str]
    grants: frozenset[Grant]
    label_readers: frozenset[str] = frozenset()


def of_catalogue(connection: sa.Connection) -> dict[str, Access]:
    """The access to each table and view that the catalogue's format has."""
    rows = connection.exec_driver_sql(_QUERY).all()
    if not {"alembic_version", _MODEL} <= {row.relname for row in rows}:
        return {}
    revision = connection.exec_driver_sql("SELECT * FROM alembic_version").scalar() or ""
    return {
        name: Access(owner, _spelled_alike(options), _held(grants), frozenset(readers))
        for name, owner, options, grants, readers in rows
        if name in schema.RELATIONS and schema.RELATIONS[name] <= revision
    }


def _spelled_alike(options: list[str]) -> frozenset[str]:
    """Spell true options alike. The server keeps on, yes, 1 and true as they were typed."""
    return frozenset(re.sub("(?i)=(on|yes|1|true)$", "=true", option) for option in options)


def _held(grants: list[list[str]]) -> frozenset[Grant]:
    """Return the grants. A grant WITH GRANT OPTION also counts as the plain grant."""
    plain = {Grant(role, privilege) for role, privilege, _ in grants}
    return frozenset(plain | set(map(Grant._make, grants)))


def repairs(connection: sa.Connection, before: dict[str, Access] | None = None) -> list[str]:
    """Return SQL that restores each role's rights from `before`, and on new tables too."""
    now = of_catalogue(connection)
    before = now if before is None else before
    if not before:
        return []
    return [
        statement
        for name, actual in now.items()
        if name in before or schema.RELATIONS[name] > schema.REVISIONS[0]
        for statement in _statements(name, actual, _wanted(name, before))
    ]


def _wanted(name: str, before: dict[str, Access]) -> Access:
    if schema.RELATIONS[name] == schema.REVISIONS[0]:
        return before[name]
    owner = before[_MODEL].owner
    if name not in schema.VIEWS:
        old = before.get(name, Access(owner, frozenset(), frozenset()))
        return Access(owner, old.options, old.grants | _grants_of_a_table(name, before))
    views = {other: _mended_view(other, before) for other in schema.VIEWS if other in before}
    if name in views:
        return views[name]._replace(owner=owner)
    options = frozenset.intersection(*(view.options for view in views.values()))
    return Access(owner, options, frozenset.intersection(*(v.grants for v in views.values())))


def _grants_of_a_table(name: str, before: dict[str, Access]) -> set[Grant]:
    """Return the grants that a newer table needs, which are those on the table of classes."""
    model = before[_MODEL]
    grants = {*model.grants, *(Grant(role, "SELECT") for role in model.label_readers)}
    if name == schema.row_tally.name:  # every insert and delete updates this table
        writers = (grant.role for grant in model.grants if grant.privilege in ("INSERT", "DELETE"))
        grants.update(Grant(role, "UPDATE") for role in writers)
    return grants


def _mended_view(name: str, before: dict[str, Access]) -> Access:
    """Return the access that a view should have, with any grants that a migration left out.

    A role that has all the original views and none of the newer ones was left out. A role that has
    only some of the newer views is taken to have got those on purpose.
    """
    first = [view for view, since in schema.VIEWS.items() if since == schema.REVISIONS[0]]
    newer = [before[view] for view in schema.VIEWS if view in before and view not in first]
    served = {grant.role for view in newer for grant in view.grants}
    shared = frozenset.intersection(*(before[view].grants for view in first if view in before))
    owed = {grant for grant in shared if grant.role not in served}
    return before[name]._replace(grants=before[name].grants | owed)


def _statements(name: str, actual: Access, wanted: Access) -> Iterator[str]:
    kind = "VIEW" if name in schema.VIEWS else "TABLE"
    if lost := sorted(wanted.options - actual.options):
        yield f"ALTER {kind} {name} SET ({', '.join(lost)})"
    for role, privilege, option in sorted(wanted.grants - actual.grants):
        if role != wanted.owner:
            yield f"GRANT {privilege} ON {name} TO {role}{option}"
    if actual.owner != wanted.owner:
        yield f"ALTER {kind} {name} OWNER TO {wanted.owner}"


def apply(connection: sa.Connection, statements: list[str]) -> None:
    """Run the statements on the driver.

    SQLAlchemy would misread a % or a colon in a role's name.
    """
    raw: Any = connection.connection.driver_connection
    for statement in statements:
        raw.execute(statement)


def other_owners(connection: sa.Connection) -> list[str]:
    """Return the owners of catalogue tables whose rights the current role does not have."""
    owners = {access.owner for access in of_catalogue(connection).values()}
    query = sa.text("SELECT pg_has_role(CAST(CAST(:owner AS regrole) AS oid), 'USAGE')")
    return sorted(owner for owner in owners if not connection.scalar(query, {"owner": owner}))
