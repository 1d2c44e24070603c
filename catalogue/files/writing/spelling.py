"""Formatting many permutations at once. Each line must equal `separator.join(map(str, row))`."""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from catalogue.maths.arrays.definitions import Ints

_NUMBERS_AT_ONCE = 2**15  # with more, allocating the padded text costs more than the work


@lru_cache(maxsize=64)
def _words(largest: int, separator: bytes) -> NDArray[Any]:
    """Spell each number with its separator, padded with zero bytes to a size quick to copy."""
    words = [b"%d%s" % (number, separator) for number in range(largest + 1)]
    size = 4 if len(words[-1]) <= 4 else 8
    return np.array(words, f"S{size}").view(f"u{size}")


def spelled(permutations: Ints, separator: bytes, start: bytes, end: bytes) -> NDArray[np.uint8]:
    r"""Format each permutation as a row of characters. All rows have the same length.

    >>> spelled(np.array([[1, 2], [2, 1]]), b", ", b"{", b"}\n").tobytes()
    b'{1, 2}\n{2, 1}\n'
    """
    count, n = permutations.shape
    words, at_once = _words(n, separator), 1 + _NUMBERS_AT_ONCE // n
    length = np.count_nonzero(words.take(permutations[0]).view(np.uint8)) - len(separator)
    lines = np.empty((count, len(start) + length + len(end)), np.uint8)
    before, numbers, after = np.hsplit(lines, [len(start), len(start) + length])
    before[:], after[:] = np.frombuffer(start, np.uint8), np.frombuffer(end, np.uint8)
    for first in range(0, count, at_once):
        rows = permutations[first : first + at_once]
        text = np.frombuffer(words.take(rows).tobytes().translate(None, b"\0"), np.uint8)
        numbers[first : first + at_once] = text.reshape(len(rows), -1)[:, :length]
    return lines
