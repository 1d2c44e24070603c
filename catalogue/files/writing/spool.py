"""A temporary file of permutations, for formats that must state their sizes first."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import IO

import numpy as np

from catalogue.maths.arrays.definitions import Ints

DTYPE = np.dtype("<i2")
_NUMBERS_PER_STRIP = 2**23


class Spool:
    """Collects a matrix for each order. Read it back with `rows`, or `columns` if `by_column`."""

    def __init__(self, file: IO[bytes], by_column: bool) -> None:
        self._file, self._by_column, self.counts = file, by_column, Counter[int]()
        self._blocks: dict[int, list[tuple[int, int]]] = defaultdict(list)  # (start, rows)

    def add(self, permutations: Ints) -> None:
        count, n = permutations.shape
        self._blocks[n].append((self._file.tell(), count))
        block = permutations.T if self._by_column else permutations
        self._file.write(np.ascontiguousarray(block, DTYPE).data)
        self.counts[n] += count

    def _read(self, start: int, rows: int, columns: int) -> Ints:
        self._file.seek(start)
        data = self._file.read(rows * columns * DTYPE.itemsize)
        return np.frombuffer(data, DTYPE).reshape(rows, columns)

    def rows(self, n: int) -> Iterator[Ints]:
        """Yield the rows of order n in blocks."""
        return (self._read(start, count, n) for start, count in self._blocks[n])

    def columns(self, n: int) -> Iterator[Ints]:
        """Yield the columns of order n one by one. They are read in strips that fit in memory."""
        most = max(1, _NUMBERS_PER_STRIP // self.counts[n])
        for left in range(0, n, most):
            width, done = min(most, n - left), 0
            strip = np.empty((width, self.counts[n]), DTYPE)
            for start, count in self._blocks[n]:
                part = self._read(start + left * count * DTYPE.itemsize, width, count)
                strip[:, done : done + count] = part
                done += count
            yield from strip
