import io
import os
import random

import pytest

import catalogue
from catalogue.files.writing.tabular import write_csv, write_csv_rows
from tests.support.arrays import ALL_ARRAYS
from tests.support.databases import contents
from tests.support.running import answer, refusal, run, start


def test_a_query_in_each_format(db):
    query = "SELECT n, sum(size) AS arrays FROM classes WHERE n = 28 GROUP BY n;"
    assert answer("sql", query, "--db", db) == [{"n": 28, "arrays": ALL_ARRAYS[28]}]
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


@pytest.mark.parametrize(
    ("tables", "whole_view"),
    [
        ("arrays a LEFT JOIN flip_correlations f ON f.label = a.label", "flip_correlations"),
        ("arrays a left outer join (SELECT * FROM permutations) p USING (label)", "permutations"),
        ("classes a LEFT JOIN constructions USING (class_label)", "constructions"),
        ("orders a LEFT JOIN (SELECT n + 0 AS m FROM dots) d ON m = a.n", "dots"),
        ("arrays a JOIN flip_correlations f ON f.label = a.label", None),
        ("arrays a LEFT JOIN flip_correlations f USING (label, n)", None),
        ("arrays a LEFT JOIN classes USING (class_label)", None),
        ("classes a LEFT JOIN sources USING (class_label)", None),
        ("orders a JOIN (SELECT n AS m, max(max_hop) FROM arrays GROUP BY 1) g ON m = a.n", None),
    ],
)
def test_a_whole_view_is_warned_of_before_it_is_built(tables, whole_view, db, engine):
    said = run("sql", f"SELECT 1 FROM {tables} WHERE a.n = 28 LIMIT 0", "--db", db).stderr
    if whole_view and engine == "sqlite":
        assert "plain JOIN" in said
        assert whole_view in said or "(SELECT" in tables
    else:
        assert said == ""


def test_the_warning_comes_at_once_and_its_advice_uses_the_index(file_db):
    endless = "dots a LEFT JOIN dots b ON a.frequency + b.slot = 0"
    process = start("sql", f"SELECT count(*) FROM {endless}", "--db", file_db)
    said = process.stderr.readline()
    process.kill()
    process.communicate()
    subquery = said[said.index("EXISTS") :].rstrip(".\n")
    result = run(
        "sql", f"SELECT count(*) FROM arrays a WHERE n = 28 AND {subquery}", "--db", file_db
    )
    assert (result.stdout.split()[-1], result.stderr) == (str(ALL_ARRAYS[28]), "")
