import os
from itertools import permutations

import pytest

import catalogue
from tests.support import plain
from tests.support.arrays import A_RECIPE, FT8_LABEL, SPORADIC, A
from tests.support.running import NEGATIVE_ANSWER, answer, refusal, run, typed


def test_the_worked_example_needs_no_database():
    shown = answer("show", A_RECIPE)
    assert (shown["n"], shown["max_hop"], tuple(shown["permutation"])) == (10, 5, A)
    assert {c["relation"]: (c["peak"], c["at_origin"]) for c in shown["correlations"]} == {
        "horizontal_flip": (2, 0),
        "vertical_flip": (5, 0),
        "half_turn": (2, 2),
        "quarter_turn": (4, 2),
        "three_quarter_turn": (4, 2),
        "transpose": (5, 5),
        "antitranspose": (3, 0),
    }
    assert [member["max_hop"] for member in shown["members"]] == [5] * 4 + [7] * 4
    assert "  3 . . . . . . . . X .\n" in run("show", A_RECIPE).stdout
    assert os.listdir() == []


@pytest.mark.slow
def test_stored_equals_worked_out(db):
    for array in list(catalogue.arrays(catalogue.Filter((1, 12)), db=db))[::41]:
        assert catalogue.show(array.label, db=db) == catalogue.show(array.permutation)
        assert array.label in run("show", array.label, "--db", db).stdout


def test_a_recipe_beyond_the_database(db):
    shown = answer("show", "G2:q=243,a=1,b=7", "--db", db)
    f = shown["permutation"]
    expected = {name: plain.peak(f, g) for name, g in plain.images(f).items()}
    assert {c["relation"]: c["peak"] for c in shown["correlations"]} == expected


def test_typed_arrays():
    assert "no known construction" in run("show", typed(SPORADIC)).stdout
    assert "(1,1) repeats" in run("show", "1,2,3", code=NEGATIVE_ANSWER).stderr
    assert len(run("show", typed(A), "--format", "csv").stdout.splitlines()) == 8


def test_the_difference_triangle():
    rows = [[A[i + d] - A[i] for i in range(10 - d)] for d in range(1, 10)]
    assert answer("show", A_RECIPE, "--triangle")["triangle"] == rows
    lines = run("show", A_RECIPE, "--triangle").stdout.splitlines()
    assert [list(map(int, line.split()[2:])) for line in lines[:10]] == [list(A), *rows]
    assert ",8,2 4\n" in run("show", A_RECIPE, "--triangle", "--format", "csv").stdout
    assert "1 |  1  1\n" in run("show", "1,2,3", "--triangle", code=NEGATIVE_ANSWER).stdout


def test_a_found_array_is_recognised_without_its_field():
    catalogue.search(7)
    assert catalogue.show(FT8_LABEL).method == "Rickard-Golomb"


def test_the_members_of_a_class():
    for f in ((1,), (2, 1), (1, 3, 4, 2), A, SPORADIC):
        found = catalogue.members(f)
        assert set(map(tuple, found.values())) == plain.members(f)
        assert all(catalogue.show(g).label == label for label, g in found.items())


def test_the_repeated_vector_joins_two_pairs_of_dots():
    for f in permutations(range(1, 6)):
        found = catalogue.repeated_vector(f)
        assert (found is None) == plain.is_costas(f)
        for slot in (found.first_slot, found.second_slot) if found else ():
            assert f[slot - 1 + found.width] - f[slot - 1] == found.rise


@pytest.mark.parametrize("text", ["30", "3 0", "[5, 0]"])
def test_typed_numbers_are_never_the_count_of_an_empty_list(text):
    assert "permutation" in refusal("show", text)
    assert answer("identify", text, code=NEGATIVE_ANSWER)[0]["is_costas"] is False
