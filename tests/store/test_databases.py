"""Naming a database, and databases that cannot be used."""

import os
import shutil
import sqlite3
import subprocess
import sys
from pathlib import Path

import pytest

import catalogue
from tests.support.arrays import A_LABEL
from tests.support.databases import connect, execute
from tests.support.pages import ROOT
from tests.support.postgres import free_port
from tests.support.running import answer, finish, refusal, run, start

LOOK_UPS = ["best 10", "list", f"show {A_LABEL}", "stats", "sql SELECT(1)", "export"]
LOOK_UPS += ["verify", "family 10 --users 2", "sources", "remove-source x", "migrate"]
EVERY_USE = [*LOOK_UPS, "populate --q 11", "import -"]


@pytest.mark.parametrize("command", LOOK_UPS)
def test_a_look_up_creates_no_file(command):
    assert "catalogue populate" in refusal(*command.split())
    assert os.listdir() == []


@pytest.mark.parametrize("table", ["sqliteusers", "alembic_version"])
def test_a_foreign_database_is_left_alone(empty, table):
    execute(empty, f"CREATE TABLE {table} (id INTEGER)")
    for command in EVERY_USE:
        assert "not a Costas catalogue" in refusal(*command.split(), "--db", empty, input="1 2")


def test_a_newer_database_is_left_alone(own_db):
    execute(own_db, "UPDATE alembic_version SET version_num = '9999'")
    for command in EVERY_USE:
        assert "newer release" in refusal(*command.split(), "--db", own_db, input="1 2")


@pytest.mark.slow
@pytest.mark.parametrize("damage", ["text", "cut", "end", "last byte", "overwritten"])
def test_a_corrupt_file_is_left_alone(file_db, damage):
    whole = Path(file_db).read_bytes()
    data = {
        "text": b"1 2 4 3\n" * 100,
        "cut": whole[: len(whole) // 2],
        "end": whole[:-4000],
        "last byte": whole[:-1],
        "overwritten": whole[:200] + b"\xff" * (len(whole) - 200),
    }[damage]
    Path("catalogue.db").write_bytes(data)
    for command in EVERY_USE:
        message = refusal(*command.split(), input="1 2")
        assert ("not a SQLite database" if damage == "text" else "corrupt") in message
    assert (Path("catalogue.db").read_bytes(), os.listdir()) == (data, ["catalogue.db"])


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("postgresql://me:hunter2@127.0.0.1:{port}/c", "no connection"),
        ("postgres://me@127.0.0.1:{port}/c?password=hunter2", "no connection"),
        ("postgresql://me:x@hunter2@127.0.0.1:{port}/c", "%40"),
        ("postgresql://me:hunter2@127.0.0.1:port/c", "cannot be read"),
        ("mysql://me:hunter2@127.0.0.1:{port}/c", "mysql is not supported"),
    ],
)
def test_a_bad_server_is_named_without_its_password(url, cause):
    for command in ("best 10", "populate --q 11"):
        message = refusal(*command.split(), "--db", url.format(port=free_port()))
        assert cause in message
        assert "hunter2" not in message


def test_ways_to_name_a_database(file_db, server_db, monkeypatch):
    odd = shutil.copy(file_db, "it's a ?#%20 name.db")
    names = [odd, f"sqlite:///{file_db}", server_db.replace("postgresql", "postgres")]
    for name in (*names, server_db.replace("postgresql", "postgresql+psycopg")):
        assert answer("stats", "--db", name)[0]["max_q"] == 79
    monkeypatch.setenv("CATALOGUE_DB", file_db)
    assert answer("stats")[0]["max_q"] == 79


def test_a_finished_file_answers_from_a_read_only_disk(small_disk):
    run("populate", "--max-q", 16)
    copy = shutil.copy("catalogue.db", small_disk)
    subprocess.run(["mount", "-o", "remount,ro", small_disk], check=True)
    assert "hop 5" in finish(start("best", 10, "--db", copy))[0]
    assert execute(copy, "SELECT count(*) FROM fields") == [(10,)]
    assert "read-only" in refusal("populate", "--q", 17, "--db", copy)


def test_a_link_finds_the_log_beside_its_target(small_disk):
    catalogue.populate(q=[11])
    with connect("catalogue.db") as writer:
        writer.execute("PRAGMA journal_mode = WAL")
        writer.execute("UPDATE finite_field SET polynomial = 'new'")
        writer.commit()
        for name in ("catalogue.db", "catalogue.db-wal"):
            shutil.copy(name, small_disk)
    subprocess.run(["mount", "-o", "remount,ro", small_disk], check=True)
    Path("link.db").symlink_to(small_disk / "catalogue.db")
    assert "in a log beside it" in refusal("stats", "--db", "link.db")


AS_ANOTHER_USER = """
import os, sys, catalogue
catalogue.stats(db="catalogue.db")
os.seteuid(65534)
print(catalogue.stats(db=sys.argv[1]).totals.fields)
"""


def test_another_users_look_up_leaves_nothing(small_disk):
    catalogue.populate(q=[11])
    execute(copy := shutil.copy("catalogue.db", small_disk), "PRAGMA journal_mode = WAL")
    assert subprocess.check_output([sys.executable, "-c", AS_ANOTHER_USER, copy]) == b"1\n"
    assert os.listdir(small_disk) == ["catalogue.db"]
    with connect(copy) as writer:
        writer.execute("INSERT INTO finite_field VALUES (2, 2, 1, 'x+1', 0, 0)")
        writer.commit()
        assert subprocess.check_output([sys.executable, "-c", AS_ANOTHER_USER, copy]) == b"2\n"


def test_causes_are_named_rightly(own_db, monkeypatch):
    assert "too long" in refusal("populate", "--q", 11, "--db", "x" * 300)
    execute(own_db, f"DROP TABLE order_summary {'CASCADE' if '://' in own_db else ''}")
    assert "says: " in refusal("stats", "--db", own_db)
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 31, 1))
    assert "3.35 or later" in refusal("stats")


def test_alembic_creates_nothing_by_looking(tmp_path):
    command = [sys.executable, "-m", "alembic", "-x", f"db={tmp_path}/c.db", "current"]
    assert b"no catalogue" in subprocess.run(command, cwd=ROOT, capture_output=True).stdout
    assert os.listdir() == []
    catalogue.populate(q=[2], db="c.db")
    assert b"(head)" in subprocess.check_output(command, cwd=ROOT)
