"""What every file format is first reduced to: rows of numbers with their lines."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from catalogue.errors import InputError
from catalogue.limits import MAX_ORDER

_NUMBER = re.compile(
    r"[+-]?[0-9]{1,30}(?:[.,][0-9]{0,40})?(?:[eE][+-]?[0-9]{1,2})?|0[xX][0-9a-fA-F]{1,8}"
)


class Row(NamedTuple):
    """Numbers that stand together, or the reason why they cannot be read.

    A row without either ends a column. `slot` places a lone number within its column.
    """

    line: int
    values: Sequence[int] = ()
    problem: str | None = None
    slot: int | None = None


def number(token: str) -> float | None:
    """The value of a number as programs and spreadsheets write it, or None for other text.

    >>> [number(token) for token in ("7", "7,0", "7.000e+00", "0x07", "7u", "W1")]
    [7.0, 7.0, 7.0, 7.0, 7.0, None]
    """
    token = token.rstrip("uUL")
    if not _NUMBER.fullmatch(token):
        return None
    return float(int(token, 16) if "x" in token.lower() else token.replace(",", "."))


def row_of(line: int, numbers: Sequence[float]) -> Row:
    """The row of these numbers, which must be whole."""
    check_length(line, len(numbers))
    for value in numbers:
        if not (abs(value) < 1e18 and value == int(value)):
            return Row(line, problem=f"{value:g} is not a whole number of a frequency's size")
    return Row(line, [int(value) for value in numbers])


def check_length(line: int, count: int) -> None:
    """Refuse more numbers than the largest order has."""
    if count > MAX_ORDER:
        raise InputError(f"line {line} starts an array past the limit of order {MAX_ORDER:,}")


def is_permutation(values: Sequence[float]) -> bool:
    """Whether the values are 0..n-1 or 1..n in some order."""
    first = 0 if 0 in values else 1
    return bool(values) and set(values) == set(range(first, first + len(values)))
