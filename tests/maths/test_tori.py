"""Peaks through the torus, and the bounds of lines, against the definition."""

import random

import numpy as np
import pytest

from catalogue.maths.arrays import definitions
from catalogue.maths.arrays.symmetry import image
from catalogue.maths.constructions.recipes import Recipe
from catalogue.maths.constructions.rules import base_array
from catalogue.maths.families.lines import Lines
from catalogue.maths.families.tori import UNKNOWN, Origin, tori_of
from catalogue.maths.fields.tables import finite_field

# A method, its field, and how many dots are trimmed off the start and off the end.
CASES = [("W1exp", 7, 0, 0), ("W1exp", 23, 0, 0), ("W1exp", 31, 1, 0), ("W1exp", 19, 0, 1)]
CASES += [("G2", q, 0, 0) for q in (7, 8, 16, 23, 25, 27, 32)]
CASES += [("G2", 23, 1, 0), ("G2", 27, 0, 1), ("G2", 32, 1, 0)]


def built(method, q, start, end, chance):
    """Some origins, and the four flips of each."""
    field, origins, arrays = finite_field(q), [], []
    is_welch = method == "W1exp"
    pairs = [
        (a, b)
        for a in (field.primitive_roots if is_welch else field.units).tolist()
        for b in (range(q - 1) if is_welch else field.units.tolist())
    ]
    for a, b in chance.sample(pairs, len(pairs)):
        whole = base_array(field, Recipe(method, q, 0, a, b))
        f = whole[start : len(whole) - end]
        if f.max() - f.min() == len(f) - 1 and len(origins) < 14:
            turn, top = chance.randrange(8), int(f.min()) - 1
            origins.append(Origin(q, is_welch, a, b, start, top, turn))
            arrays += [image(f - top, turn ^ flip) for flip in range(4)]
    (torus,) = tori_of(len(arrays[0]), origins, {q: field})
    return torus, arrays


@pytest.mark.parametrize("case", CASES, ids=str)
def test_peaks_and_bounds_equal_the_definition(case):
    torus, arrays = built(*case, random.Random(str(case)))
    truth = np.array([[definitions.peak(f, g) for g in arrays] for f in arrays])
    found = np.array([torus.peaks(member, torus.members)[0] for member in torus.members])
    is_alike = torus.is_transposed[:, None] == torus.is_transposed
    assert np.array_equal(found, np.where(is_alike, truth, UNKNOWN))
    lines, pairs = Lines(torus), 0
    for first, count in zip(lines.first, lines.count, strict=True):
        places = np.repeat(np.arange(len(count)), count)
        members = lines.member[first[0] : first[0] + count.sum()]
        assert (truth[np.ix_(members, members)] <= lines.bounds[np.ix_(places, places)]).all()
        pairs += len(set(places)) - 1
    assert pairs > 0
