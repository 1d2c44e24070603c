import csv
from pathlib import Path

import pytest

import catalogue
from catalogue.maths.arrays.definitions import max_hop
from catalogue.maths.arrays.symmetry import TRANSPOSE, image
from catalogue.maths.constructions.rules import golomb, welch
from catalogue.maths.fields.tables import finite_field
from catalogue.maths.measuring.least_hops import conjectured_hop, fit_constants
from tests.support import plain
from tests.support.arrays import LEAST_HOPS_AT_499
from tests.support.running import answer, refusal, run, shared

KEYS = "min_hop_w1exp", "min_hop_w1log", "min_hop_g2"


@pytest.fixture(scope="module")
def survey():
    return {row["q"]: row for row in answer("hops", "--max-q", 500, "--jobs", 2)}


@pytest.mark.slow
def test_the_minima_equal_measuring_every_array(survey):
    for q in (q for q in survey if q <= 131):
        field = finite_field(q)
        roots = field.primitive_roots if field.m == 1 else ()
        exponential = [welch(field, g, c) for g in roots for c in range(q - 1)]
        families = (
            exponential,
            [image(f, TRANSPOSE) for f in exponential],
            [golomb(field, a, b) for a in field.units for b in field.units if q > 2],
        )
        expected = [min(map(max_hop, arrays), default=None) for arrays in families]
        assert [survey[q][key] for key in KEYS] == expected
    assert [survey[499][key] for key in KEYS] == list(LEAST_HOPS_AT_499.values())


def test_each_recipe_attains_its_minimum(survey):
    for row in survey.values():
        for key in KEYS:
            recipe = row[key.replace("min_hop", "recipe")]
            assert row[key] == (recipe and plain.hop(catalogue.permutation(recipe)))


def test_the_reference_table(survey):
    with shared("reference/field_hops.csv").open() as table:
        for row in csv.DictReader(table):
            assert [str(survey[int(row["q"])][key] or "") for key in KEYS] == [row[k] for k in KEYS]


def test_a_fit_recovers_its_constants():
    sizes = range(10, 999, 7)
    assert fit_constants(sizes, conjectured_hop(sizes, (1.3, -2))) == pytest.approx((1.3, -2))


@pytest.mark.slow
@pytest.mark.parametrize("q", [5, 50])
def test_the_figure(q):
    result = run("hops", "--max-q", q, "--plot", "x.svg")
    assert ("the paper has 1.25" in result.stdout) == (q == 50)
    assert Path("x.svg").read_text().count('id="axes_') == 4


def test_past_the_limit():
    assert "limit of 10,000" in refusal("hops", "--max-q", 10_001)
