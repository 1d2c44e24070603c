import os
import random
from collections import defaultdict
from itertools import permutations
from pathlib import Path

import pytest

import catalogue
from tests.support import plain
from tests.support.arrays import FT8, SPORADIC
from tests.support.databases import execute
from tests.support.running import (
    NEGATIVE_ANSWER,
    answer,
    finish,
    refusal,
    run,
    shared,
    start,
    typed,
)


@pytest.mark.parametrize(
    "words",
    [["3,1,4,0,6,5,2"], ["[4 2 5 1 7 6 3]"], ["3140652"], ["3-1-4-0-6-5-2"], list("3140652")],
)
def test_ft8_is_rickard_golomb(words):
    (found,) = answer("identify", *words)
    assert (tuple(found["permutation"]), found["is_costas"], found["max_hop"]) == (FT8, True, 6)
    assert found["methods"] == ["Rickard-Golomb"]
    assert os.listdir() == []


def test_faults_are_named():
    found = answer("identify", "-", input="1 2 4 3\n1 2 3 4\n1 2 2 4\n", code=NEGATIVE_ANSWER)
    assert [row["is_costas"] for row in found] == [True, False, False]
    assert [(row["peak"], row["repeats"]) for row in found] == [(1, 0), (3, 3), (None, None)]
    assert "Peak 3 Repeats 3" in " ".join(
        run("identify", 1234, code=NEGATIVE_ANSWER).stdout.split()
    )
    assert "(1,1) repeats" in found[1]["problem"]
    assert "2 occurs twice, 3 is missing" in found[2]["problem"]


def stored_methods(db):
    methods = defaultdict(set)
    for label, method in execute(db, "SELECT class_label, method FROM constructions"):
        methods[label].add(method.replace("W1log", "W1exp"))
    return methods


@pytest.mark.slow
def test_recognising_finds_what_populating_finds(file_db):
    methods, chance = stored_methods(file_db), random.Random(1)
    for stored in catalogue.classes(catalogue.Filter((1, 75)), db=file_db):
        if methods[stored.class_label] != {"W1exp"} or chance.random() < 0.1:
            member = chance.choice(sorted(plain.members(stored.permutation)))
            (found,) = catalogue.identify(member)
            assert found.class_label == stored.class_label
            assert {m.replace("W1log", "W1exp") for m in found.methods} == methods[
                found.class_label
            ]
            assert {tuple(catalogue.permutation(recipe)) for recipe in found.recipes} == {member}


def test_no_known_construction_is_said_only_when_so(file_db):
    methods = stored_methods(file_db)
    every = [f for n in range(1, 8) for f in permutations(range(1, n + 1)) if plain.is_costas(f)]
    assert len(every) == 1 + 2 + 4 + 12 + 40 + 116 + 200
    assert all(bool(x.methods) == (x.class_label in methods) for x in catalogue.identify(*every))
    assert "no known construction" in run("identify", typed(SPORADIC)).stdout


@pytest.mark.parametrize(
    "recipe", ["W1log:p=1009,g=11,c=700", "G2:q=1024,a=5,b=7", "W2:p=1013,g=3,then=transpose"]
)
def test_large_orders(recipe):
    f = catalogue.permutation(recipe)
    (found,) = answer("identify", typed(f))
    assert found["methods"] == [recipe.partition(":")[0]]
    assert catalogue.permutation(found["recipes"][0]) == f


@pytest.mark.slow
def test_beards_files(file_db):
    methods, found = stored_methods(file_db), answer("identify", shared("reference/beard"))
    classes_in_his_files = 3747
    assert len(found) == classes_in_his_files
    assert all(bool(row["methods"]) == (row["class_label"] in methods) for row in found)
    assert answer("identify", shared("reference/beard/Costas_essense_N=32.txt")) == []


def test_bad_input():
    assert "no file 'codes.txt'" in refusal("identify", "codes.txt")
    Path("empty").mkdir()
    assert "holds no files" in refusal("identify", "empty")


@pytest.mark.slow
def test_a_files_name_cannot_drive_the_terminal():
    control = "\x9b" if os.name == "nt" else "\x1b"  # Windows allows no escape in a name
    Path(name := f"a{control}[2Jb").write_text(typed(FT8))
    for style in ("table", "csv", "json"):
        assert control not in finish(start("identify", name, "--format", style))[0]
