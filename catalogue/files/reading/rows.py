"""What every file format is first reduced to: rows of numbers, and where they stand."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from catalogue.limits import MAX_ORDER
from catalogue.maths.arrays.definitions import costas_fault

_NUMBER = re.compile(
    r"[+-]?(?:[0-9]{1,30}(?:[.,][0-9]{0,40})?|\.[0-9]{1,40})(?:[eE][+-]?[0-9]{1,2})?"
    r"|0[xX][0-9a-fA-F]{1,8}"
)
TOO_LONG = f"starts an array past the limit of order {MAX_ORDER:,}"


class Setting(Enum):
    """What surrounds a list of numbers, which tells how surely it is meant as an array."""

    DECLARED = auto()  # the file or the user says that it is one
    TABLE = auto()  # it has a line to itself
    EMBEDDED = auto()  # it is one of the values in a program, a report or a workspace
    ARGUMENTS = auto()  # it is passed to a function


@dataclass(frozen=True, eq=False)
class Group:
    """Rows that stand together, with no words between them. They are judged together.

    `part` names a sheet or a variable of a binary file, and `member` its file within an archive.
    """

    setting: Setting
    part: str | None = None
    member: str | None = None


class Row(NamedTuple):
    """Numbers that stand together, or the reason why they cannot be read.

    A row without either ends a column. `slot` places a lone number within its column, `digits` is
    a lone number as it was written, and `found` holds whatever numbers a row with a problem has.
    `name` is its variable, key or label.
    """

    line: int
    values: Sequence[int] = ()
    problem: str | None = None
    group: Group = Group(Setting.TABLE)
    name: str | None = None
    slot: int | None = None
    digits: str | None = None
    found: Sequence[float] = ()

    @property
    def numbers(self) -> Sequence[float]:
        return self.values or self.found

    @property
    def is_gap(self) -> bool:
        return not (self.values or self.problem)

    def holding(self, numbers: Sequence[float]) -> "Row":
        """A row in the same place with other numbers."""
        return row_of(self.line, numbers)._replace(group=self.group, name=self.name)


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
    if len(numbers) > MAX_ORDER:
        return Row(line, problem=TOO_LONG)
    with suppress(ValueError, OverflowError):
        values = list(map(int, numbers))
        if values == list(numbers) and max(map(abs, values), default=0) < 1e18:
            return Row(line, values)
    odd = next(value for value in numbers if not (abs(value) < 1e18 and value == int(value)))
    return Row(line, problem=f"{odd:g} is not a whole number of a frequency's size", found=numbers)


def is_permutation(values: Sequence[float]) -> bool:
    """Whether the values are 0..n-1 or 1..n in some order."""
    first = 0 if 0 in values else 1
    return bool(values) and set(values) == set(range(first, first + len(values)))


def is_costas(values: Sequence[float]) -> bool:
    """Whether the values are a Costas array, counted from 0 or from 1."""
    return is_permutation(values) and costas_fault(np.array(values)) is None


def is_counting(values: Sequence[float]) -> bool:
    """Whether the values are 0, 1, 2, ... or 1, 2, 3, ..., as labels are."""
    return is_permutation(values) and list(values) == sorted(values)
