"""Labels and recipes, the two ways to name an array."""

import hashlib
import random
import struct

import pytest

import catalogue
from catalogue import Filter, InputError
from catalogue.maths.constructions.methods import METHOD
from tests.support import plain
from tests.support.arrays import A_LABEL, A_RECIPE, FT8, FT8_LABEL, A, B
from tests.support.databases import execute, permutations
from tests.support.running import refusal


def test_labels_never_change():
    assert catalogue.show(A).label == A_LABEL
    assert catalogue.show(FT8).label == FT8_LABEL


def test_a_label_is_the_documented_digest():
    digest = hashlib.sha256(struct.pack("<10h", *plain.canonical(B))).digest()
    bits = f"{int.from_bytes(digest):0256b}"
    letters = ("0123456789abcdefghjkmnpqrstvwxyz"[int(bits[i : i + 5], 2)] for i in range(0, 60, 5))
    assert catalogue.show(B).class_label == "C10-" + "".join(letters)


def test_each_stored_recipe_gives_a_member_of_its_class(db):
    dots = permutations(db, "n <= 24")
    rows = execute(db, "SELECT class_label, method, recipe FROM constructions WHERE n <= 24")
    assert {method for _, method, _ in rows} == set(METHOD)
    for class_label, _, recipe in rows:
        assert plain.canonical(catalogue.permutation(recipe)) == dots[f"{class_label}-0"], recipe


def test_each_listed_recipe_gives_that_very_array(file_db):
    listed = list(catalogue.arrays(Filter((1, 53)), db=file_db))
    for array in listed[:1500] + random.Random(1).sample(listed, 500):
        assert catalogue.permutation(array.recipe) == array.permutation


@pytest.mark.parametrize(
    "name",
    [A_RECIPE, "w1exp: p=11, g=2", "W1log:p=11,g=2,c=0,then=transpose", "0 1 3 7 4 9 8 6 2 5"],
)
def test_spellings(name):
    assert tuple(catalogue.permutation(name)) == A


def test_a_class_label_names_its_canonical_member_in_any_case(db):
    assert tuple(catalogue.permutation("c10-AF1MHXC89Q5H", db=db)) == A


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("W1exp:p=11,g=3,c=0", "g=3 is not a primitive root of 11"),
        ("W1exp:p=9,g=2,c=0", "9 is not prime"),
        ("W1exp:p=11,g=2,c=10", "c must be from 0 to 9"),
        ("W1exp:p=11,g=two", "whole number"),
        ("W1exp:p=11", "write W1exp:p=...,g=...,c=..."),
        ("W1exp:p=11,g=2,g=2", "twice"),
        ("W1exp:p=1000000007,g=5", "limit"),
        ("G2:q=12,a=1,b=1", "not a prime power"),
        ("G2:q=16,a=3,b=1", "a=3 does not give a primitive element"),
        ("G2:q=2,a=1,b=1", "no dots"),
        ("G2:q=16,a=1,b=1,poly=x^4+1", "not primitive"),
        ("G3:q=16,a=1,b=1", "corner dots"),
        ("Rickard-Golomb:q=16,a=1,b=1,cols=2,rows=2", "repeats"),
        ("Welsh:p=11,g=2", "unknown method"),
        ("C10-af1", "not a whole label"),
        ("C10-000000000000-0", "unknown label"),
        ("C4-q8djj7nr0xp6-5", "end at -3"),
        ("C100-000000000000-0", "populate --q 101 --q 103"),
        ("1,2,2", "2 occurs twice"),
        ("[bold]x[/bold]", "'[bold]x[/bold]' names no array"),
    ],
)
def test_bad_names(name, cause, file_db):
    assert cause in refusal("show", name, "--db", file_db)


@pytest.mark.parametrize("numbers", [[], [1, 1], [1.5, 2], [[1, 2], [2, 1]], ["a"]])
def test_bad_numbers(numbers):
    with pytest.raises(InputError):
        catalogue.permutation(numbers)
