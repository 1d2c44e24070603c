"""The peaks of many arrays from one periodic correlation. They equal `definitions.peak`.

A pattern is a permutation of a torus. An array is a view of it: both coordinates are multiplied
by one unit and shifted, and the dots in the top left n x n square are kept. All views share the
pattern's periodic counts against its image. A periodic cell merges up to four true shifts, so
its count bounds theirs, and only the fullest cells need to be split.
"""

import numpy as np
from numpy import uint64 as u

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.jit import FRACTION_BITS, inlined, kernel

_TALLY_BITS = 16


@kernel
def _count_column(pattern: Ints, image: Ints, cells: Ints, counts: Ints) -> int:
    """Count the hits in each cell of one time shift, and return the largest count.

    The caller has already shifted `image`.
    """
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
def _image_of(pattern: Ints, quarter_turn: bool) -> tuple[Ints, Ints]:
    """Return the column of each row's dot, and the pattern's image, both over two periods."""
    size = len(pattern)
    column_of, image = np.zeros(2 * size, np.int16), np.zeros(2 * size, np.int16)
    for x in range(size):
        for y in (pattern[x] + 0, pattern[x] + size):
            column_of[y] = x
            image[y] = (size - x) % size if quarter_turn else x
    return column_of, image


@inlined
def _pairs_in_cell(pattern: Ints, column_of: Ints, cells: Ints, cell: int, pairs: Ints) -> None:
    """List each dot of the cell with the dot whose image it meets, as (x1, y1, x2, y2)."""
    found = 0
    for x in range(len(pattern)):
        if cells[x] == cell:
            other = column_of[x]
            pairs[found, 0], pairs[found, 1] = x, pattern[x]
            pairs[found, 2], pairs[found, 3] = other, pattern[other]
            found += 1


@inlined
def _split_cell(
    pairs: Ints, views: Ints, chosen: Ints, size: int, quarter_turn: bool, best: Ints
) -> None:
    """Split a cell into its four true shifts, and raise each view's `best` to the fullest.

    The pairs of one cell are the same distance apart modulo the size. The true distance is that or
    one period less, in time and in frequency, and its sign tells which.
    """
    reciprocal = (1 << FRACTION_BITS) // size + 1
    for index in chosen:
        unit, dx, dy, n = views[index, 0], views[index, 1], views[index, 2], views[index, 3]
        tallies = 0  # the four counters in one register
        for pair in range(len(pairs)):
            x1, y1 = pairs[pair, 0] * unit + dx, pairs[pair, 1] * unit + dy
            x2, y2 = pairs[pair, 2] * unit + dx, pairs[pair, 3] * unit + dy
            x1 -= (x1 * reciprocal >> FRACTION_BITS) * size
            y1 -= (y1 * reciprocal >> FRACTION_BITS) * size
            x2 -= (x2 * reciprocal >> FRACTION_BITS) * size
            y2 -= (y2 * reciprocal >> FRACTION_BITS) * size
            are_kept = (x1 < n) & (x2 < n)
            image_row = n - 1 - x2 if quarter_turn else x2
            true_shift = 2 * (y2 < x1) + (image_row < y1)
            tallies += are_kept << (_TALLY_BITS * true_shift)
        for _ in range(4):
            best[index] = max(best[index], tallies & (1 << _TALLY_BITS) - 1)
            tallies >>= _TALLY_BITS


@kernel
def view_peaks(pattern: Ints, views: Ints, quarter_turn: bool) -> Ints:
    """The peak of each view (unit, dx, dy, n) against its transpose or its quarter turn."""
    size = len(pattern)
    column_of, image = _image_of(pattern, quarter_turn)
    cells, counts = np.zeros(size, np.int16), np.zeros(size, np.int16)
    fullest = np.zeros(size, np.int64)  # each time shift's largest count not yet split
    for shift in range(size):
        fullest[shift] = _count_column(pattern, image[shift:], cells, counts)

    best, pairs = np.zeros(len(views), np.int16), np.zeros((size, 4), np.int64)
    undecided, left = np.arange(len(views)), len(views)
    level = fullest.max()
    while left:
        for shift in range(size):
            if fullest[shift] != level:
                continue
            _count_column(pattern, image[shift:], cells, counts)
            fullest[shift] = 0
            for cell in range(size):
                if counts[cell] == level:
                    _pairs_in_cell(pattern, column_of[shift:], cells, cell, pairs)
                    _split_cell(pairs[:level], views, undecided[:left], size, quarter_turn, best)
                elif counts[cell] < level:
                    fullest[shift] = max(fullest[shift], counts[cell])
        # A view is finished when no remaining cell holds more hits than its best so far.
        level, kept = fullest.max(), 0
        for index in undecided[:left]:
            if best[index] < level:
                undecided[kept] = index
                kept += 1
        left = kept
    return best
