"""Deciding, within an allowance of work, whether a graph has a clique of a given size."""

import time
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.choosing.clique_kernels import (
    FOUND,
    IMPOSSIBLE,
    UNDECIDED,
    branch_and_bound,
    swap_search,
)

__all__ = ["FOUND", "IMPOSSIBLE", "UNDECIDED", "Allowance", "find_clique"]

# A step is about a nanosecond of a current processor. Planning for fewer than that leaves slower
# machines time to finish the same work, and so to give the same answer.
_STEPS_PER_SECOND = 550_000_000
_STEPS_PER_SLICE = 30_000_000


class Allowance:
    """The work that a time limit buys, with the clock as a backstop. `used` seconds are gone."""

    def __init__(
        self, seconds: float, used: float, progress: Callable[[float, float], None]
    ) -> None:
        self.total, self.spent = seconds * _STEPS_PER_SECOND, 0.0
        self.ran_out_of_time = False
        self._deadline, self._progress = time.monotonic() + seconds - used, progress

    def spend(self, steps: float) -> None:
        self.spent += steps
        self.ran_out_of_time = time.monotonic() > self._deadline
        self._progress(min(self.spent, self.total), self.total)

    @property
    def left(self) -> float:
        return 0 if self.ran_out_of_time else max(0, self.total - self.spent)


def find_clique(
    joined: NDArray[np.bool_],
    size: int,
    effort: float,
    allowance: Allowance,
    rng: np.random.Generator,
) -> tuple[int, Ints]:
    """The verdict and, if FOUND, the vertices. They come in symmetric fours, as flips do."""
    allowance.spend(2 * joined.size + 100_000)
    kept = np.arange(len(joined))
    while len(kept) >= size and (degrees := joined[::4].sum(axis=1)).min() < size - 1:
        enough = np.repeat(degrees >= size - 1, 4)
        kept, joined = kept[enough], joined[enough].compress(enough, axis=1)
        allowance.spend(joined.size)
    if len(kept) < size:
        return IMPOSSIBLE, kept
    # The colouring bound is tightest with the best-joined vertices first.
    order = np.argsort(-np.repeat(degrees, 4), kind="stable")
    kept, joined = kept[order], joined[order].take(order, axis=1)
    count, words = len(kept), -(-len(kept) // 64)
    apart = (~joined).view(np.int8)
    np.fill_diagonal(apart, 0)
    bits = np.zeros((count + 1, 64 * words), bool)
    bits[:count, :count], bits[count, :count] = joined, True
    packed = np.packbits(bits, axis=1, bitorder="little").view("<i8")
    candidates, queues = np.tile(packed[count], (size, 1)), np.zeros((size, count), np.int64)
    queued, chosen = np.array([-1] * size + [0]), np.zeros(size, np.int64)
    until = allowance.spent + effort
    while (steps := min(until - allowance.spent, allowance.left, 2 * _STEPS_PER_SLICE) / 2) >= 1:
        verdict, taken = branch_and_bound(packed, candidates, queues, queued, chosen, int(steps))
        allowance.spend(taken)
        if verdict != UNDECIDED:
            return verdict, kept[chosen]
        start, per_swap = rng.choice(count, size, replace=False), 2 * count + 10 * size
        found = swap_search(apart, start, int(rng.integers(2**31)), int(steps // per_swap) + 1)
        allowance.spend(steps + size * count)
        if found:
            return FOUND, kept[start]
    return UNDECIDED, kept


def warm_up() -> None:
    """Compile or load the kernels, so that this does not count against a time limit."""
    table, vector = np.zeros((1, 1), np.int64), np.zeros(2, np.int64)
    branch_and_bound(table, table, table, vector, vector[:1], 0)
    swap_search(np.zeros((1, 1), np.int8), vector[:1], 0, 0)
