"""Searching for packings, which are sets of arrays that share no dot.

An exhaustive search that cannot finish spends all its time under its first few choices, and those
are no better than any others. A large packing usually contains a few arrays whose dots lie where
few other arrays have one, so that they leave unusually many arrays free. If the exhaustive search
seems hopeless, such starts are tried instead, the best first.
"""

from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.families.clique_kernels import FOUND, UNDECIDED
from catalogue.maths.families.packing_kernels import NO_TONE, TRIED, pack

_HOPELESS = 2e8  # steps spent under the first of hundreds of first choices
_FEW_ENOUGH = 900  # `pack` searches this many candidates in milliseconds
_STARTS = 16, 200, 4000  # the starts kept with one array, with two, and with more
_CHILDREN = 8  # Extensions tried for each start that is kept, since most are equivalent.
_LEAST_EFFORT = 5e8  # with less effort, finding good starts does not pay
_STEPS_TO_SET_UP = 100_000
_STEPS_PER_WORD = 3


class _PackingSearch:
    """The exhaustive search for `size` of these vertices."""

    def __init__(self, arrays: Ints, boards: Ints, vertices: Ints, size: int) -> None:
        n, tones = arrays.shape[1], arrays[vertices, 0] - 1
        # A copy of only these boards fits the cache.
        self._boards, self._vertices = boards[vertices], vertices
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
        """The arrays of the packing. They are valid once the search has FOUND one."""
        return self._vertices[self._chosen]

    @property
    def has_dropped_a_tone(self) -> bool:
        return bool(self._counts[0].sum() < len(self._vertices))

    @property
    def is_on_its_first_choice(self) -> bool:
        return self._state[0, TRIED] <= 1 and not self.has_dropped_a_tone


class _Start(NamedTuple):
    """Some arrays that share no dot, and the bit set of the arrays that could join them."""

    members: tuple[int, ...]
    free: Ints


def _vertices_in(bits: Ints) -> Ints:
    return np.flatnonzero(np.unpackbits(bits.view(np.uint8), bitorder="little"))


def _sizes(sets: Ints) -> Ints:
    return np.bitwise_count(sets.view(np.uint64)).sum(axis=-1, dtype=np.int64)


def _good_starts(
    joined: Ints, allowed: Ints, size: int
) -> Generator[tuple[int, int], None, list[_Start]]:
    """Find the starts that leave the most arrays free, by beam search.

    Yields as `by_packing` does.
    """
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
                # Starts that a symmetry exchanges have the same key, so only one is kept.
                longer.setdefault((-count, *sorted([*own, degree])), (start, new))
            yield UNDECIDED, _STEPS_PER_WORD * len(likely) * len(allowed) + 5 * _STEPS_TO_SET_UP
        kept = (longer[likeness] for likeness in sorted(longer)[:width])
        starts = [_Start((*start.members, new), start.free & joined[new]) for start, new in kept]
    return starts


def _from_good_starts(
    arrays: Ints, boards: Ints, joined: Ints, allowed: Ints, chosen: Ints
) -> Iterator[tuple[int, int]]:
    """Yield FOUND or UNDECIDED with the steps taken. The failure of a start proves nothing."""
    for members, free in (yield from _good_starts(joined, allowed, len(chosen))):
        if not members:  # an empty start would repeat the exhaustive search
            break
        rest = _PackingSearch(arrays, boards, _vertices_in(free), len(chosen) - len(members))
        verdict = UNDECIDED
        yield UNDECIDED, _STEPS_TO_SET_UP
        # Stop once the search skips its scarcest tone. A packing that uses most tones probably uses
        # that one, and the rest of the search costs more.
        while verdict == UNDECIDED and not rest.has_dropped_a_tone:
            verdict, taken = rest.run(_STEPS_TO_SET_UP)
            if verdict == FOUND:
                chosen[:] = *members, *rest.chosen
            yield FOUND if verdict == FOUND else UNDECIDED, taken


def by_packing(
    arrays: Ints, joined: Ints, allowed: Ints, chosen: Ints, steps: int, effort: float
) -> Iterator[tuple[int, int]]:
    """Yield the verdict so far and the steps taken, about every `steps`. `effort` is the total."""
    count, n = arrays.shape
    dots = np.zeros((count, 128 if n * n <= 128 else 256), bool)
    np.put_along_axis(dots, arrays - 1 + n * np.arange(n), True, axis=1)
    boards = np.packbits(dots, axis=1).view(np.int64)
    whole = _PackingSearch(arrays, boards, _vertices_in(allowed), len(chosen))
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
