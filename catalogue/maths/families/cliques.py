"""Deciding, within an allowance of work, whether some number of arrays have low peaks in all pairs.

The arrays are the vertices of a graph, in groups of four flips. `table[a, b, i ^ j]` is the peak of
flip i of group a against flip j of group b. Two vertices are joined if that is within the bound.
"""

from collections.abc import Iterator
from itertools import cycle

import numpy as np
from numpy.typing import NDArray

from catalogue.maths.allowance import Allowance
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.families.clique_kernels import (
    FOUND,
    IMPOSSIBLE,
    UNDECIDED,
    branch_and_bound,
    degrees,
    joined_bits,
    swap_search,
)
from catalogue.maths.families.packings import by_packing

__all__ = ["FOUND", "IMPOSSIBLE", "UNDECIDED", "find_clique", "vertices_of"]

_STEPS_PER_SLICE = 30_000_000
_LARGE_CLIQUE = 20


def vertices_of(groups: Ints) -> Ints:
    """The four vertices of each group."""
    return (4 * groups[:, None] + np.arange(4)).ravel()


def find_clique(
    table: Ints,
    groups: Ints,
    bound: int,
    size: int,
    effort: float,
    allowance: Allowance,
    rng: np.random.Generator,
    disjoint: Ints | None = None,
    barred: NDArray[np.bool_] | None = None,
    near: Ints | None = None,
    wants_proof: bool = False,
) -> tuple[int, Ints]:
    """Search these groups for a clique of `size` vertices. Return the verdict and any clique FOUND.

    An exhaustive search takes turns with a tabu search.

    - `disjoint` gives each vertex's array, if being joined means sharing no dot.
    - `barred` marks vertices that must not be chosen.
    - `near` is a family that almost meets the aim. Every second tabu search starts from it.
    - `wants_proof` gives the exhaustive search its full share even for a large size, which it
      seldom settles.
    """
    allowance.spend(100_000)
    groups, partners = _with_enough_partners(table, groups, bound, size, allowance)
    if 4 * len(groups) < size:
        return IMPOSSIBLE, groups
    if disjoint is None:  # the colouring bound is tightest with the best-joined vertices first
        groups = groups[np.argsort(-partners, kind="stable")]
    joined, vertices = joined_bits(table, groups, bound), vertices_of(groups)
    allowance.spend(8 * len(groups) ** 2)
    count, until = len(vertices), allowance.spent + effort
    is_allowed = np.ones(count, bool) if barred is None else ~barred[vertices]
    allowed, choices = _as_bits(is_allowed), np.flatnonzero(is_allowed)
    if len(choices) < size:
        return IMPOSSIBLE, groups
    if len(choices) < count:
        joined[~is_allowed] = 0
        joined &= allowed
    steps = int(min(effort / 2, _STEPS_PER_SLICE))
    chosen = np.zeros(size, np.int64)
    if disjoint is None:
        share = steps if wants_proof or size < _LARGE_CLIQUE else steps // 4
        exhaustive = _by_colouring(joined, allowed, len(choices) == count, chosen, share)
    else:
        exhaustive = by_packing(disjoint[vertices], joined, allowed, chosen, steps, effort)
    known = choices[np.isin(vertices[choices], () if near is None else near)]
    swap_steps = steps if disjoint is None else 0.03 * steps
    swapping = _by_swapping(joined, choices, known, chosen, swap_steps, rng)
    while allowance.spent < until and allowance.left:
        for search in (exhaustive, swapping):
            verdict, taken = next(search)
            allowance.spend(taken)
            if verdict != UNDECIDED:
                return verdict, vertices[chosen]
    return UNDECIDED, vertices


def _by_swapping(
    joined: Ints, choices: Ints, known: Ints, chosen: Ints, steps: float, rng: np.random.Generator
) -> Iterator[tuple[int, int]]:
    """Run tabu searches, every second one from the `known` vertices. A success sets `chosen`."""
    size, count = len(chosen), len(joined)
    per_swap = 2 * count + 10 * size
    swaps = int(steps // per_swap) + 1
    for kept in cycle([known[:size], known[:0]]):
        start = np.append(kept, rng.choice(np.setdiff1d(choices, kept), size - len(kept), False))
        if is_found := swap_search(joined, start, int(rng.integers(2**31)), swaps):
            chosen[:] = start
        yield FOUND if is_found else UNDECIDED, swaps * per_swap + size * count


def _with_enough_partners(
    table: Ints, groups: Ints, bound: int, size: int, allowance: Allowance
) -> tuple[Ints, Ints]:
    """Return the groups that could be in a clique of this size, and their degrees.

    Dropping a group may leave others with too few partners, so this repeats until none is dropped.
    """
    while True:
        partners = degrees(table, groups, bound)
        allowance.spend(3 * len(groups) ** 2)
        has_enough = partners >= size - 1
        groups, partners = groups[has_enough], partners[has_enough]
        if has_enough.all() or 4 * len(groups) < size:
            return groups, partners


def _as_bits(flags: NDArray[np.bool_]) -> Ints:
    return np.packbits(np.pad(flags, (0, -len(flags) % 64)), bitorder="little").view("<i8")


def _by_colouring(
    joined: Ints, allowed: Ints, is_symmetric: bool, chosen: Ints, steps: int
) -> Iterator[tuple[int, int]]:
    size, count = len(chosen), len(joined)
    candidates, queues = np.tile(allowed, (size, 1)), np.zeros((size, count), np.int64)
    queued = np.array([-1] * size + [0])
    while True:
        yield branch_and_bound(joined, candidates, queues, queued, chosen, is_symmetric, steps)


def warm_up(for_packing: bool) -> None:
    """Compile or load the kernels, so that this does not count against a time limit."""
    table, groups = np.zeros((1, 1, 4), np.int16), np.zeros(1, np.int64)
    joined = joined_bits(table, groups, int(degrees(table, groups, 0)[0]))
    allowed = _as_bits(np.ones(4, bool))
    next(_by_colouring(joined, allowed, True, groups, 0))
    swap_search(joined, groups, 0, 0)
    if for_packing:
        next(by_packing(np.ones((4, 1), np.int16), joined, allowed, groups, 0, 0))
