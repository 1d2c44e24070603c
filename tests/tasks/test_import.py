import os
import shutil
from pathlib import Path

import pytest

import catalogue
from catalogue.maths.arrays import labels
from tests.support import plain
from tests.support.arrays import ALL_ARRAYS, FT8, SPORADIC, SPORADIC_CLASS_SIZE, A
from tests.support.databases import contents, permutations
from tests.support.running import answer, numbers_in, refusal, run, shared, typed


def file_of(*arrays):
    Path("codes.txt").write_text("\n".join(map(typed, arrays)))
    return "codes.txt"


def test_a_sporadic_array_takes_part(own_db):
    run("import", file_of(SPORADIC), "--source", "[b]O'Neil; --", "--db", own_db)
    found = answer("list", "--order", 27, "--imported", "--db", own_db)
    assert {tuple(row["permutation"]) for row in found} == plain.members(SPORADIC)
    assert set(permutations(own_db, "n = 27").values()) >= plain.members(SPORADIC)
    assert len(answer("best", 27, "--limit", 999, "--db", own_db)) == ALL_ARRAYS[27]
    assert (
        len(answer("best", 27, "--limit", 999, "--no-imported", "--db", own_db))
        == ALL_ARRAYS[27] - SPORADIC_CLASS_SIZE
    )
    shown = answer("show", typed(SPORADIC), "--db", own_db)
    assert (shown["method"], shown["sources"]) == ("imported", ["[b]O'Neil; --"])
    expected = {name: plain.peak(SPORADIC, g) for name, g in plain.images(SPORADIC).items()}
    assert {c["relation"]: c["peak"] for c in shown["correlations"]} == expected
    assert "[b]O'Neil; --" in run("sources", "--db", own_db).stdout
    run("verify", "--sample", 5, "--db", own_db)


def test_whichever_came_first(empty, own_db):
    codes = file_of(A, FT8, SPORADIC, (1,), (2, 1), (1, 2, 4, 3))
    assert catalogue.import_files(codes, db=empty).classes_added == 6
    catalogue.populate(80, db=empty)
    assert catalogue.import_files(codes, db=own_db).classes_added == 1
    before = contents(own_db)
    assert contents(empty) == before
    again = catalogue.import_files(codes, db=own_db)
    assert (again.classes_credited, again.classes_added, contents(own_db)) == (0, 0, before)


def test_a_source_can_be_removed(own_db):
    before = contents(own_db)
    for source in ("one", "two"):
        run("import", file_of(A, SPORADIC), "--source", source, "--db", own_db)
    assert "'one' and 'two'" in refusal("remove-source", "three", "--db", own_db)
    assert [catalogue.remove_source(source, db=own_db) for source in ("one", "two")] == [0, 1]
    assert contents(own_db) == before


def test_all_or_nothing():
    codes = file_of(A, (1, 2, 3, 4), (1, 2, 2, 4))
    message = refusal("import", codes)
    assert "codes.txt, line 2: this is not Costas" in message
    assert "codes.txt, line 3: this is not a permutation" in message
    assert "other.txt cannot be read" in refusal("import", file_of(A), "other.txt")
    assert os.listdir() == [codes]
    (done,) = answer("import", file_of(A, (1, 2, 3, 4)), "--skip-invalid")
    assert (done["source"], done["classes_added"], done["rows_skipped"]) == (codes, 1, 1)


def test_a_collision_is_not_merged(empty, monkeypatch):
    monkeypatch.setattr(labels, "digests", lambda members: 0 * members[:, 0].astype(int))
    catalogue.import_files(file_of((1, 2, 4, 3)), db=empty)
    for arrays in ([(1, 3, 4, 2)], [(1, 3, 4, 2), (1, 2, 4, 3)]):
        with pytest.raises(catalogue.LabelCollisionError):
            catalogue.import_files(file_of(*arrays), db=empty)


@pytest.mark.slow
def test_beards_files_come_back(own_db, engine):
    folder = shared("reference/beard")
    theirs = {plain.canonical(f) for path in folder.iterdir() for f in numbers_in(path.read_text())}
    given = folder if engine == "sqlite" else Path(shutil.make_archive("beard", "zip", folder))
    run("import", given, "--db", own_db)
    exported = run("export", "--classes", "--source", given.name, "--db", own_db).stdout
    assert sorted(numbers_in(exported)) == sorted(theirs)
    run("verify", "--sample", 10, "--db", own_db)
