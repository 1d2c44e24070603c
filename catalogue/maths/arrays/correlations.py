"""The correlation of two arrays, computed in strips of a few time shifts.

The values equal those of `definitions.correlation`, whose whole result takes 800 MB at order
10,000.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from catalogue.maths.arrays.definitions import Ints

_CELLS_PER_STRIP = 2**17


class Summit(NamedTuple):
    """The peak, the shift (u, v) nearest the origin that has it, and the number of such shifts."""

    peak: int
    u: int
    v: int
    shifts: int


def strips(f: Ints, g: Ints) -> Iterator[tuple[int, Ints]]:
    """Yield each strip's first time shift v, and its counts indexed [v - first, u + max(f) - 1]."""
    n, highest = len(f), int(f.max())
    height = highest + int(g.max()) - 1
    # Slots beyond the ends of g get a tone so high that its counts fall outside the result.
    width = height + highest
    beyond = np.full(n - 1, height + 1)
    shifted = sliding_window_view(np.concatenate((beyond, g, beyond)), n)
    step = max(1, min(len(shifted), _CELLS_PER_STRIP // width))
    offsets = width * np.arange(step)[:, None] + highest - 1 - f.astype(np.int64)
    for first in range(0, len(shifted), step):
        rows = shifted[first : first + step]
        counts = np.bincount((rows + offsets[: len(rows)]).ravel(), minlength=width * len(rows))
        yield first - n + 1, counts.reshape(-1, width)[:, :height]


def peak_by_strips(f: Ints, g: Ints) -> int:
    """Return the same as `definitions.peak`, in little memory."""
    return max(int(counts.max()) for _, counts in strips(f, g))


def summit(f: Ints, g: Ints) -> Summit:
    """Find the peak. Among shifts equally near the origin, take the least u, then v."""
    peak, count, nearest = 0, 0, list[tuple[int, int, int]]()
    for first, counts in strips(f, g):
        if (top := int(counts.max())) > peak:
            peak, count, nearest = top, 0, []
        if top == peak > 0:
            v, u = np.nonzero(counts == peak)
            u, v = u - int(f.max()) + 1, v + first
            at = np.lexsort((v, u, u * u + v * v))[0]
            count += len(u)
            nearest.append((int(u[at] ** 2 + v[at] ** 2), int(u[at]), int(v[at])))
    return Summit(peak, *min(nearest)[1:], count)


def overview(f: Ints, g: Ints, most: int) -> tuple[Ints, Ints]:
    """Return the surface [u, v] shrunk to `most` cells a side, and every count that occurs in it.

    Each cell of the shrunk surface holds the largest count that it covers.
    """
    sides = int(f.max() + g.max()) - 1, len(f) + len(g) - 1
    rows, edges = (np.arange(min(side, most)) * side // min(side, most) for side in sides)
    surface, occurs = np.zeros((len(rows), len(edges)), np.int64), np.zeros(len(f) + 1, bool)
    for first, counts in strips(f, g):
        columns = np.searchsorted(edges, first + len(f) - 1 + np.arange(len(counts)), "right") - 1
        np.maximum.at(surface.T, columns, np.maximum.reduceat(counts, rows, axis=1))
        occurs[counts] = True
    return surface, np.flatnonzero(occurs)
