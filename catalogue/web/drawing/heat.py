"""A matrix of peaks as shades of one hue, which any eye can put in order."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby

SHADES = 6


class Heat:
    """If the rows and the columns are the same arrays, the diagonal is left blank."""

    def __init__(self, matrix: Sequence[Sequence[int]], is_square: bool = True) -> None:
        self.rows = [
            [None if is_square and i == j else value for j, value in enumerate(row)]
            for i, row in enumerate(matrix)
        ]
        self.values = sorted({value for row in self.rows for value in row if value is not None})

    def shade(self, value: int) -> int:
        """From 0 for the least value.

        >>> list(map(Heat([[2, 3, 12]], False).shade, (2, 3, 12)))
        [0, 2, 5]
        """
        return self.values.index(value) * (SHADES - 1) // max(1, len(self.values) - 1)

    def paths(self) -> dict[int, str]:
        """For each shade, strokes along the rows through the cells that have it."""
        shades = {value: self.shade(value) for value in self.values}
        strokes = defaultdict(list)
        for y, row in enumerate(self.rows):
            x = 0
            for value, run in groupby(row):
                length = len(list(run))
                if value is not None:
                    strokes[shades[value]].append(f"M{x} {y}h{length}")
                x += length
        return {shade: "".join(own) for shade, own in strokes.items()}
