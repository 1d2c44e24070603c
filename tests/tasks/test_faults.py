"""Real processes meeting real faults. What is stored in the end must be what a calm run stores."""

import operator
import os
import random
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from functools import partial
from pathlib import Path

import psutil
import pytest

import catalogue
from catalogue.maths.measuring.build_field import build_field
from catalogue.store.database import Database
from catalogue.tasks.rows.storing_fields import store_field
from catalogue.tasks.running.pool import local_pool
from catalogue.tasks.running.process import Worker
from tests.support import postgres
from tests.support.arrays import FT8, SPORADIC, A
from tests.support.databases import contents, execute, is_server
from tests.support.pages import ROOT
from tests.support.recovery import MAX_Q, assert_recovers, stored_fields
from tests.support.running import (
    INTERRUPTED,
    KILLED,
    NEGATIVE_ANSWER,
    REFUSED,
    answer,
    finish,
    interrupt,
    kill,
    start,
    typed,
    wait_for,
    workers_of,
)

pytestmark = pytest.mark.slow


def populating(db, fields=0, jobs=2):
    """A run, once it has stored this many fields."""
    process = start("populate", "--max-q", MAX_Q, "--jobs", jobs, "--db", db)
    wait_for(lambda: stored_fields(db) >= fields)
    return process


def assert_gone(workers):
    def is_gone(worker):
        with suppress(psutil.NoSuchProcess):
            return worker.status() == psutil.STATUS_ZOMBIE
        return True

    assert len(workers) == 2
    wait_for(lambda: all(map(is_gone, workers)))


def test_sigkill_at_seeded_moments(empty, undisturbed):
    chance = random.Random(11)
    for fields in (1, 12):
        process = populating(empty, fields)
        workers = workers_of(process)
        time.sleep(chance.uniform(0, 0.05))
        kill(process)
        finish(process, KILLED)
        assert_gone(workers)
        assert all(check.passed for check in catalogue.verify(sample=0, db=empty))
    assert_recovers(empty, undisturbed)


KILLED_AT_STATEMENT = """
import os, sys, sqlalchemy, catalogue
def count(connection, cursor, statement, *_):
    if sys.argv[2] in statement:
        os.kill(os.getpid(), 9)
sqlalchemy.event.listen(sqlalchemy.Engine, "after_cursor_execute", count)
catalogue.populate(q=[11], db=sys.argv[1])
"""


def test_sigkill_in_the_first_migration_and_in_a_field(empty, undisturbed):
    for statement in ("CREATE INDEX", "INSERT INTO alembic_version", "INSERT INTO order_summary"):
        killed = subprocess.run([sys.executable, "-c", KILLED_AT_STATEMENT, empty, statement])
        assert (killed.returncode, stored_fields(empty)) == (KILLED, 0)
        assert all(check.passed for check in catalogue.verify(db=empty))
    assert_recovers(empty, undisturbed)


def test_ctrl_c(empty, undisturbed):
    process = populating(empty, 4)
    workers = workers_of(process)
    interrupt(process)
    out, err = finish(process, INTERRUPTED)
    assert (out, err.splitlines()[-1]) == (
        "",
        "The command was interrupted. Finished work is kept.",
    )
    assert_gone(workers)
    assert_recovers(empty, undisturbed)


INTERRUPTED_IN_A_FINALIZER = """
import signal, time, weakref, catalogue.__main__, catalogue.cli.app
def run():
    weakref.finalize(set(), signal.raise_signal, signal.SIGINT)
    for _ in range(3000):
        time.sleep(0.01)
catalogue.cli.app.run = run
catalogue.__main__.main()
"""


def test_ctrl_c_in_a_finalizer_is_not_lost():
    process = start("-c", INTERRUPTED_IN_A_FINALIZER, program=[sys.executable])
    assert (
        finish(process, INTERRUPTED)[1] == "The command was interrupted. Finished work is kept.\n"
    )


def test_a_killed_worker_is_replaced(undisturbed):
    process = populating("catalogue.db", 2)
    kill(workers_of(process)[0])
    finish(process)
    assert contents("catalogue.db") == undisturbed


def test_a_workers_pid_is_that_of_the_process_that_works(tmp_path, monkeypatch):
    if os.name == "posix":  # a launcher, as in a virtual environment on Windows
        Path("launcher").write_text(f'#!/bin/sh\n"{sys.executable}" "$@"\nexit\n')
        Path("launcher").chmod(0o755)
        monkeypatch.setattr(sys, "executable", str(tmp_path / "launcher"))
    worker = Worker()
    try:
        assert worker.call(operator.call, os.getpid) == worker.pid
        assert worker.call(partial(os.read, 0), 1) == b""  # libraries find no pipe there
    finally:
        worker.stop()


def test_a_task_that_kills_every_worker_is_given_up():
    with local_pool(2) as mapper, pytest.raises(catalogue.WorkerError, match="died 3 times"):
        list(mapper(os._exit, [1]))


def test_a_full_disk(engine, small_disk, request, undisturbed):
    db = str(small_disk / "c.db")
    if engine == "postgresql":
        (folder := small_disk / "tables").mkdir()
        server = request.getfixturevalue("server")
        server.own(folder)
        server.execute(f"CREATE TABLESPACE small LOCATION '{folder}'")
        db = server.create("TABLESPACE small")
    try:
        catalogue.populate(16, db=db)
        with Database(db).writing() as writer, writer.transaction():
            process = populating(db, jobs=1)
            # The room was enough until now.
            assert "The catalogue needs" in process.stderr.readline()
            (small_disk / "filler").write_bytes(bytes(shutil.disk_usage(small_disk).free - 10**6))
        assert "full" in finish(process, REFUSED)[1]
        (small_disk / "filler").unlink()
        assert_recovers(db, undisturbed)
    finally:
        if is_server(db):
            server.execute(f"DROP DATABASE {db.rpartition('/')[2]} WITH (FORCE)")
            server.execute("DROP TABLESPACE small")


@pytest.mark.usefixtures("server")
def test_a_server_restarted_during_a_load(undisturbed):
    with postgres.Server() as own:
        process = populating(db := own.create(), 7)
        own.control("restart")
        assert "rerun" in finish(process, REFUSED)[1]
        assert_recovers(db, undisturbed)


def test_two_runs_and_an_import_at_once(empty, undisturbed):
    Path("codes").write_text("\n".join(map(typed, (A, FT8, SPORADIC))))
    runs = [start("populate", "--max-q", MAX_Q, "--format=csv", "--db", empty) for _ in range(2)]
    importing = start("import", "codes", "--db", empty)
    added = [int(finish(process)[0].splitlines()[1].split(",")[0]) for process in runs]
    finish(importing)
    assert sum(added) == len(undisturbed["finite_field"])
    assert catalogue.remove_source("codes", db=empty) == 1
    assert contents(empty) == undisturbed


def test_look_ups_answer_in_the_middle_of_a_field(own_db):
    with Database(own_db).writing() as writer, writer.transaction() as connection:
        store_field(connection, build_field(101))
        assert "hop 5" in finish(start("best", 10, "--db", own_db))[0]
        assert answer("best", 100, "--db", own_db, code=NEGATIVE_ANSWER) == []
        assert execute(own_db, "SELECT max(q) FROM fields") == [(79,)]
    assert answer("best", 100, "--db", own_db)[0]["max_hop"] == 50


def test_a_script_needs_no_main_guard_and_no_writable_installation(small_disk):
    """Workers are spawned on every system, and Numba then caches in the user's folder."""
    shutil.copytree(ROOT / "catalogue", small_disk / "catalogue", ignore=lambda *_: ["__pycache__"])
    subprocess.run(["mount", "-o", "remount,ro", small_disk], check=True)
    Path("script.py").write_text("import catalogue\nprint(catalogue.hops(11, jobs=2).fields[-1].q)")
    settings = {"PYTHONPATH": str(small_disk), "XDG_CACHE_HOME": os.path.abspath("cache")}
    out = subprocess.check_output([sys.executable, "script.py"], env=os.environ | settings)
    assert out == b"11\n"
    assert list(Path("cache").rglob("*.nbc"))


@pytest.mark.skipif(os.name != "posix", reason="Windows has neither SIGSTOP, SIGTERM nor SIGHUP")
@pytest.mark.parametrize("stop", [signal.SIGTERM, getattr(signal, "SIGHUP", 1), 9])
def test_a_stopped_export_leaves_nothing_for_long(file_db, stop):
    process = start("export", "-o", "all.json", "--db", file_db)
    (draft,) = wait_for(lambda: [path for path in Path().iterdir() if path.stat().st_size])
    process.send_signal(signal.SIGSTOP)
    catalogue.export("one.txt", limit=1, db=file_db)
    assert draft.exists()  # it is in use
    process.send_signal(stop)
    process.send_signal(signal.SIGCONT)
    finish(process, -9 if stop == 9 else 128 + stop)
    if stop == 9:
        catalogue.export("one.txt", limit=1, db=file_db)
    assert os.listdir() == ["one.txt"]
