import io
import os
import random
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from scipy.io import loadmat

import catalogue
from catalogue.files.reading.reader import read_files
from catalogue.files.writing import spool
from catalogue.files.writing.spelling import spelled
from catalogue.files.writing.tabular import write_csv, write_json
from catalogue.limits import MAX_ORDER
from catalogue.store.database import Database
from catalogue.store.fields import StoredFields
from catalogue.store.queries import Selection, matches
from catalogue.tasks.rows import batches
from catalogue.tasks.rows.stored_arrays import array_records
from tests.support import plain
from tests.support.arrays import SPORADIC
from tests.support.databases import execute
from tests.support.running import NEGATIVE_ANSWER, finish, numbers_in, refusal, run, start, typed
from tests.tasks.test_lookups import random_filter


@pytest.fixture
def order_10(file_db):
    return [array.permutation for array in catalogue.arrays(catalogue.Filter(10), db=file_db)]


@pytest.mark.parametrize("base", [[], ["--zero-based"]])
@pytest.mark.parametrize("kind", ["txt", "csv", "json", "npy", "mat", "h"])
def test_every_format_reads_back(file_db, kind, base):
    where = catalogue.Filter(10 if kind == "npy" else (1, 10))
    orders = "-".join(map(str, where.orders))
    run("export", "--order", orders, *base, "-o", f"out.{kind}", "--db", file_db)
    expected = [(array.permutation, None) for array in catalogue.arrays(where, db=file_db)]
    found = read_files([f"out.{kind}"], catalogue.Reporter())
    assert [(entry.values, entry.problem) for entry in found] == expected


def by_the_definitions(db, where, sort):
    """With an offset, the store gives a row for each array, and not one for its flips too."""
    with Database(db).reading() as connection:
        found = [
            *matches(connection, Selection(where, sort, 1)),
            *matches(connection, Selection(where, sort, None, offset=1)),
        ]
        return [array for _, array in array_records(found, StoredFields(connection), where)]


@pytest.mark.slow
def test_batches_equal_building_and_writing_each_array(own_db, monkeypatch):
    Path("mine.txt").write_text(f"{typed(SPORADIC)}\n")
    catalogue.import_files("mine.txt", db=own_db)
    monkeypatch.setattr(batches, "_MOST_ARRAYS", 37)
    chance = random.Random("://" in own_db)  # each engine draws other filters
    for where in (catalogue.Filter((1, 31)), *(random_filter(chance) for _ in range(6))):
        sort = chance.choice(["peak"] if where.relation else ["order", "hop", "label"])
        expected = by_the_definitions(own_db, where, sort)
        assert list(catalogue.arrays(where, sort=sort, db=own_db)) == expected
        assert list(catalogue.arrays(where, sort=sort, limit=1002, db=own_db)) == expected[:1002]
        columns = [name for name in catalogue.Array.__dataclass_fields__ if name != "peak"]
        if where.relation:
            columns.insert(-1, "peak")
        records = [{name: getattr(array, name) for name in columns} for array in expected]
        write_json(as_json := io.StringIO(), records)
        write_csv(as_csv := io.StringIO(), columns, records)
        for kind, text in (("json", as_json), ("csv", as_csv)) if expected else ():
            count = catalogue.export(out := io.BytesIO(), where, format=kind, sort=sort, db=own_db)
            assert (count, out.getvalue().decode()) == (len(expected), text.getvalue())


@pytest.mark.parametrize("n", [1, 9, 10, 99, 100, 999, 1000, MAX_ORDER])
@pytest.mark.parametrize("separator", [" ", ", "])
def test_spelling_equals_joining(n, separator):
    rng = np.random.default_rng(n)
    rows = np.array([rng.permutation(n) for _ in range(3)], np.int16)
    for counted in (rows, rows + 1):
        lines = [f"<{separator.join(map(str, row))}>" for row in counted.tolist()]
        found = spelled(counted, separator.encode(), b"<", b">")
        assert [row.tobytes().decode() for row in found] == lines


def test_the_matrix_has_the_rows_of_a_listing(db, order_10):
    found = catalogue.matrix(catalogue.Filter(10), db=db)
    assert (found.tolist(), found.dtype, found.flags.writeable) == (order_10, np.int16, True)
    assert (catalogue.matrix(10, zero_based=True, db=db) + 1).tolist() == order_10
    where, options = catalogue.Filter(28, max_hop=20), {"sort": "label", "limit": 7, "db": db}
    rows = [found.permutation for found in catalogue.classes(where, **options)]
    assert catalogue.matrix(where, classes=True, **options).tolist() == rows
    assert catalogue.matrix(32, db=db).shape == (0, 32)
    assert catalogue.matrix(catalogue.Filter((31, 33)), db=db).shape == (8, 31)
    with pytest.raises(catalogue.InputError, match="one order, and both 9 and 10"):
        catalogue.matrix(catalogue.Filter((9, 10)), db=db)


def test_lines_on_standard_output(db, order_10):
    exported = run("export", "--order", 10, "--db", db).stdout
    assert exported == "".join(" ".join(map(str, f)) + "\n" for f in order_10)
    classes = numbers_in(run("export", "--order", 10, "--classes", "--db", db).stdout)
    assert sorted(classes) == sorted(set(map(plain.canonical, order_10)))


def test_numpy_and_scipy_read_the_matrices(file_db, order_10, monkeypatch):
    monkeypatch.setattr(batches, "_MOST_ARRAYS", 50)
    monkeypatch.setattr(spool, "_NUMBERS_PER_STRIP", 3 * len(order_10))
    run("export", "--order", 10, "--zero-based", "-o", "out.npy", "--db", file_db)
    run("export", "--order", "9-10", "-o", "out.mat", "--db", file_db)
    assert (np.load("out.npy") + 1).tolist() == loadmat("out.mat")["costas_10"].tolist() == order_10


@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
def test_the_header_compiles(file_db, order_10):
    run("export", "--order", "9-10", "-o", "codes.h", "--db", file_db)
    include = '#include "codes.h"\n'
    Path("main.c").write_text(
        include * 2 + "int main(void) { return costas_10[COSTAS_10_COUNT - 1][2]; }"
    )
    subprocess.run(["cc", "-Wall", "-Werror", "main.c"], check=True)
    assert subprocess.run(["./a.out"]).returncode == order_10[-1][2]


@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
@pytest.mark.parametrize(
    ("options", "clashes"),
    [
        ("--order 10 --limit 1", True),
        ("--order 10 --zero-based", True),
        ("--order 10 --sort label", True),
        ("--order 10 --name Costas", True),
        ("--order 10 --limit 1 --name sync", False),
        ("--order 9-10", False),
    ],
)
def test_two_headers_compile_together_unless_they_clash(file_db, options, clashes):
    run("export", "--order", 10, "-o", "a.h", "--db", file_db)
    run("export", *options.split(), "-o", "b.h", "--db", file_db)
    Path("main.c").write_text('#include "a.h"\n#include "b.h"\n')
    compiled = subprocess.run(["cc", "-c", "main.c"], capture_output=True, text=True)
    assert (compiled.returncode != 0, "--name" in compiled.stderr) == (clashes, clashes)


def test_the_variables_can_have_another_name(file_db, order_10):
    export = "export", "--order", 10, "--db", file_db
    run(*export, "--name", "sync", "-o", "out.mat")
    assert loadmat("out.mat")["sync_10"].tolist() == order_10
    assert " sync_10[SYNC_10_COUNT][10] " in run(*export, "--name", "sync", "--format", "h").stdout
    for name in ("", "2nd", "a b", "x[1]; /*", "ł", "a" * 51):
        assert "like sync_codes" in refusal(*export, "--name", name, "-o", "out.h")
    assert "csv has none" in refusal(*export, "--name", "sync", "-o", "out.csv")


def test_a_failed_export_harms_nothing(own_db):
    Path("out.txt").write_text("mine")
    files = set(os.listdir())
    run("export", "--order", 32, "-o", "out.txt", "--db", own_db, code=NEGATIVE_ANSWER)
    assert "one order" in refusal("export", "--format", "npy", "-o", "out.txt", "--db", own_db)
    assert "cannot be exported as" in refusal("export", "-o", "out.xlsx", "--db", own_db)
    assert "folder does not exist" in refusal("export", "-o", "no/out.txt", "--db", own_db)
    execute(own_db, "DELETE FROM field_power WHERE q = 23")
    assert "damaged" in refusal("export", "-o", "out.txt", "--db", own_db)
    assert (Path("out.txt").read_text(), set(os.listdir())) == ("mine", files)


def test_a_full_disk_harms_nothing(file_db, small_disk):
    (small_disk / "out.txt").write_text("mine")
    (small_disk / "filler").write_bytes(bytes(shutil.disk_usage(small_disk).free - 50_000))
    assert "No space left" in refusal("export", "-o", small_disk / "out.txt", "--db", file_db)
    assert sorted(os.listdir(small_disk)) == ["filler", "out.txt"]
    assert (small_disk / "out.txt").read_text() == "mine"


@pytest.mark.skipif(os.name != "posix", reason="Windows has no /dev/stdout")
def test_a_redirected_stream_is_not_replaced(file_db):
    Path("log").write_text("earlier\n")
    with open("log", "a") as log:
        finish(start("export", "--order", 1, "-o", "/dev/stdout", "--db", file_db, stdout=log))
    assert Path("log").read_text() == "earlier\n1\n"


def test_a_database_is_not_overwritten(file_db):
    shutil.copy(file_db, "catalogue.db")
    assert "is a database" in refusal("export", "-o", "catalogue.db")
