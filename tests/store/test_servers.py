"""PostgreSQL as people run it."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import catalogue
from tests.support import postgres
from tests.support.arrays import SPORADIC
from tests.support.databases import contents, execute
from tests.support.pages import ROOT
from tests.support.running import answer, refusal, run, typed


def tables_in(db, schema):
    return execute(db, f"SELECT count(*) FROM pg_tables WHERE schemaname = '{schema}'")[0][0]


def test_a_catalogue_further_along_the_search_path_is_found(server):
    catalogue.populate(q=[11], db=(db := server.create()))
    execute(db, "CREATE SCHEMA tester; CREATE TABLE tester.fields (mine INTEGER)")
    assert catalogue.populate(q=[13], db=db).fields == 2
    assert answer("sql", "SELECT max(q) AS q FROM fields", "--db", db) == [{"q": 13}]
    assert tables_in(db, "tester") == 1


def test_anothers_version_table_is_left_alone(server):
    execute(db := server.create(), "CREATE TABLE alembic_version (version_num TEXT)")
    assert "not a Costas catalogue" in refusal("populate", "--q", 11, "--db", db)
    execute(db, "CREATE SCHEMA tester")
    run("populate", "--q", 11, "--db", db)
    run("verify", "--sample", 3, "--db", db)
    assert (tables_in(db, "public"), execute(db, "TABLE public.alembic_version")) == (1, [])


def test_explain_runs_only_queries(server_db):
    for statement in (
        "CREATE TABLE t AS SELECT 1",
        "SELECT 1 INTO t",
        "CREATE MATERIALIZED VIEW t AS SELECT 1",
    ):
        for explain in (
            "EXPLAIN ANALYZE",
            "/**/ explain (analyze, verbose)",
            "EXPLAIN /**/ ANALYSE",
        ):
            assert "read-only" in refusal("sql", f"{explain} {statement}", "--db", server_db)
    for query in (
        "EXPLAIN ANALYZE SELECT 1",
        "EXPLAIN (FORMAT JSON) TABLE fields;",
        "EXPLAIN (SELECT 1)",
    ):
        assert "QUERY PLAN" in answer("sql", query, "--db", server_db)[0]
    assert "failed" in refusal("sql", "SHOW jit; COMMIT; CREATE TABLE t ()", "--db", server_db)


def test_pgbouncer_in_transaction_mode(server):
    if postgres.pgbouncer() is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("PgBouncer is not installed")
    Path("codes").write_text(typed(SPORADIC))
    with server.pooled() as port:
        db = server.create().replace(str(server.port), str(port))
        for command in (
            "populate --max-q 13",
            "populate --max-q 23",
            "import codes",
            "verify --sample 9",
            "best 10",
            "list --limit 0",
            "remove-source codes",
        ):
            run(*command.split(), "--db", db)
        for _ in range(2):
            run("sql", "EXPLAIN SELECT 1", "--db", db)


@pytest.mark.parametrize("encoding", ["SQL_ASCII", "LATIN1"])
def test_other_encodings(server, encoding):
    db = server.create(f"ENCODING '{encoding}' TEMPLATE template0")
    Path("codes").write_text(typed(SPORADIC))
    run("import", "codes", "--source", "bâbord", "--db", db)
    assert answer("sources", "--db", db)[0]["source"] == "bâbord"
    if encoding == "LATIN1":
        assert "encoding" in refusal("import", "codes", "--source", "声呐", "--db", db)
        assert "encoding" in refusal("sql", "SELECT '声呐'", "--db", db)
    run("verify", "--db", db)


def test_the_offline_script_builds_the_same(server):
    db, twin = server.create(), server.create()
    command = [sys.executable, "-m", "alembic", "-x", f"db={db}", "upgrade", "head", "--sql"]
    execute(db, subprocess.check_output(command, cwd=ROOT, text=True))
    for location in (db, twin):
        catalogue.populate(q=[11], db=location)
    assert contents(db) == contents(twin)
    assert execute(db, "SELECT * FROM permutations ORDER BY 1") == execute(
        twin, "SELECT * FROM permutations ORDER BY 1"
    )


def test_an_unknown_cause_gets_no_advice(server_db):
    impatient = f"{server_db}?options=-c%20statement_timeout%3D300"
    message = refusal("sql", "SELECT pg_sleep(20)", "--db", impatient)
    assert message.endswith("says: canceling statement due to statement timeout.\n")
    assert "server runs" not in refusal("stats", "--db", f"{server_db}_absent")


def test_json_has_no_nan(server_db):
    query = "SELECT ARRAY[ARRAY['NaN'::float8, 1]] AS x"
    assert answer("sql", query, "--db", server_db) == [{"x": [["nan", 1]]}]
