"""The patterns of signals that already use the band, and an array's peaks against them."""

from collections.abc import Sequence

import numpy as np

from catalogue.maths.arrays.definitions import Ints

NO_LIMIT = 2**15 - 1


class Neighbours:
    """A list of patterns. If they are `synchronous`, only the value at the origin counts."""

    def __init__(self, patterns: Sequence[Ints], synchronous: bool = False) -> None:
        self.patterns, self.synchronous = patterns, synchronous
        self._tones = np.concatenate([*patterns, [1]]).astype(np.int16)
        self.lengths = np.array(list(map(len, patterns)), np.int64)
        self._starts = np.cumsum([0, *self.lengths])

    def __len__(self) -> int:
        return len(self.patterns)

    def steps(self, n: int) -> int:
        """Return the steps needed to measure one array of order n in full."""
        return int(self._starts[-1]) * (1 if self.synchronous else n)

    def peaks(
        self, arrays: Ints, limits: Ints | int = NO_LIMIT, tolerated: int = 0
    ) -> tuple[Ints, int]:
        """Return the peaks indexed [array, pattern], and the steps taken.

        A row is exact if none of its values is above its limit. If at most `tolerated` are, the row
        still shows exactly which ones.
        """
        count, n = arrays.shape
        if self.synchronous:
            values = np.zeros((count, len(self)), np.int16)
            for column, pattern in zip(values.T, self.patterns, strict=True):
                column[:] = (arrays[:, : len(pattern)] == pattern[:n]).sum(axis=1)
            return values, count * self.steps(n) + 5000 * len(self)
        from catalogue.maths.arrays.neighbour_kernels import peaks_within  # loads Numba

        rows, each = np.ascontiguousarray(arrays, np.int16), np.full(count, limits, np.int64)
        return peaks_within(rows, self._tones, self._starts, each, tolerated)
