"""Choosing arrays that interfere least: the smallest worst peak, and then the smallest hop.

Arrays come in groups of four flips. Flipping two arrays alike keeps their correlation, so one
member of a group is measured for all. The pool of measured groups doubles while the allowance
lasts. Within it, each trial bound on the peak or the hop is a clique problem.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.kernels import peaks
from catalogue.maths.arrays.symmetry import image
from catalogue.maths.choosing import cliques
from catalogue.maths.choosing.cliques import FOUND, IMPOSSIBLE, Allowance, find_clique

_LARGEST_POOL = 1024
_SMALL_FAMILY = 32
_SHARE_FOR_MEASURING = 0.6
_FIRST_EFFORT = 2_000_000


class Group(NamedTuple):
    """Four flips. Groups of one `pattern` are shifts of each other, and so interfere badly."""

    hop: int
    flip_peak: int
    pattern: Hashable


class Choice(NamedTuple):
    """The members as (group, flip), their pairwise values, and what is proven."""

    members: list[tuple[int, int]]
    matrix: Ints
    worst: int
    lower_bound: int
    at_bound: bool
    exhausted: bool
    hop_proven: bool
    ran_out_of_time: bool


def lower_bound(n: int, users: int, synchronous: bool) -> int:
    """No family does better. More than n arrays must share a dot in their first slot."""
    if users == 1 or synchronous:
        return int(users > n)
    return 2 if n > 3 else 1


def warm_up() -> None:
    """Compile or load every kernel of the search."""
    cliques.warm_up()
    peaks(np.ones((1, 1), np.int16), np.ones((1, 1), np.int16))


def choose(
    n: int,
    groups: Sequence[Group],
    array_of: Callable[[int], Ints],
    users: int,
    synchronous: bool,
    allowance: Allowance,
    seed: int,
) -> Choice:
    """The best family found among the groups, which are sorted by hop and hold enough arrays."""
    rng = np.random.default_rng(seed)
    steps_per_pair = n + 20 if synchronous else n * (n + 120) // 2
    affordable = int((_SHARE_FOR_MEASURING * allowance.total / (2 * steps_per_pair)) ** 0.5)
    needed = -(-users // 4)
    final = max(needed, min(len(groups), _LARGEST_POOL, affordable))
    turns = list(range(final)) if synchronous else _most_promising(groups, users, rng)[:final]
    pool = _Pool(n, final, users, synchronous, allowance, rng)
    least_hop = groups[needed - 1].hop
    target = max(needed, 4)
    while True:
        for index in turns[len(pool.hops) : target]:
            if len(pool.hops) < needed or allowance.left:
                pool.add(array_of(index), groups[index].hop)
                allowance.spend(4 * len(pool.hops) * steps_per_pair + 300_000)
        effort = _FIRST_EFFORT
        peak_proven, hop_proven = pool.improve(effort, least_hop)
        while target >= final and allowance.left and not (peak_proven and hop_proven):
            effort *= 4
            peak_proven, hop_proven = pool.improve(effort, least_hop)
        at_bound, at_least_hop = pool.worst == pool.bound, pool.hop == least_hop
        if target >= final or (at_bound and at_least_hop) or not allowance.left:
            break
        target *= 2
    is_whole = len(pool.hops) == len(groups)
    matrix = pool.values[np.ix_(pool.best, pool.best)]
    np.fill_diagonal(matrix, n)
    return Choice(
        [(turns[vertex // 4], vertex % 4) for vertex in pool.best.tolist()],
        matrix,
        pool.worst,
        pool.bound,
        at_bound,
        is_whole and peak_proven,
        at_least_hop or (is_whole and hop_proven),
        allowance.ran_out_of_time,
    )


def _most_promising(groups: Sequence[Group], users: int, rng: np.random.Generator) -> list[int]:
    """The quietest flips first; then low hops, one of each pattern first.

    A small family has patterns to spare, so every other group is then drawn at random.
    """
    quietest = min(range(len(groups)), key=lambda index: groups[index].flip_peak)
    seen: Counter[Hashable] = Counter()
    repeats = []
    for group in groups:
        repeats.append(seen[group.pattern])
        seen[group.pattern] += 1
    varied, any_order = np.argsort(repeats, kind="stable"), rng.permutation(len(groups))
    orders = (varied, any_order) if users <= _SMALL_FAMILY else (varied,)
    mixed = np.column_stack(orders)[:_LARGEST_POOL].ravel().tolist()
    return list(dict.fromkeys(chain([quietest] * (users > 2), mixed)))


class _Pool:
    """The measured arrays, and the best family among them so far."""

    def __init__(
        self,
        n: int,
        capacity: int,
        users: int,
        synchronous: bool,
        allowance: Allowance,
        rng: np.random.Generator,
    ) -> None:
        self._users, self._synchronous = users, synchronous
        self._allowance, self._rng = allowance, rng
        self._arrays = np.zeros((4 * capacity, n), np.int16)
        self.values = np.zeros((4 * capacity, 4 * capacity), np.int16)
        self.hops: list[int] = []
        self.bound = lower_bound(n, users, synchronous)
        self.best: Ints = np.arange(users)

    @property
    def worst(self) -> int:
        return int(np.triu(self.values[np.ix_(self.best, self.best)], 1).max())

    @property
    def hop(self) -> int:
        return max(self.hops[vertex // 4] for vertex in self.best)

    def add(self, f: Ints, hop: int) -> None:
        self.hops.append(hop)
        end = 4 * len(self.hops)
        self._arrays[end - 4 : end] = [image(f, flip) for flip in range(4)]
        others, first = self._arrays[:end], self._arrays[end - 4]
        shared = np.count_nonzero(others == first, axis=1)
        values = shared if self._synchronous else peaks(np.tile(first, (end, 1)), others)
        values[shared == len(f)] = len(f) + 1  # an array is never its own partner
        for flip in range(4):
            row = values[np.arange(end) ^ flip]
            self.values[end - 4 + flip, :end] = self.values[:end, end - 4 + flip] = row

    def improve(self, effort: float, least_hop: int) -> tuple[bool, bool]:
        """Lower the worst peak and then the hop; returns whether each is the pool's least."""
        peak_proven = self._bisect(range(self.bound, self.worst), False, effort)
        hops = sorted({hop for hop in self.hops if least_hop <= hop < self.hop})
        return peak_proven, self._bisect(hops, True, effort)

    def _bisect(self, levels: Sequence[int], of_hop: bool, effort: float) -> bool:
        refuted, low, high = -1, 0, len(levels)
        while low < high and self._allowance.left:
            middle = (low + high) // 2
            peak, hop = (self.worst, levels[middle]) if of_hop else (levels[middle], max(self.hops))
            allowed = np.flatnonzero(np.repeat(self.hops, 4) <= hop)
            joined = (self.values[allowed] <= peak).take(allowed, axis=1)
            verdict, members = find_clique(joined, self._users, effort, self._allowance, self._rng)
            if verdict == FOUND:
                self.best = np.sort(allowed[members])
                high = bisect_left(levels, self.hop if of_hop else self.worst)
            else:
                low, refuted = middle + 1, middle if verdict == IMPOSSIBLE else refuted
        return refuted == high - 1
