"""A matrix of peaks as shades of one hue, which colour-blind readers can also put in order."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby

Matrix = Sequence[Sequence[int | None]]

_SHADES = 6


def without_diagonal(matrix: Matrix) -> Matrix:
    """Blank the diagonal, which compares each array with itself."""
    return [[None if i == j else v for j, v in enumerate(row)] for i, row in enumerate(matrix)]


def shades(*matrices: Matrix) -> dict[int, int]:
    """Give each value that occurs a shade, from 0 for the lowest value to 5 for the highest.

    >>> shades([[None, 2], [2, None]], [[3], [9]]), shades([[4]])
    ({2: 0, 3: 2, 9: 5}, {4: 0})
    """
    values = sorted({v for matrix in matrices for row in matrix for v in row if v is not None})
    steps = max(1, len(values) - 1)
    return {value: rank * (_SHADES - 1) // steps for rank, value in enumerate(values)}


def paths(matrix: Matrix, shade_of: dict[int, int]) -> dict[int, str]:
    """Return an SVG path for each shade. It runs along the rows through the cells of that shade.

    >>> paths([[None, 2, 2]], {2: 0})
    {0: 'M1 0h2'}
    """
    strokes = defaultdict(list)
    for y, row in enumerate(matrix):
        x = 0
        for value, run in groupby(row):
            length = len(list(run))
            if value is not None:
                strokes[shade_of[value]].append(f"M{x} {y}h{length}")
            x += length
    return {shade: "".join(own) for shade, own in strokes.items()}
