import random

import numpy as np

import catalogue
from catalogue.maths.arrays import correlations, definitions
from catalogue.maths.signals.ambiguity import shrunk
from tests.support import plain
from tests.support.arrays import A_LABEL, A_RECIPE, A, B
from tests.support.running import answer, refusal, run, typed


def test_any_two_permutations():
    chance = random.Random(1)
    for n in range(1, 30):
        f, g = (chance.sample(range(1, n + 1), n) for _ in range(2))
        found, counts = catalogue.correlate(f, g), plain.correlation(f, g)
        assert found.peak == counts[found.u, found.v] == max(counts.values())
        assert found.at_origin == counts[0, 0]
        assert found.peak_count == list(counts.values()).count(found.peak)


def test_labels_recipes_and_numbers_mix(db):
    for first in (A_RECIPE, A_LABEL):
        (found,) = answer("correlate", first, typed(B), "--db", db)
        assert [found[key] for key in ("peak", "u", "v", "at_origin")] == [9, 0, -1, 0]
    assert "v = -1" in run("correlate", A_RECIPE, typed(B)).stdout


def test_any_two_patterns():
    chance = random.Random(2)
    for _ in range(60):
        f, g = (
            [chance.randrange(-3, top) for _ in range(chance.randrange(1, 25))] for top in (9, 30)
        )
        found = catalogue.correlate(typed(f), g, any_pattern=True)
        counts = plain.correlation(*([tone - min(h) for tone in h] for h in (f, g)))
        assert found.peak == counts[found.u, found.v] == max(counts.values())
        assert (found.at_origin, found.n, found.other_n) == (counts[0, 0], len(f), len(g))
        assert found.peak_count == list(counts.values()).count(found.peak)


def test_orders_may_differ_but_a_pattern_must_be_asked_for():
    (found,) = answer("correlate", A_RECIPE, "1,2,4,3")
    assert (found["peak"], found["other_n"]) == (plain.peak(A, (1, 2, 4, 3)), 4)
    assert "--any-pattern" in refusal("correlate", A_RECIPE, "1,2,2,9")
    assert "not a Costas array" in run("correlate", A_RECIPE, "1,2,3").stderr
    assert run("correlate", A_RECIPE, "1,2,3", "--any-pattern").stderr == ""


def test_strips_equal_the_whole_surface(monkeypatch):
    monkeypatch.setattr(correlations, "_CELLS_PER_STRIP", 200)
    rng = np.random.default_rng(2)
    for n in range(1, 40):
        f, g = rng.permutation(n) + 1, rng.integers(0, 30, rng.integers(1, 30))
        g += 1 - g.min()
        whole = definitions.correlation(f, g)
        surface, values = correlations.overview(f, g, 9)
        assert np.array_equal(surface, shrunk(shrunk(whole, 9).T, 9).T)
        assert np.array_equal(values, np.unique(whole))
        shifts = np.argwhere(whole == definitions.peak(f, g)) - n + 1
        nearest = shifts[np.square(shifts).sum(axis=1).argmin()]
        assert correlations.summit(f, g) == (whole.max(), *nearest, len(shifts))
