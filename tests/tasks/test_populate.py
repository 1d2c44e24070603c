import os
import random
import sys
from pathlib import Path

import numpy as np
import pytest

import catalogue
from catalogue.maths.fields.sizes import field_sizes
from catalogue.maths.measuring import build_field
from tests.support.arrays import CLASSES_TO_500
from tests.support.databases import contents, execute
from tests.support.running import answer, refusal, run


@pytest.mark.slow
def test_contents_depend_on_neither_order_nor_jobs_nor_engine(empty, file_db):
    sizes = random.Random(5).sample(field_sizes(2, 32), 14)
    for q in sizes:
        catalogue.populate(q=[q], db=empty)
    done = catalogue.populate(80, jobs=2, db=empty)
    assert done.fields_added == len(field_sizes(2, 80)) - len(sizes)
    assert contents(empty) == contents(file_db)


def test_an_ordinary_role_stores_the_same(server, file_db):
    catalogue.populate(80, db=(location := server.create(role="ordinary")))
    assert contents(location) == contents(file_db)


@pytest.mark.slow
def test_largest_field_first(file_db):
    for q in reversed(field_sizes(2, 80)):
        catalogue.populate(q=[q])
    assert contents("catalogue.db") == contents(file_db)


def test_a_second_run_does_nothing():
    assert "added 2 fields" in run("populate", "--q", 11, "--q", 31).stdout
    before = Path("catalogue.db").read_bytes()
    assert "nothing to do" in run("populate", "--q", 31).stdout
    assert Path("catalogue.db").read_bytes() == before
    assert os.listdir() == ["catalogue.db"]
    assert execute("catalogue.db", "SELECT q FROM fields ORDER BY q") == [(11,), (31,)]


def test_a_dry_run_predicts_and_makes_nothing():
    (plan,) = answer("populate", "--max-q", 500, "--dry-run")
    assert len(plan["missing_fields"]) == 114
    assert plan["expected_classes"] == pytest.approx(CLASSES_TO_500, rel=0.01)
    assert "MB" in run("populate", "--max-q", 500, "--dry-run").stdout
    assert os.listdir() == []


def test_a_disk_too_small_is_refused(small_disk):
    assert "make room" in refusal("populate", "--max-q", 500, "--db", small_disk / "c.db")
    assert os.listdir(small_disk) == []


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("", "--max-q 500"),
        ("--q 11 --q 12", "12 is not a prime power"),
        ("--max-q 1", "at least 2"),
        ("--max-q 99999999999999999999", "limit of 5,000"),
        ("--q 5003", "limit of 5,000"),
        ("--q 11 --jobs 0", "--jobs"),
        ("--q 11 --db nowhere/c.db", "does not exist"),
        ("--q 11 --db .", "is a folder"),
        ("--q 11 --scheduler nonsense", "tcp://HOST:PORT"),
    ],
)
def test_bad_requests_make_nothing(options, cause):
    assert cause in refusal("populate", *options.split())
    assert os.listdir() == []


@pytest.mark.parametrize(
    ("module", "option", "extra"),
    [
        ("distributed", "--scheduler=tcp://127.0.0.1:1", "[cluster]"),
        ("psycopg", "--db=postgresql://127.0.0.1:1/c", "[postgres]"),
    ],
)
def test_a_missing_extra_is_named(module, option, extra, monkeypatch):
    monkeypatch.setitem(sys.modules, module, None)
    assert extra in refusal("populate", "--q", 11, option)


def test_a_collision_within_a_field_is_not_merged(monkeypatch):
    monkeypatch.setattr(build_field, "digests", lambda members: np.zeros(len(members), np.int64))
    with pytest.raises(catalogue.LabelCollisionError):
        catalogue.populate(q=[11])


def test_a_collision_with_a_stored_class_is_not_merged(empty):
    catalogue.populate(q=[5], db=empty)
    execute(empty, "UPDATE costas_class SET b = 1 - b WHERE n = 4")  # the two classes swap labels
    before = contents(empty)
    with pytest.raises(catalogue.LabelCollisionError):
        catalogue.populate(q=[9], db=empty)
    assert contents(empty) == before


def test_the_phases_keep_their_names():
    phases = catalogue.populate(q=[53]).phases
    assert set(phases) == {
        "fields and trimming",
        "Rickard searches",
        "permutations, hops and flips",
        "periodic peaks",
        "labels",
        "storing",
    }
    assert min(phases.values()) >= 0
