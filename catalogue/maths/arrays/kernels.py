"""Compiled forms of the `definitions`, for arrays that share no algebraic structure."""

import numpy as np
from numpy import uint64 as u

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.jit import kernel

_LANES = 256


@kernel
def peaks(first: Ints, second: Ints) -> Ints:
    """The peak of each row of `first` with the same row of `second`, by visiting all dot pairs."""
    n = first.shape[1]
    result = np.zeros(len(first), np.int16)
    counts, rises = np.zeros(2 * n, np.int16), np.zeros(n, np.uint16)
    for index in range(len(first)):
        f, g, best = first[index], second[index], np.int16(0)
        for shift in range(1 - n, n):
            start, overlap = max(0, -shift), n - abs(shift)
            for i in range(overlap):  # a loop of its own, so that it is vectorised
                rises[u(i)] = g[u(start + shift + i)] - f[u(start + i)] + n
            for i in range(overlap):
                counts[rises[u(i)]] += 1
            for cell in range(len(counts)):
                best = max(best, counts[cell])
                counts[cell] = 0
        result[index] = best
    return result


@kernel
def peaks_by_column(f: Ints, columns: Ints, count: int) -> Ints:
    """Return the peak of f with each of the first `count` columns, which each hold an array.

    This takes n^3 steps, but works on many arrays at once. At one time shift, the peak is the
    largest number of slots that have the same rise.
    """
    n, result = len(f), np.zeros(count, np.int16)
    rises, same = np.zeros((n, _LANES), np.int8), np.zeros(_LANES, np.int8)
    best = np.zeros(_LANES, np.int8)
    for first in range(0, count, _LANES):
        lanes = min(_LANES, count - first)
        best[:] = 0
        for shift in range(1 - n, n):
            start, end = max(0, -shift), min(n, n - shift)
            for i in range(start, end):
                for lane in range(lanes):
                    rises[i, lane] = columns[i + shift, u(first + lane)] - f[i]
            for i in range(start, end):
                for lane in range(_LANES):
                    same[lane] = 1
                for j in range(i + 1, end):
                    for lane in range(_LANES):
                        same[lane] += rises[i, lane] == rises[j, lane]
                for lane in range(_LANES):
                    best[lane] = max(best[lane], same[lane])
        for lane in range(lanes):
            result[first + lane] = best[lane]
    return result


@kernel
def is_costas(f: Ints) -> bool:
    """Whether `definitions.costas_fault` finds nothing in a permutation."""
    n = len(f)
    seen_at_width = np.zeros(2 * n, np.int32)
    for width in range(1, (n + 1) // 2):
        for i in range(n - width):
            rise = f[i + width] - f[i] + n
            if seen_at_width[rise] == width:
                return False
            seen_at_width[rise] = width
    return True
