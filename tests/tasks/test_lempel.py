import pytest

import catalogue
from tests.support.running import answer, refusal, run


def test_a_published_array():
    published = "14 28 5 25 3 10 16 19 24 6 23 20 30 1 22 7 18 17 8 12 27 15 11 9 4 29 21 2 26 13"
    assert published in run("lempel", 32, "--poly", "x^5+x^3+1").stdout


@pytest.mark.parametrize(
    ("q", "orbits", "solved"), [(16, 2, 1), (32, 1, 0), (256, 8, 8), (499, 84, 84)]
)
def test_one_equation_an_orbit_unless_a_trinomial_gives_it(q, orbits, solved):
    (found,) = answer("lempel", q)
    assert (found["orbits"], found["equations_solved"]) == (orbits, solved)
    assert sorted((s["i"], s["j"]) for s in found["steps"]) == [*enumerate(found["permutation"], 1)]
    assert found["permutation"] == catalogue.permutation(f"G2:q={q},a=1,b=1")


def test_bad_input():
    assert "not primitive" in refusal("lempel", 16, "--poly", "x^4+x^3+x^2+x+1")
    assert "not a prime power" in refusal("lempel", 15)
    assert "at least 3" in refusal("lempel", 2)
