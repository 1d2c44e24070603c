"""The exhaustive search of one order, a piece at a time."""

import time
from collections.abc import Iterator

import numpy as np

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.search.pieces import starts_of
from catalogue.maths.search.search_kernels import EXPANDED, FILLED, OPEN, advance, expand

_LANES = 1024
_CHILDREN_PER_SLICE = 10**7  # the work between two checks of the clock and of Ctrl-C
_SAMPLED_LANES = 2**13


def _batches(n: int, lanes: int) -> Ints:
    return np.zeros((n + 1, OPEN + n + n // 2 + 1, lanes), np.uint32 if n <= 16 else np.uint64)


def _load(batch: Ints, n: int, max_hop: int, starts: Ints) -> None:
    batch[OPEN : OPEN + n, : len(starts)] = starts.T
    # A hop above the bound is forbidden by marking its rise as already used.
    batch[OPEN + n] = sum(1 << rise + n - 1 for rise in range(1 - n, n) if abs(rise) > max_hop)


def _slices(n: int, max_hop: int, starts: Ints, size: int) -> Iterator[tuple[Ints, int]]:
    """Search in slices of `size`. Yield each slice's arrays and its count of partial arrays."""
    batches, progress = _batches(n, _LANES), np.zeros((n, 2), np.int64)
    found = np.zeros((8 * _LANES, n), np.int16)
    for first in range(0, len(starts), _LANES):
        _load(batches[0], n, max_hop, loaded := starts[first : first + _LANES])
        progress[0, FILLED], progress[0, EXPANDED] = len(loaded), 0
        while True:
            count, children = advance(batches, progress, size, found)
            if not children:
                break
            yield found[:count].copy(), children


def search_piece(
    n: int, max_hop: int, piece: int = 0, pieces: int = 1, deadline: float = np.inf
) -> Ints | None:
    """Return the arrays of one piece, or None if `time.time()` passes the deadline first.

    All pieces together give at least one member of each class that has one within the hop bound.
    """
    starts = starts_of(n, max_hop, piece, pieces)
    found: list[Ints] = [np.zeros((0, n), np.int16)]
    for arrays, _ in _slices(n, max_hop, starts, _CHILDREN_PER_SLICE):
        if time.time() > deadline:
            return None
        found.append(arrays)
    return np.concatenate(found)


def count_children(n: int, max_hop: int) -> float:
    """Estimate how many partial arrays the search makes, from a random sample of each depth."""
    rng, batches = np.random.default_rng(0), _batches(n, _SAMPLED_LANES)
    _load(batches[0], n, max_hop, starts := starts_of(n, max_hop, 0, 1))
    filled, weight, total = len(starts), 1.0, 0.0
    for k in range(n):
        batches[k, :, :filled] = batches[k][:, rng.permutation(filled)]
        progress = np.array([filled, 0])
        children = expand(n, k, batches[k], progress, batches[k + 1])
        weight *= filled / max(1, progress[EXPANDED])
        filled, total = children, total + weight * children
    return total


def seconds_per_child(n: int) -> float:
    """Measure this machine's seconds per partial array, on an order at least as hard as n."""
    n = max(n, 13)
    slices, rates = _slices(n, n - 1, starts_of(n, n - 1, 0, 1), 500_000), []
    next(slices)  # compiles or loads the kernel
    for _ in range(5):
        started, (_, made) = time.perf_counter(), next(slices)
        rates.append((time.perf_counter() - started) / made)
    return float(np.median(rates))
