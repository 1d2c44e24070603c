"""What PostgreSQL's roles may do before and after a migration."""

import itertools
from pathlib import Path
from urllib.parse import quote

import psycopg
import pytest

import catalogue
from catalogue.store.schema import RELATIONS, REVISIONS, VIEWS
from tests.support.arrays import SPORADIC
from tests.support.databases import downgrade, execute
from tests.support.pages import blocks
from tests.support.running import refusal, run, typed

FIRST_VIEWS = ", ".join(name for name, since in VIEWS.items() if since == "0001")
NEWER = [name for name, since in RELATIONS.items() if since > "0001"]
LOOK_UPS = ["best 10", "stats", "sources", "verify --sample 2", "migrate"]
NUMBERS = itertools.count()


class Site:
    """A catalogue that belongs to `ordinary`, on a server whose superuser is `tester`."""

    def __init__(self, server, revision):
        self.server, self.owner = server, server.create(role="ordinary")
        self.superuser = self.owner.replace("ordinary", "tester")
        catalogue.populate(q=[11], db=self.owner)
        downgrade(self.owner, revision)
        Path("codes").write_text(typed(SPORADIC))

    def role(self, *grants):
        """The URL of a new role, whose name is no plain word."""
        name = f"Role {next(NUMBERS)}%s:x"
        self.server.execute(f'CREATE ROLE "{name}" LOGIN')
        for grant in grants:
            execute(self.owner, grant.format(f'"{name}"'))
        return self.owner.replace("ordinary", quote(name))

    def reader(self):
        _, *grants = blocks("docs/schema.md", "psql")[0].replace("reader", "{}").splitlines()
        return self.role(*grants)

    def lock_out(self):
        """As the second release left a catalogue that a superuser migrated."""
        for name in NEWER:
            query = "SELECT grantee::regrole::text FROM pg_class, aclexplode(relacl)"
            query += f" WHERE relname = '{name}'"
            for (role,) in set(execute(self.superuser, query)) - {("ordinary",)}:
                execute(self.superuser, f"REVOKE ALL ON {name} FROM {role}")
            execute(self.superuser, f"ALTER TABLE {name} OWNER TO tester")


def readable(db):
    def may_read(name):
        try:
            return execute(db, f"SELECT * FROM {name} LIMIT 1") is not None
        except psycopg.errors.InsufficientPrivilege:
            return False

    return set(filter(may_read, RELATIONS))


@pytest.mark.parametrize("migrator", ["owner", "superuser"])
def test_each_role_can_do_what_it_could(server, migrator):
    site = Site(server, "0001")
    reader, of_views = site.reader(), site.role(f"GRANT SELECT ON {FIRST_VIEWS} TO {{}}")
    of_one, nobody = site.role("GRANT SELECT ON arrays TO {}"), site.role()
    writer = site.role("GRANT SELECT, INSERT, DELETE ON ALL TABLES IN SCHEMA public TO {}")
    assert "belong to ordinary" in refusal("migrate", "--db", reader)
    run("migrate", "--db", getattr(site, migrator))
    assert readable(reader) == readable(site.owner) == set(RELATIONS)
    assert (readable(of_views), readable(of_one), readable(nobody)) == (
        set(VIEWS),
        {"arrays"},
        set(),
    )
    run("import", "codes", "--db", writer)
    run("populate", "--q", 13, "--db", site.owner)
    for command in LOOK_UPS:
        run(*command.split(), "--db", reader)
    assert "permission denied" in refusal("remove-source", "codes", "--db", reader)


def test_views_keep_their_options(server):
    site = Site(server, "0001")
    for name in FIRST_VIEWS.split(", "):
        execute(site.owner, f"ALTER VIEW {name} SET (security_invoker = true)")
    execute(site.owner, "ALTER VIEW dots SET (security_barrier = true, security_invoker = on)")
    reader = site.reader()
    run("migrate", "--db", site.superuser)
    query = f"SELECT relname, reloptions FROM pg_class WHERE relname IN {tuple(VIEWS)}"
    options = {name: set(found) for name, found in execute(site.owner, query)}
    assert options.pop("dots") == {"security_invoker=true", "security_barrier=true"}
    assert list(options.values()) == [{"security_invoker=true"}] * (len(VIEWS) - 1)
    assert readable(reader) == set(RELATIONS)


@pytest.mark.parametrize("revision", ["0004", REVISIONS[-1]])
def test_migrate_repairs_a_lock_out(server, revision):
    site = Site(server, revision)
    reader = site.reader()
    site.lock_out()
    for db in (reader, site.owner):
        assert "`catalogue migrate`" in refusal("best", 10, "--db", db)
    assert "belong to tester" in refusal("migrate", "--db", site.owner)
    assert "nothing" not in run("migrate", "--db", site.superuser).stdout
    assert readable(reader) == readable(site.owner) == set(RELATIONS)
    assert "nothing to do" in run("migrate", "--db", site.owner).stdout


def test_a_view_that_was_withheld_stays_so(server):
    site = Site(server, "0004")
    reader = site.role(
        "GRANT SELECT ON ALL TABLES IN SCHEMA public TO {}", "REVOKE ALL ON permutations FROM {}"
    )
    run("migrate", "--db", site.owner)
    assert set(RELATIONS) - readable(reader) == {"permutations"}


def test_a_role_that_may_not_migrate_still_writes(server):
    site = Site(server, "0004")
    writer = site.role("GRANT ALL ON ALL TABLES IN SCHEMA public TO {}")
    for command in ("import codes", "search 5", "populate --q 7", "remove-source codes"):
        run(*command.split(), "--db", writer)
    assert catalogue.migrate(db=site.owner).from_format == "0004"
    run("verify", "--sample", 2, "--db", writer)
