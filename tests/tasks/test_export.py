import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from scipy.io import loadmat

import catalogue
from catalogue.files.reading.reader import read_files
from catalogue.files.writing import array_formats
from tests.support import plain
from tests.support.databases import execute
from tests.support.running import finish, numbers_in, refusal, run, start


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


def test_lines_on_standard_output(db, order_10):
    exported = run("export", "--order", 10, "--db", db).stdout
    assert exported == "".join(" ".join(map(str, f)) + "\n" for f in order_10)
    classes = numbers_in(run("export", "--order", 10, "--classes", "--db", db).stdout)
    assert sorted(classes) == sorted(set(map(plain.canonical, order_10)))


def test_numpy_and_scipy_read_the_matrices(file_db, order_10, monkeypatch):
    monkeypatch.setattr(array_formats, "_NUMBERS_PER_BLOCK", 500)
    monkeypatch.setattr(array_formats, "_NUMBERS_PER_STRIP", 700)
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


def test_a_failed_export_harms_nothing(own_db):
    Path("out.txt").write_text("mine")
    files = set(os.listdir())
    run("export", "--order", 32, "-o", "out.txt", "--db", own_db, code=1)
    assert "one order" in refusal("export", "--format", "npy", "-o", "out.txt", "--db", own_db)
    assert "cannot export as" in refusal("export", "-o", "out.xlsx", "--db", own_db)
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


@pytest.mark.skipif(not os.path.exists("/dev/stdout"), reason="there is no /dev/stdout")
def test_a_redirected_stream_is_not_replaced(file_db):
    Path("log").write_text("earlier\n")
    with open("log", "a") as log:
        finish(start("export", "--order", 1, "-o", "/dev/stdout", "--db", file_db, stdout=log))
    assert Path("log").read_text() == "earlier\n1\n"


def test_a_database_is_not_overwritten(file_db):
    shutil.copy(file_db, "catalogue.db")
    assert "is a database" in refusal("export", "-o", "catalogue.db")
