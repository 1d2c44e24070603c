"""Peaks of many arrays at once through one periodic correlation; equal to `definitions.peak`.

A pattern is a permutation of a torus. An array is a view of it: both coordinates are multiplied
by one unit and shifted, and the dots in the top left n x n square are kept. All views share the
pattern's periodic counts against its image. A periodic cell merges up to four true shifts, so
its count bounds theirs, and only the fullest cells need to be split.
"""

import numpy as np
from numpy import uint64 as u

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.jit import kernel


@kernel
def _count_column(pattern: Ints, image: Ints, cells: Ints, counts: Ints) -> int:
    """Count the cells of one time shift; `image` is already shifted. Returns the fullest."""
    size = np.int16(len(pattern))
    for i in range(len(pattern)):
        rise = np.int16(image[i] - pattern[i])
        cells[i] = np.int16(rise + size) if rise < 0 else rise
    for i in range(len(counts)):
        counts[i] = 0
    for i in range(len(pattern)):
        counts[u(cells[i])] += 1
    fullest = np.int16(0)
    for i in range(len(counts)):
        fullest = max(fullest, counts[i])
    return int(fullest)


@kernel
def view_peaks(pattern: Ints, views: Ints, quarter_turn: bool) -> Ints:
    """The peak of each view (unit, dx, dy, n) against its transpose or its quarter turn."""
    size = len(pattern)
    reciprocal = (1 << 44) // size + 1  # division by multiplication, exact below size squared
    column_of, image = np.zeros(2 * size, np.int16), np.zeros(2 * size, np.int16)
    for x in range(size):
        for y in (pattern[x] + 0, pattern[x] + size):
            column_of[y] = x
            image[y] = (size - x) % size if quarter_turn else x
    cells, counts = np.zeros(size, np.int16), np.zeros(size, np.int16)
    fullest = np.zeros(size, np.int64)
    level = 0
    for shift in range(size):
        fullest[shift] = _count_column(pattern, image[shift:], cells, counts)
        level = max(level, fullest[shift])

    best = np.zeros(len(views), np.int16)
    undecided, left = np.zeros(len(views), np.int64), len(views)
    for index in range(left):
        undecided[index] = index
    pairs = np.zeros((size, 4), np.int64)
    while left:
        next_level = 0
        for shift in range(size):
            if fullest[shift] == level:
                _count_column(pattern, image[shift:], cells, counts)
                fullest[shift] = 0
                for cell in range(size):
                    if counts[cell] != level:
                        if counts[cell] < level:
                            fullest[shift] = max(fullest[shift], counts[cell])
                        continue
                    found = 0
                    for x in range(size):
                        if cells[x] == cell:
                            other = column_of[x + shift]
                            pairs[found, 0], pairs[found, 1] = x, pattern[x]
                            pairs[found, 2], pairs[found, 3] = other, pattern[other]
                            found += 1
                    for index in undecided[:left]:
                        unit, dx, dy = views[index, 0], views[index, 1], views[index, 2]
                        n, tally = views[index, 3], 0  # four counters of 16 bits
                        for pair in range(level):
                            x1, y1 = pairs[pair, 0] * unit + dx, pairs[pair, 1] * unit + dy
                            x2, y2 = pairs[pair, 2] * unit + dx, pairs[pair, 3] * unit + dy
                            x1 -= (x1 * reciprocal >> 44) * size
                            y1 -= (y1 * reciprocal >> 44) * size
                            x2 -= (x2 * reciprocal >> 44) * size
                            y2 -= (y2 * reciprocal >> 44) * size
                            row = n - 1 - x2 if quarter_turn else x2
                            tally += ((x1 < n) & (x2 < n)) << (32 * (y2 < x1) + 16 * (row < y1))
                        for _ in range(4):
                            best[index] = max(best[index], tally & 0xFFFF)
                            tally >>= 16
            next_level = max(next_level, fullest[shift])
        level, kept = next_level, 0
        for index in undecided[:left]:
            if best[index] < level:
                undecided[kept] = index
                kept += 1
        left = kept
    return best
