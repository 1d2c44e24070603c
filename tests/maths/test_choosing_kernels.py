"""Each search against its definition, on seeded random input."""

import random

import numpy as np
import pytest

import catalogue
from catalogue.maths.allowance import Allowance
from catalogue.maths.arrays import definitions, kernels, symmetry
from catalogue.maths.constructions.counts import PUBLISHED_TOTALS
from catalogue.maths.families import packings
from catalogue.maths.families.clique_kernels import joined_bits, swap_search
from catalogue.maths.families.cliques import FOUND, IMPOSSIBLE, find_clique
from catalogue.maths.search import search
from catalogue.maths.search.search import search_piece
from catalogue.maths.search.search_kernels import backtrack
from tests.support import plain
from tests.support.arrays import ALL_ARRAYS


def test_peaks_by_column():
    rng, columns, filled = np.random.default_rng(6), 300, 290
    for n in (1, 2, 5, 16, 48):
        arrays = np.array([rng.permutation(n) + 1 for _ in range(columns)], np.int16)
        found = kernels.peaks_by_column(arrays[0], arrays.T.copy(), filled)
        assert found.tolist() == [definitions.peak(arrays[0], g) for g in arrays[:filled]]


def decide(table, size, rng, disjoint=None):
    """The verdict, after checking it against every subset."""
    v = np.arange(4 * len(table))
    joined = table[v[:, None] // 4, v // 4, (v[:, None] ^ v) % 4] == 0
    barred = rng.random(len(v)) < rng.choice([0, 0.3])
    cliques = [()]
    for _ in range(size):
        cliques = [
            (*c, w)
            for c in cliques
            for w in v[max(c, default=-1) + 1 :]
            if joined[w, list(c)].all() and not barred[w]
        ]
    allowance = Allowance(100, 0, lambda *_: None)
    verdict, chosen = find_clique(
        table, np.arange(len(table)), 0, size, 1e9, allowance, rng, disjoint, barred
    )
    assert verdict == (FOUND if cliques else IMPOSSIBLE)
    assert not cliques or tuple(sorted(chosen)) in cliques
    if size < len(v) and not barred.any():
        bits, start = joined_bits(table, np.arange(len(table)), 0), np.arange(size)
        assert swap_search(bits, start, 1, 2000) == (tuple(sorted(start)) in cliques)
    return verdict


def test_clique_searches_equal_trying_every_subset():
    rng, verdicts = np.random.default_rng(4), set()
    for _ in range(60):
        groups = int(rng.choice([1, 2, 3, 5, 18]))
        table = (
            rng.random((groups, groups, 4)) > rng.uniform(0.4, 0.9 if groups < 9 else 0.5)
        ).astype(np.int16)
        table |= table.transpose(1, 0, 2)
        table[range(groups), range(groups), 0] = 1
        verdicts.add(decide(table, int(rng.integers(2, 6)), rng))
    assert verdicts == {FOUND, IMPOSSIBLE}


@pytest.mark.parametrize("with_good_starts", [False, True])
def test_packing_equals_trying_every_subset(monkeypatch, with_good_starts):
    if with_good_starts:
        monkeypatch.setattr(packings, "_FEW_ENOUGH", 8)
        monkeypatch.setattr(packings, "_HOPELESS", 0)  # so that they come first
    rng, verdicts = np.random.default_rng(5), set()
    for _ in range(60):
        n = int(rng.integers(4, 8))
        firsts = [rng.permutation(n) + 1 for _ in range(rng.integers(2, 12))]
        arrays = np.array([symmetry.image(f, flip) for f in firsts for flip in range(4)])
        table = (
            (arrays[::4, None] == arrays).sum(axis=2, dtype=np.int16).reshape(len(firsts), -1, 4)
        )
        verdicts.add(decide(table, int(rng.integers(n - 2, n + 1)), rng, arrays))
    assert verdicts == {FOUND, IMPOSSIBLE}


@pytest.mark.slow
def test_eleven_arrays_of_order_13_share_no_dot():
    found = {g for f in search_piece(13, 12).tolist() for g in plain.members(f)}
    arrays, chosen = np.array(sorted(found), np.int16), np.zeros(11, np.int64)
    padded = np.pad(arrays, ((0, -len(arrays) % 64), (0, 0)))
    with_dot = np.packbits(padded.T[:, None] == np.arange(1, 14)[:, None], 2, "little").view("<i8")
    everything = np.bitwise_or.reduce(with_dot[0])
    joined = np.array(
        [everything & ~np.bitwise_or.reduce(with_dot[range(13), f - 1]) for f in arrays]
    )
    spent = 0
    for verdict, steps in packings.by_packing(arrays, joined, everything, chosen, 10**7, 3e9):
        assert (spent := spent + steps) < 3e9
        if verdict == FOUND:
            break
    assert all(len(set(tones)) == 11 for tones in arrays[chosen].T)


@pytest.mark.parametrize("n", range(1, 11))
def test_the_search_equals_plain_backtracking(n):
    chance, found = random.Random(n), np.zeros((ALL_ARRAYS[10], n), np.int16)
    for hop in {n - 1, n // 2, (n + 1) // 2, max(0, n - 2), chance.randrange(n), 0}:
        expected = set(map(tuple, found[: backtrack(n, hop, found)].tolist()))
        assert all(plain.is_costas(f) and plain.hop(f) <= hop for f in expected)
        assert hop < n - 1 or len(expected) == PUBLISHED_TOTALS[n]
        for pieces in (1, chance.choice([2, 3, 13])):
            arrays = np.concatenate(
                [search_piece(n, hop, piece, pieces) for piece in range(pieces)]
            )
            members = {g for f in arrays.tolist() for g in plain.members(f) if plain.hop(g) <= hop}
            assert members == expected


@pytest.mark.parametrize(
    "recipe", ["W1exp:p=17,g=3", "W1log:p=19,g=2", "G2:q=27,a=1,b=5", "G2:q=32,a=1,b=3"]
)
def test_wide_words_complete_a_known_array_from_its_start(recipe):
    f = np.array(catalogue.permutation(recipe))
    n, fixed = len(f), len(f) // 2 - 3
    masks = np.full((1, n), (1 << n) - 1)
    masks[0, :fixed] = 1 << f[:fixed] - 1
    found = [g for arrays, _ in search._slices(n, n - 1, masks, 10**7) for g in arrays.tolist()]
    assert f.tolist() in found
    assert all(map(plain.is_costas, found))
