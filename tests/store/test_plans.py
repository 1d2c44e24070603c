"""No look-up may read the whole of a table that grows with Q."""

import re
from itertools import product

import pytest
import sqlalchemy as sa

import catalogue
from tests.support.arrays import A_CLASS
from tests.support.databases import connect, execute, is_server
from tests.support.pages import narrow_queries
from tests.support.running import run

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def large(request, tmp_path_factory):
    """Large enough that PostgreSQL's planner takes an index for its own reasons."""
    location = str(tmp_path_factory.mktemp("plans") / "c.db")
    if request.param == "postgresql":
        location = request.getfixturevalue("server").create()
    catalogue.populate(220, jobs=1, db=location)
    return location


def full_scans(db, statement, parameters=()):
    with connect(db) as connection:
        if is_server(db):
            plan = connection.execute(f"EXPLAIN {statement}", parameters or None)
            steps = re.split(r"->", "\n".join(row[0] for row in plan))
            whole = (
                r"Scan.* on (costas_class|field_power|array_label)\b(?!(?s:.*)(Index|Recheck) Cond)"
            )
        else:
            steps = [
                row[3] for row in connection.execute(f"EXPLAIN QUERY PLAN {statement}", parameters)
            ]
            whole = r"^SCAN (costas_class|field_power|c|e|x|y)\b(?!.*INDEX class_by_rare)|AUTOMATIC"
    return [step for step in steps if re.search(whole, step) and "class_by_rare" not in step]


def test_a_full_scan_is_recognised(large):
    assert full_scans(large, "SELECT * FROM arrays WHERE max_hop = 5")


def test_filters_on_the_views(large):
    for view in ("classes", "arrays", "constructions", "flip_correlations", "dots"):
        conditions = ["n = 70", "n BETWEEN 60 AND 62", f"class_label = '{A_CLASS}'"]
        if view not in ("flip_correlations", "dots"):
            conditions.append("q = 71")
        for condition in conditions:
            assert not full_scans(large, f"SELECT * FROM {view} WHERE {condition}"), (
                view,
                condition,
            )


KEYS = [(view, "label") for view in ("arrays", "array_metrics", "permutations", "dots")]
KEYS += [("flip_correlations", "label"), ("flip_correlations", "other_label")]
LABEL = f"'{A_CLASS}-3'"


@pytest.mark.parametrize(("view", "key"), KEYS)
def test_a_label_is_a_key(large, view, key):
    wanted = [f"= {LABEL}", f"IN ({LABEL}, 'x')", "IN (SELECT label FROM arrays WHERE n = 29)"]
    queries = [f"SELECT * FROM {view} WHERE {key} {condition}" for condition in wanted]
    for (other, other_key), side, shown in product(KEYS, "ab", ("*", "count(*)")):
        joined = f"SELECT {shown} FROM {view} a JOIN {other} b ON a.{key} = b.{other_key}"
        queries += [f"{joined} WHERE {side}.{test}" for test in ("n = 29", f"label = {LABEL}")]
    assert [query for query in queries if full_scans(large, query)] == []
    assert execute(large, queries[0])


def test_the_cookbook(large):
    for query in narrow_queries():
        assert not full_scans(large, query), query
        assert execute(large, query)


@pytest.mark.parametrize(
    "command",
    [
        "best 70",
        "best 210 --method W1log --limit 5",
        f"show {A_CLASS}-3",
        "stats",
        "list",
        "list --order 60-70 --max-hop 40 --sort hop",
        "list --q 71 --relation transpose --max-peak 5 --classes",
        "list --method Lempel --order 125",
        "list --method Rickard-Golomb --order 20-40",
    ],
)
def test_commands(large, command):
    statements = []

    def record(connection, cursor, statement, parameters, *_):
        if re.search("costas_class|field_power", statement):
            statements.append((statement, parameters))

    sa.event.listen(sa.Engine, "before_cursor_execute", record)
    try:
        run(*command.split(), "--db", large)
    finally:
        sa.event.remove(sa.Engine, "before_cursor_execute", record)
    assert statements
    for statement, parameters in statements:
        assert not full_scans(large, statement, parameters), statement
