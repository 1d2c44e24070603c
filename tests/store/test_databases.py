"""Naming a database, and databases that cannot be used."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.support.databases import execute
from tests.support.postgres import free_port
from tests.support.running import answer, finish, refusal, run, start

LOOK_UPS = ["best 10", "list", "show C10-af1mhxc89q5h-0", "stats", "sql SELECT(1)", "export"]
LOOK_UPS += ["verify", "family 10 --users 2", "sources", "remove-source x", "migrate"]
EVERY_USE = [*LOOK_UPS, "populate --q 11", "import -"]


@pytest.mark.parametrize("command", LOOK_UPS)
def test_a_look_up_creates_no_file(command):
    assert "catalogue populate" in refusal(*command.split())
    assert os.listdir() == []


def test_a_foreign_database_is_left_alone(empty):
    execute(empty, "CREATE TABLE invoices (id INTEGER)")
    for command in EVERY_USE:
        assert "not a Costas catalogue" in refusal(*command.split(), "--db", empty, input="1 2")


def test_a_newer_database_is_left_alone(own_db):
    execute(own_db, "UPDATE alembic_version SET version_num = '9999'")
    for command in EVERY_USE:
        assert "newer release" in refusal(*command.split(), "--db", own_db, input="1 2")


@pytest.mark.parametrize("damage", ["text", "cut", "overwritten"])
def test_a_corrupt_file_is_left_alone(file_db, damage):
    whole = Path(file_db).read_bytes()
    data = {
        "text": b"1 2 4 3\n" * 100,
        "cut": whole[: len(whole) // 2],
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
        ("postgresql://me:hunter2@127.0.0.1:port/c", "cannot read"),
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
