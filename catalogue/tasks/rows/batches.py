"""Building the permutations of a listing in batches. `array_records` is the plain reference."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from catalogue.batching import batched
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.symmetry import FLIPS, HALF_TURN, TRANSPOSE, compose
from catalogue.maths.fields.tables import Field
from catalogue.store.queries import Match
from catalogue.tasks.rows.flip_groups import RecipeOrTones, built_images

_DOTS_PER_BATCH = 2**19  # few enough to stay in the processor's cache
_MOST_ARRAYS = 4096


class MatchBatch(NamedTuple):
    """Matches of one order, with a row of 16-bit frequencies for each."""

    matches: list[Match]
    permutations: Ints


def batches(found: Iterable[Match], fields: Mapping[int, Field]) -> Iterator[MatchBatch]:
    """Yield the matches in batches, keeping their order."""
    for n, of_order in groupby(found, attrgetter("stored.n")):
        for matches in batched(of_order, min(_MOST_ARRAYS, _DOTS_PER_BATCH // n)):
            yield MatchBatch(matches, _permutations(n, matches, fields))


def _permutations(n: int, matches: list[Match], fields: Mapping[int, Field]) -> Ints:
    """Build the permutations. Flips usually follow each other, so only one of the four is built."""
    origins: list[RecipeOrTones] = []
    transforms, rows, previous, side = [], [], None, 0
    for stored, orientation, _ in matches:
        if stored is not previous or orientation & TRANSPOSE != side:
            previous, side = stored, orientation & TRANSPOSE
            way = stored.ways[0] if stored.ways else None
            origins.append(way.recipe if way and stored.frequencies is None else stored.frequencies)
            transforms.append(compose(side, way.turn if way else 0))
        rows.append(len(FLIPS) * (len(origins) - 1) + (orientation & HALF_TURN))
    first = built_images(n, origins, transforms, fields)
    mirrored = first[:, ::-1].copy()
    flips = np.stack((first, mirrored, n + 1 - first, n + 1 - mirrored), axis=1)
    return flips.reshape(-1, n).take(rows, axis=0)
