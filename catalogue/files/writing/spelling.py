"""Many permutations as text at once. A line must equal `separator.join(map(str, row))`."""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from catalogue.maths.arrays.definitions import Ints


@lru_cache(maxsize=64)
def _words(largest: int, separator: bytes) -> NDArray[Any]:
    """Each number with its separator, padded with zero bytes to a size that is quick to copy."""
    words = [b"%d%s" % (number, separator) for number in range(largest + 1)]
    size = 4 if len(words[-1]) <= 4 else 8
    return np.array(words, f"S{size}").view(f"u{size}")


def spelled(permutations: Ints, separator: bytes, start: bytes, end: bytes) -> NDArray[np.uint8]:
    r"""A row of characters for each. They hold the same numbers, and so are equally long.

    >>> spelled(np.array([[1, 2], [2, 1]]), b", ", b"{", b"}\n").tobytes()
    b'{1, 2}\n{2, 1}\n'
    """
    count, n = permutations.shape
    text = _words(n, separator).take(permutations).tobytes().translate(None, b"\0")
    numbers = np.frombuffer(text, np.uint8).reshape(count, -1)[:, : -len(separator)]
    before, after = (np.tile(np.frombuffer(own, np.uint8), (count, 1)) for own in (start, end))
    return np.hstack((before, numbers, after))
