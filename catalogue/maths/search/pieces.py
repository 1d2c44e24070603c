"""How an exhaustive search is cut into pieces, and which piece finds an array.

The ways to place the first few dots are numbered and dealt out in turn, which evens out the pieces.
Unfinished searches are stored by piece, so this numbering must not change.
"""

import numpy as np

from catalogue.maths.arrays.definitions import Ints, max_hop
from catalogue.maths.arrays.symmetry import image

_STARTS_PER_PIECE = 200


def _ways_to_begin(n: int, pieces: int) -> tuple[Ints, int]:
    """Return the place value of each of the first dots, and the number of ways to place them."""
    length, ways = 1, (n + 1) // 2
    while (length < 2 or ways < _STARTS_PER_PIECE * (pieces - 1)) and length < n:
        length, ways = length + 1, ways * n
    return n ** np.arange(length - 1, -1, -1), ways


def starts_of(n: int, bound: int, piece: int, pieces: int) -> Ints:
    """Return the open rows of each column, for each beginning that belongs to this piece."""
    places, ways = _ways_to_begin(n, pieces)
    return _open_rows(n, bound, np.arange(piece, ways, pieces)[:, None] // places % n)


def pieces_that_find(f: Ints, bound: int, pieces: int) -> set[int]:
    """Return the pieces of the search that find a member of this Costas array's class."""
    n, found = len(f), set()
    places, ways = _ways_to_begin(n, pieces)
    for turn in range(8):
        rows = image(f, turn).astype(np.int64) - 1
        first = rows[: len(places)]
        number, open_rows = int(first @ places), _open_rows(n, bound, first[None])[0]
        if number < ways and max_hop(rows) <= bound and np.all(open_rows >> rows & 1):
            found.add(number % pieces)
    return found


def _open_rows(n: int, bound: int, dots: Ints) -> Ints:
    """Return bit masks of the rows that are open in each column, given these first dots.

    The masks skip symmetric copies, but keep at least one member of every class. Among the dots on
    the four edges, the dot of the first column must be the nearest to a corner. A transpose changes
    the hop, so with a bound on the hop that dot is compared only with the last column's.
    """
    margin, columns = dots[:, :1], np.arange(n)
    masks = np.full((len(dots), n), (1 << n) - 1)
    masks[:, : dots.shape[1]] = 1 << dots
    masks[:, -1:] &= (1 << n - margin) - (1 << margin)
    if bound == 0:  # at order 2 no distance is short enough for the kernel to see this
        masks[:, 1:] = 0
    if bound >= n - 1:
        near_a_corner = np.minimum(columns, n - 1 - columns) < margin
        masks[near_a_corner] &= ~(1 | 1 << n - 1)
        if dots.shape[1] > 1:
            # The transpose keeps a dot in the corner, and exchanges f(2) with the slot of row 2.
            masks[(margin == 0) & (columns < dots[:, 1:2])] &= ~2
    return masks
