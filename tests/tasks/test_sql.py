import io
import os
import random

import pytest

import catalogue
from catalogue.files.writing.tabular import write_csv, write_csv_rows
from tests.support.databases import contents
from tests.support.running import answer, refusal, run


def test_a_query_in_each_format(db):
    query = "SELECT n, sum(size) AS arrays FROM classes WHERE n = 28 GROUP BY n;"
    assert answer("sql", query, "--db", db) == [{"n": 28, "arrays": 712}]
    assert run("sql", query, "--db", db, "--format", "csv").stdout == "n,arrays\n28,712\n"
    assert run("sql", query, "--db", db).stdout.split()[-2:] == ["28", "712"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_standard_input(db, encoding):
    query = "-- a remark\r\nSELECT q FROM fields WHERE polynomial LIKE 'x^6%';\r\n"
    assert answer("sql", "--db", db, input=query.encode(encoding)) == [{"q": 64}]


def test_text_stays_text(db):
    query = "SELECT '[red]:a %s ?' AS \"[b]\", '=1+1' AS x, -1 AS x"
    assert answer("sql", query, "--db", db) == [{"[b]": "[red]:a %s ?", "x": "=1+1", "x_2": -1}]
    assert "[red]:a %s ?" in run("sql", query, "--db", db).stdout
    assert ",'=1+1,-1" in run("sql", query, "--db", db, "--format", "csv").stdout


def test_nothing_can_be_written(own_db, tmp_path):
    before, files = contents(own_db), os.listdir()
    for statement in (
        "DELETE FROM order_summary",
        "DROP VIEW dots",
        "CREATE TABLE mine (x INTEGER)",
        "SELECT 1; DELETE FROM order_summary",
        "COMMIT; DELETE FROM order_summary",
        "SELECT 1; COMMIT; DELETE FROM order_summary",
        "EXPLAIN SELECT 1; COMMIT; DELETE FROM order_summary",
        "EXPLAIN ANALYZE DELETE FROM order_summary",
        "WITH gone AS (DELETE FROM order_summary RETURNING n) SELECT * FROM gone",
        "SELECT 1 AS x INTO mine",
        "PRAGMA query_only = OFF",
        "PRAGMA journal_mode = WAL",
        f"ATTACH '{tmp_path}/other.db' AS other",
        f"VACUUM INTO '{tmp_path}/other.db'",
    ):
        assert "the query failed" in refusal("sql", statement, "--db", own_db)
    assert (contents(own_db), os.listdir()) == (before, files)


def test_mistakes_are_named(db):
    assert "nonsense" in refusal("sql", "SELECT nonsense FROM fields", "--db", db)
    assert "not text" in refusal("sql", "SELECT '\udcff'", "--db", db)
    assert "no query" in refusal("sql", " ", "--db", db)


def test_an_endless_result_streams(db):
    endless = "WITH RECURSIVE c (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM c) SELECT i FROM c"
    with catalogue.query(endless, db=db) as result:
        assert next(iter(result)) == {"i": 1}


def test_fast_csv_equals_the_plain_one():
    chance = random.Random(3)
    common = [7, -7, 2.5, "C10-a-1", "W1exp"]
    rare = [
        None,
        "",
        True,
        b"\0",
        [1, 2],
        ["=x"],
        "None",
        "=1",
        "-x",
        "a,b",
        'a"',
        "a\nb",
        "\r",
        "%s",
    ]
    for _ in range(500):
        columns, values = list("abc"[: chance.randint(1, 3)]), common * 3 + chance.sample(rare, 1)
        rows = [tuple(chance.choices(values, k=len(columns))) for _ in range(chance.randrange(9))]
        write_csv_rows(fast := io.StringIO(), columns, rows)
        write_csv(
            slow := io.StringIO(), columns, [dict(zip(columns, r, strict=True)) for r in rows]
        )
        assert fast.getvalue() == slow.getvalue()
