"""Catalogues that older releases wrote."""

import gzip
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import catalogue
from catalogue.store.schema import REVISIONS
from tests.support.arrays import A_LABEL, ALL_ARRAYS, SPORADIC
from tests.support.databases import contents, downgrade, execute, is_server
from tests.support.running import (
    KILLED,
    NEGATIVE_ANSWER,
    answer,
    finish,
    refusal,
    run,
    shared,
    start,
    typed,
)

pytestmark = pytest.mark.slow

RELEASED_VIEWS = "fields orders classes arrays constructions flip_correlations dots sources"
LOOK_UPS = ["best 8", "list --order 8 --limit 3", f"show {A_LABEL}", "stats", "sources"]
LOOK_UPS += ["verify --sample 5", "family 8 --users 3", 'sql SELECT(q)FROM"fields"']
LOOK_UPS += ["export --order 9", f"identify {A_LABEL}", "populate --max-q 40 --dry-run"]


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def first_format(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("old")
    db = str(folder / "c.db")
    if request.param == "postgresql":
        db = request.getfixturevalue("server").create()
    catalogue.populate(16, db=db)
    (folder / "codes").write_text(typed(SPORADIC))
    catalogue.import_files(folder / "codes", db=db)
    expected = contents(db)
    downgrade(db, "0001")
    return db, expected


@pytest.fixture
def old(first_format, copy_of):
    """A catalogue of format 0001 on each engine, and what it must hold once migrated."""
    db, expected = first_format
    Path("codes").write_text(typed(SPORADIC))
    return copy_of(db), expected


@pytest.fixture
def released():
    Path("released.db").write_bytes(gzip.decompress(shared("releases/0001.db.gz").read_bytes()))
    return "released.db"


def views(db):
    return {v: set(execute(db, f"SELECT * FROM {v}")) for v in RELEASED_VIEWS.split()}


def revision(db):
    return execute(db, "SELECT * FROM alembic_version")[0][0]


def test_the_released_file_answers_from_a_read_only_disk_as_after_migrating(released, small_disk):
    copy = shutil.copy(released, small_disk)
    subprocess.run(["mount", "-o", "remount,ro", small_disk], check=True)
    assert answer("migrate", "--db", released)[0]["from_format"] == "0001"
    for command in LOOK_UPS:
        before, after = (run(*command.split(), "--db", db).stdout for db in (copy, released))
        assert before == after or command.startswith(("verify", "populate"))
    assert views(copy) == views(released)
    assert answer("best", 8, "--db", copy)[0]["stored_arrays"] == ALL_ARRAYS[8]
    assert "read-only" in refusal("migrate", "--db", copy)
    run("verify", "--full", "--db", released)


def test_look_ups_leave_the_old_format(old):
    db, _ = old
    before = None if is_server(db) else Path(db).read_bytes()
    for command in LOOK_UPS:
        run(*command.split(), "--db", db)
    for view in ("array_metrics", "Permutations", "searches"):
        assert "`catalogue migrate --db " in refusal("sql", f"SELECT * FROM {view}", "--db", db)
    assert revision(db) == "0001"
    assert before is None or Path(db).read_bytes() == before


@pytest.mark.parametrize("command", ["migrate", "populate --q 2", "import codes"])
def test_migrating_keeps_everything(old, command):
    db, expected = old
    before = views(db)
    execute(db, "CREATE VIEW mine AS SELECT label FROM arrays")
    assert "is being migrated" in run(*command.split(), "--db", db).stderr
    assert (revision(db), contents(db), views(db)) == (REVISIONS[-1], expected, before)
    assert len(execute(db, "SELECT * FROM mine")) == len(before["arrays"])
    assert "nothing to do" in run("migrate", "--db", db).stdout


@pytest.mark.parametrize("taken", ["VIEW permutations", "TABLE Search_Run"])
def test_a_users_view_or_table_of_a_new_name_gets_advice(old, taken):
    (db, _), name = old, taken.split()[1]
    execute(db, f"CREATE {taken} AS SELECT 1 AS mine")
    message = refusal("migrate", "--db", db)
    assert f"your own {taken.lower()} already exists" in message
    assert (revision(db), execute(db, f"SELECT * FROM {name}")) == ("0001", [(1,)])
    execute(db, re.search("(ALTER|DROP) [^;]*", message)[0])
    run("migrate", "--db", db)


def test_a_users_trigger_on_a_replaced_view_is_kept():
    catalogue.populate(q=[5], db=(db := "c.db"))
    downgrade(db, "0001")
    execute(db, "CREATE TABLE notes (label TEXT)")
    note = "INSERT INTO notes VALUES (new.label)"
    execute(db, f"CREATE TRIGGER noted INSTEAD OF INSERT ON arrays BEGIN {note}; END")
    run("migrate", "--db", db)
    execute(db, "INSERT INTO arrays (label) VALUES ('mine')")
    assert execute(db, "SELECT * FROM notes") == [("mine",)]


def test_a_trigger_that_no_longer_fits_is_handed_back(caplog):
    catalogue.populate(q=[5], db=(db := "c.db"))
    execute(db, trigger := "CREATE TRIGGER t INSTEAD OF DELETE ON searches BEGIN SELECT 1; END")
    downgrade(db, "0003")
    assert ("'t' was lost" in caplog.text, trigger in caplog.text) == (True, True)


@pytest.mark.skipif(os.name != "posix", reason="it needs a limit on the size of files")
@pytest.mark.parametrize(("share", "code"), [(0.05, 2), (1.0, 0)])
def test_a_limit_on_the_size_of_files_is_named(share, code):
    """The smaller limit stops the log, and the larger its way into the file."""
    import resource

    catalogue.populate(40, db=(db := "c.db"))
    downgrade(db, "0001")
    execute(db, "VACUUM")
    limit = int(share * os.path.getsize(db))
    process = start(
        "migrate",
        "--db",
        db,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
    )
    said = finish(process, code)[1]
    assert ("file-size limit" in said, "open elsewhere" in said) == (True, False)
    run("migrate", "--db", db)
    assert (revision(db), os.listdir()) == (REVISIONS[-1], [db])


@pytest.fixture
def second_release():
    Path("0004.db").write_bytes(gzip.decompress(shared("releases/0004.db.gz").read_bytes()))
    return "0004.db"


def test_the_second_release_opens_whole_and_its_search_resumes(second_release):
    db, before = second_release, views(second_release)
    run("verify", "--sample", 5, "--db", db)
    assert answer("migrate", "--db", db)[0]["from_format"] == "0004"
    assert views(db) == before
    assert catalogue.plan_search(16, max_hop=11, db=db)[0].pieces_done == 7
    arrays_within_the_hop = 2560
    assert catalogue.search(16, max_hop=11, jobs=1, db=db)[0].arrays == arrays_within_the_hop
    run("verify", "--sample", 5, "--db", db)


def test_a_renumbered_piece_of_the_second_release_is_seen(second_release):
    execute(second_release, "UPDATE search_piece SET piece = 16 WHERE piece = 2")
    for _ in ("before", "after"):
        checked = run("verify", "--sample", 0, "--db", second_release, code=NEGATIVE_ANSWER)
        assert "order 16, hop 11" in checked.stdout
        assert catalogue.plan_search(16, max_hop=11, db=second_release)[0].pieces_done == 0
        run("migrate", "--db", second_release)


@pytest.mark.parametrize("lost", ["further_construction WHERE method = 'G1'", "class_source"])
def test_verify_sees_a_loss_without_the_tallies(old, lost):
    execute(old[0], f"DELETE FROM {lost}")
    run("verify", "--sample", 0, "--db", old[0], code=NEGATIVE_ANSWER)


KILLED_MIDWAY = """
import os, sys, catalogue
class Killer(catalogue.Reporter):
    def progress(self, activity, done, total):
        if done > total / 2:
            os.kill(os.getpid(), 9)
catalogue.migrate(db=sys.argv[1], reporter=Killer())
"""


def test_a_killed_migration_changes_nothing(old):
    db, expected = old
    before = views(db)
    assert subprocess.run([sys.executable, "-c", KILLED_MIDWAY, db]).returncode == KILLED
    assert (revision(db), views(db)) == ("0001", before)
    catalogue.migrate(db=db)
    assert contents(db) == expected


def test_a_disk_too_small_is_refused(released, small_disk):
    copy = Path(shutil.copy(released, small_disk))
    (small_disk / "filler").write_bytes(bytes(shutil.disk_usage(small_disk).free - 200_000))
    assert "make room" in refusal("migrate", "--db", copy)
    assert copy.read_bytes() == Path(released).read_bytes()
