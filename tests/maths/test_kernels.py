"""Each fast path against its definition, on seeded random input."""

import random
from itertools import product

import numpy as np
import pytest

from catalogue.maths.arrays import definitions, kernels, symmetry
from catalogue.maths.arrays.labels import class_labels, place
from catalogue.maths.arrays.metrics import metrics_by_definition
from catalogue.maths.constructions import rickard_kernels
from catalogue.maths.constructions.recipes import recipe
from catalogue.maths.constructions.rules import construct, golomb, welch
from catalogue.maths.fields.sizes import field_sizes
from catalogue.maths.fields.tables import finite_field
from catalogue.maths.measuring.build_field import build_field
from catalogue.maths.measuring.class_kernels import decimate
from catalogue.maths.measuring.class_metrics import measure_arrays
from catalogue.maths.measuring.rows import construction_in
from tests.support import plain


def shuffled(seed, count=200, largest=12):
    rng = np.random.default_rng(seed)
    for n in rng.integers(1, largest + 1, count):
        yield rng.permutation(n) + 1, rng.permutation(n) + 1


def test_definitions_equal_the_plain_ones():
    for f, g in shuffled(1):
        surface, n = definitions.correlation(f, g), len(f)
        cells = {(u - n + 1, v - n + 1): surface[u, v] for u, v in np.argwhere(surface)}
        assert cells == plain.correlation(f, g)
        assert (definitions.costas_fault(f) is None) == plain.is_costas(f)
        assert definitions.max_hop(f) == plain.hop(f)
        assert tuple(symmetry.canonical(f)[0]) == plain.canonical(f)
        images = {symmetry.NAMES[turn]: tuple(symmetry.image(f, turn)) for turn in range(1, 8)}
        assert images == plain.images(f)


def test_direct_kernels():
    for f, g in shuffled(2, 600):
        assert kernels.is_costas(f) == plain.is_costas(f)
        first, second = np.array([f, g], np.int16), np.array([g, g], np.int16)
        assert kernels.peaks(first, second).tolist() == [plain.peak(f, g), len(g)]
        if plain.is_costas(f):
            assert tuple(measure_arrays(f[None])[2][0]) == metrics_by_definition(f)


def test_division_by_multiplication_is_exact_at_the_largest_field():
    rng, size = np.random.default_rng(3), 9972
    table, plans = rng.permutation(size), rng.integers(0, size, (20, 4))
    plans[0, 2], rows = size - 1, np.zeros((20, size), np.int16)
    decimate(table, plans, rows)
    for row, (start, step, scale, offset) in zip(rows, plans, strict=True):
        assert (row == table[(start + step * np.arange(size)) % size] * scale % size + offset).all()


@pytest.mark.parametrize("q", [*field_sizes(2, 37), 49, 64, 81, 127, 128, 131, 243, 257, 499, 512])
def test_a_built_field_equals_the_definitions(q):
    built, chance = build_field(q), random.Random(q)
    for method in np.unique(built.rows["method"]):
        rows = built.rows[built.rows["method"] == method]
        for index in chance.sample(range(len(rows)), min(len(rows), 200 if q < 40 else 12)):
            row = rows[index]
            way = construction_in(q, row)
            placed = place(f := construct(built.field, way.recipe))
            assert definitions.costas_fault(f) is None
            assert np.array_equal(symmetry.image(f, way.turn), placed.canonical)
            assert class_labels(len(f), row["digest"][None])[0].decode() == placed.class_label
            assert tuple(row["metrics"]) == metrics_by_definition(f)


@pytest.mark.slow
@pytest.mark.parametrize("q", [3, 4, 5, 7, 8, 9, 11, 13, 16, 17, 19, 23, 25, 27, 29, 31, 37, 67])
def test_the_rickard_sieves_keep_every_rotation_that_works(q):
    field, chance = finite_field(q), random.Random(q)
    pairs = list(product(field.units.tolist(), repeat=2))
    pairs = chance.sample(pairs, min(len(pairs), 12 if q < 20 else 2))
    kept = rickard_kernels.golomb_survivors(field.lempel, field.inverses, *np.array(pairs).T.copy())
    for (a, b), cols, rows in product(pairs, range(q - 1), range(q - 1)):
        if kernels.is_costas(construct(field, recipe("Rickard-Golomb", q, a, b, cols, rows))):
            assert (a, b, cols, rows) in kept
    if field.m == 1:
        kept = rickard_kernels.welch_survivors(field.powers, field.logs, field.units, q - 1)
        for g, c, rows in product(field.primitive_roots.tolist(), range(q - 1), range(q)):
            if kernels.is_costas(construct(field, recipe("Rickard-Welch", q, g, c, 0, rows))):
                assert (g, c, 0, rows) in kept


def repeats_at(f, width):
    rises = f[..., width:] - f[..., :-width]
    return (np.diff(np.sort(rises), axis=-1) == 0).any(axis=-1)


@pytest.mark.parametrize("q", [67, 131])
def test_the_golomb_sieve_is_exact_about_its_collisions_past_one_word(q, monkeypatch):
    """No rotation works in fields this large, so a sieve of two widths is checked instead."""
    monkeypatch.setattr(rickard_kernels, "_COLLISIONS", 2)
    field, size = finite_field(q), q - 1
    a, b = random.Random(q).sample(field.units.tolist(), 2)
    kept = rickard_kernels.golomb_survivors(field.lempel, field.inverses, *np.array([[a], [b]]))
    torus, turns = np.append(0, golomb(field, a, b)), np.arange(size)
    rotated = (np.array([np.roll(torus, cols) for cols in turns])[:, None] + turns[:, None]) % size
    passing = np.argwhere(~repeats_at(rotated, 1) & ~repeats_at(rotated, size - 1)).tolist()
    assert passing
    assert {(a, b, *rotation) for rotation in passing} <= set(kept)
    assert len(kept) < size * size


def test_welch_arrays_are_powers():
    assert welch(finite_field(499), 7, 5).tolist() == [pow(7, i + 5, 499) for i in range(498)]
