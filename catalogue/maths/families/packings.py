"""Looking for arrays that share no dot.

An exhaustive search that cannot finish spends all its time under its first few choices, which are
no likelier than others. Large packings mostly hold a few arrays that leave unusually many others
free, since their dots lie where few arrays have one. So such starts are then tried, the best first.
"""

from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.families.clique_kernels import FOUND, UNDECIDED
from catalogue.maths.families.packing_kernels import NO_TONE, TRIED, pack

_HOPELESS = 2e8  # steps under one first choice, of hundreds
_FEW_ENOUGH = 900  # candidates, which `pack` exhausts in milliseconds
_STARTS = 16, 200, 4000  # of one array, of two, and of more
_CHILDREN = 8  # times the next width, of which most are alike
_LEAST_EFFORT = 5e8  # which pays for finding the starts
_STEPS_TO_SET_UP = 100_000
_STEPS_PER_WORD = 3


class _Search:
    """The exhaustive search for `size` of these vertices."""

    def __init__(self, arrays: Ints, boards: Ints, vertices: Ints, size: int) -> None:
        n, tones = arrays.shape[1], arrays[vertices, 0] - 1
        self._boards, self._vertices = boards[vertices], vertices  # few enough for the cache
        self._chosen = np.zeros(size, np.int64)
        self._counts = np.zeros((size, n), np.int64)
        self._counts[0] = np.bincount(tones, minlength=n)
        self._lists = np.zeros((size, n, self._counts.max()), np.uint16)
        for tone in range(n):
            self._lists[0, tone, : self._counts[0, tone]] = np.flatnonzero(tones == tone)
        self._state = np.array([[NO_TONE, 0]] * size + [[0, 0]])

    def run(self, steps: int) -> tuple[int, int]:
        return pack(self._boards, self._lists, self._counts, self._state, self._chosen, steps)

    @property
    def chosen(self) -> Ints:
        """The packing, once one is FOUND."""
        return self._vertices[self._chosen]

    @property
    def has_dropped_a_tone(self) -> bool:
        return bool(self._counts[0].sum() < len(self._vertices))

    @property
    def is_on_its_first_choice(self) -> bool:
        return self._state[0, TRIED] <= 1 and not self.has_dropped_a_tone


class _Start(NamedTuple):
    """Some arrays that share no dot, and the set of those that share none with them."""

    members: tuple[int, ...]
    free: Ints


def _vertices_in(bits: Ints) -> Ints:
    return np.flatnonzero(np.unpackbits(bits.view(np.uint8), bitorder="little"))


def _sizes(sets: Ints) -> Ints:
    return np.bitwise_count(sets.view(np.uint64)).sum(axis=-1, dtype=np.int64)


def _good_starts(
    joined: Ints, allowed: Ints, size: int
) -> Generator[tuple[int, int], None, list[_Start]]:
    """A beam search for the starts that leave the most free. It yields as `by_packing` does."""
    degrees, starts = _sizes(joined), [_Start((), allowed)]
    while starts and _sizes(starts[0].free) > _FEW_ENOUGH and len(starts[0].members) < size - 1:
        width = _STARTS[min(len(starts[0].members), len(_STARTS) - 1)]
        longer: dict[tuple[int, ...], tuple[_Start, int]] = {}
        for start in starts:
            vertices = _vertices_in(start.free)
            likely = vertices[np.argsort(-degrees[vertices], kind="stable")[: _FEW_ENOUGH // 2]]
            left = _sizes(joined[likely] & start.free)
            best = np.argsort(-left, kind="stable")[: _CHILDREN * width // len(starts)]
            own = degrees[list(start.members)].tolist()
            for new, count, degree in np.transpose([likely, left, degrees[likely]])[best].tolist():
                # Starts that a symmetry exchanges agree in all these, and one speaks for them.
                longer.setdefault((-count, *sorted([*own, degree])), (start, new))
            yield UNDECIDED, _STEPS_PER_WORD * len(likely) * len(allowed) + 5 * _STEPS_TO_SET_UP
        kept = (longer[likeness] for likeness in sorted(longer)[:width])
        starts = [_Start((*start.members, new), start.free & joined[new]) for start, new in kept]
    return starts


def _from_good_starts(
    arrays: Ints, boards: Ints, joined: Ints, allowed: Ints, chosen: Ints
) -> Iterator[tuple[int, int]]:
    """FOUND or UNDECIDED, and the steps taken: no start's failure proves anything."""
    for members, free in (yield from _good_starts(joined, allowed, len(chosen))):
        if not members:  # that is the exhaustive search itself
            break
        rest = _Search(arrays, boards, _vertices_in(free), len(chosen) - len(members))
        verdict = UNDECIDED
        yield UNDECIDED, _STEPS_TO_SET_UP
        # A packing that fills most tones is likely to have the scarcest, and the rest costs more.
        while verdict == UNDECIDED and not rest.has_dropped_a_tone:
            verdict, taken = rest.run(_STEPS_TO_SET_UP)
            if verdict == FOUND:
                chosen[:] = *members, *rest.chosen
            yield FOUND if verdict == FOUND else UNDECIDED, taken


def by_packing(
    arrays: Ints, joined: Ints, allowed: Ints, chosen: Ints, steps: int, effort: float
) -> Iterator[tuple[int, int]]:
    """The verdict so far and the steps taken, about every `steps`, of an `effort` in all."""
    count, n = arrays.shape
    dots = np.zeros((count, 128 if n * n <= 128 else 256), bool)
    np.put_along_axis(dots, arrays - 1 + n * np.arange(n), True, axis=1)
    boards = np.packbits(dots, axis=1).view(np.int64)
    whole = _Search(arrays, boards, _vertices_in(allowed), len(chosen))
    spent = 0
    while spent < _HOPELESS or effort < _LEAST_EFFORT or not whole.is_on_its_first_choice:
        verdict, taken = whole.run(steps)
        chosen[:], spent = whole.chosen, spent + taken
        yield verdict, taken
    spent = 0
    for verdict, taken in _from_good_starts(arrays, boards, joined, allowed, chosen):
        if (spent := spent + taken) >= steps or verdict == FOUND:
            yield verdict, spent
            spent = 0
    while True:
        verdict, taken = whole.run(steps)
        chosen[:] = whole.chosen
        yield verdict, taken
