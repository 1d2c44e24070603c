"""The exhaustive search of one order, cut into pieces of about equal work."""

import time
from collections.abc import Iterator

import numpy as np

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.choosing.search_kernels import EXPANDED, FILLED, OPEN, advance, expand

_LANES = 1024
_CHILDREN_PER_SLICE = 10**7  # between looks at the clock, and chances for Ctrl-C
_STARTS_PER_PIECE = 200
_SAMPLED_LANES = 2**13


def _starts(n: int, max_hop: int, piece: int, pieces: int) -> Ints:
    """The open rows of each column, for each way to begin that belongs to the piece.

    The ways to place the first few dots are numbered and dealt out in turn, which evens out the
    pieces. Unfinished searches are stored by piece, so this numbering must not change.
    """
    length, ways = 1, (n + 1) // 2
    while (length < 2 or ways < _STARTS_PER_PIECE * (pieces - 1)) and length < n:
        length, ways = length + 1, ways * n
    numbers = np.arange(piece, ways, pieces)
    dots = numbers[:, None] // n ** np.arange(length - 1, -1, -1) % n
    return _open_rows(n, max_hop, dots)


def _open_rows(n: int, max_hop: int, dots: Ints) -> Ints:
    """The masks that fix these first dots, and keep at least one member of every class.

    Of the dots on the four edges, the first column's is to be the nearest to a corner. A bound on
    the hop is kept by the flips alone, so then it is compared only with the last column's.
    """
    margin, columns = dots[:, :1], np.arange(n)
    masks = np.full((len(dots), n), (1 << n) - 1)
    masks[:, : dots.shape[1]] = 1 << dots
    masks[:, -1:] &= (1 << n - margin) - (1 << margin)
    if max_hop == 0:  # at order 2 no distance is short enough for the kernel to see this
        masks[:, 1:] = 0
    if max_hop >= n - 1:
        near_a_corner = np.minimum(columns, n - 1 - columns) < margin
        masks[near_a_corner] &= ~(1 | 1 << n - 1)
        if dots.shape[1] > 1:
            # The transpose keeps a dot in the corner, and exchanges f(2) with the slot of row 2.
            masks[(margin == 0) & (columns < dots[:, 1:2])] &= ~2
    return masks


def _batches(n: int, lanes: int) -> Ints:
    return np.zeros((n + 1, OPEN + n + n // 2 + 1, lanes), np.uint32 if n <= 16 else np.uint64)


def _load(batch: Ints, n: int, max_hop: int, starts: Ints) -> None:
    batch[OPEN : OPEN + n, : len(starts)] = starts.T
    # A hop past the bound counts as a rise that is used already.
    batch[OPEN + n] = sum(1 << rise + n - 1 for rise in range(1 - n, n) if abs(rise) > max_hop)


def _slices(n: int, max_hop: int, starts: Ints, size: int) -> Iterator[tuple[Ints, int]]:
    """The arrays found by each slice of the work, and the children that it made."""
    batches, progress = _batches(n, _LANES), np.zeros((n, 2), np.int64)
    found = np.zeros((8 * _LANES, n), np.int16)
    for first in range(0, len(starts), _LANES):
        _load(batches[0], n, max_hop, loaded := starts[first : first + _LANES])
        progress[0, FILLED], progress[0, EXPANDED] = len(loaded), 0
        while (outcome := advance(batches, progress, size, found))[1]:
            yield found[: outcome[0]].copy(), outcome[1]


def search_piece(
    n: int, max_hop: int, piece: int = 0, pieces: int = 1, deadline: float = np.inf
) -> Ints | None:
    """The piece's arrays; None if `time.time()` passes the deadline first.

    All pieces together give at least one member of each class that has one within the hop bound.
    """
    starts = _starts(n, max_hop, piece, pieces)
    found: list[Ints] = [np.zeros((0, n), np.int16)]
    for arrays, _ in _slices(n, max_hop, starts, _CHILDREN_PER_SLICE):
        if time.time() > deadline:
            return None
        found.append(arrays)
    return np.concatenate(found)


def count_children(n: int, max_hop: int) -> float:
    """About how many partial arrays the search makes, from a random sample of each depth."""
    rng, batches = np.random.default_rng(0), _batches(n, _SAMPLED_LANES)
    _load(batches[0], n, max_hop, starts := _starts(n, max_hop, 0, 1))
    filled, weight, total = len(starts), 1.0, 0.0
    for k in range(n):
        batches[k, :, :filled] = batches[k][:, rng.permutation(filled)]
        progress = np.array([filled, 0])
        children = expand(n, k, batches[k], progress, batches[k + 1])
        weight *= filled / max(1, progress[EXPANDED])
        filled, total = children, total + weight * children
    return total


def seconds_per_child(n: int) -> float:
    """This machine's speed, from a moment of searching an order at least as hard."""
    n = max(n, 13)
    slices, rates = _slices(n, n - 1, _starts(n, n - 1, 0, 1), 500_000), []
    next(slices)  # compiles or loads the kernel
    for _ in range(5):
        started, (_, made) = time.perf_counter(), next(slices)
        rates.append((time.perf_counter() - started) / made)
    return float(np.median(rates))
