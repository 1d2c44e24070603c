"""Tests on the items of a list: whether they form a permutation or a Costas array, or count up."""

from collections.abc import Sequence

import numpy as np

from catalogue.files.reading.lists import Item
from catalogue.maths.arrays.definitions import costas_fault

SURE_ORDER = 4  # shorter lists are often permutations by chance


def numbers_among(items: Sequence[Item]) -> list[float]:
    """Return the items that are numbers."""
    return [item for item in items if not isinstance(item, str)]


def tones_among(items: Sequence[Item]) -> list[int]:
    """Return the numbers that could be tones."""
    return [int(number) for number in numbers_among(items) if 0 <= number < 1e9]


def is_permutation(items: Sequence[Item]) -> bool:
    """Whether the items are 0..n-1 or 1..n in some order."""
    first = 0 if 0 in items else 1
    return bool(items) and set(items) == set(range(first, first + len(items)))


def is_costas(items: Sequence[Item]) -> bool:
    """Whether the items are a Costas array, counted from 0 or from 1."""
    return is_permutation(items) and costas_fault(np.array(items)) is None


def is_counting(values: Sequence[Item]) -> bool:
    """Whether the values are 0, 1, 2, ... or 1, 2, 3, ..., as labels are."""
    first = 0 if 0 in values[:1] else 1
    return bool(values) and list(values) == list(range(first, first + len(values)))
