"""A row: a list whose items have been judged. It holds whole numbers, or the reason why not."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from catalogue.files.reading.lists import FIRST, Ends, Item, ListGroup, RawList
from catalogue.files.reading.tones import SURE_ORDER, is_costas, is_permutation, numbers_among
from catalogue.limits import MAX_ORDER
from catalogue.maths.arrays.definitions import permutation_fault
from catalogue.parameters import named
from catalogue.wording import place_in_file

TOO_LONG = f"starts an array past the limit of order {MAX_ORDER:,}"


class Row(NamedTuple):
    """A good row has `values`.

    A bad row has a `problem` and the items `found`. A gap has neither.
    """

    raw_list: RawList
    values: Sequence[int] = ()
    problem: str | None = None
    found: Sequence[Item] = ()

    @property
    def line(self) -> int:
        return self.raw_list.line

    @property
    def group(self) -> ListGroup:
        return self.raw_list.group

    @property
    def name(self) -> str | None:
        return self.raw_list.name

    @property
    def label(self) -> str:
        """The row's name for a message."""
        cells = self.raw_list.items[:1] if self.raw_list.ends == Ends.CELLS else ()
        texts = (self.raw_list.label, *cells, self.name)
        return next((text.strip('"') for text in texts if text and isinstance(text, str)), "")

    @property
    def place(self) -> str:
        where = place_in_file(self.group.part, self.line)
        return f"{where} ({self.name})" if self.name and not self.group.part else where

    @property
    def items(self) -> Sequence[Item]:
        return self.values or self.found

    @property
    def is_gap(self) -> bool:
        return not (self.values or self.problem)

    @property
    def is_word(self) -> bool:
        """Whether the row is one item that is not a number, such as the title of a column."""
        return len(self.found) == 1 and isinstance(self.found[0], str)

    def holding(self, numbers: Sequence[float]) -> "Row":
        """A row in the same place with other numbers."""
        return row_of(self.raw_list, numbers)

    def failing(self, problem: str, found: Sequence[Item] = ()) -> "Row":
        """A bad row in the same place."""
        return Row(self.raw_list, (), problem, found)


def row_of(raw_list: RawList, numbers: Sequence[float]) -> Row:
    """Return a row of these numbers, or a bad row if one of them is not whole."""
    with suppress(ValueError, OverflowError):
        values = list(map(int, numbers))
        if values == list(numbers) and max(map(abs, values), default=0) < 1e18:
            return Row(raw_list, values)
    odd = next(value for value in numbers if not (abs(value) < 1e18 and value == int(value)))
    return Row(raw_list, (), f"{odd:g} is not a whole number of a frequency's size", numbers)


def extended(values: Sequence[float], side: int, text: str) -> list[Item]:
    """The values with one more item at their FIRST or LAST end."""
    return [text, *values] if side == FIRST else [*values, text]


def could_be_costas(items: Sequence[Item]) -> bool:
    """Whether replacing the one item that is not a number could give a Costas array.

    >>> could_be_costas([1, 3, 4, 2, "N"]), could_be_costas([1, 2, "N", 4])
    (True, False)
    """
    absent = set(range(len(items) + 1)).difference(items)
    if len(numbers_among(items)) != len(items) - 1 or len(absent) > 2:
        return False
    return any(is_costas([x if isinstance(i, str) else i for i in items]) for x in absent)


def is_nearly_an_array(items: Sequence[Item]) -> bool:
    """Whether most of the items fit a permutation. A list that only rises or falls does not count.

    >>> is_nearly_an_array([7, 5, 2, 6, 1, 3, 4, 9, 9]), is_nearly_an_array([4, 31, 59, 91])
    (True, False)
    """
    fitting = len(set(items).intersection(range(len(items) + 2)))
    if len(items) < SURE_ORDER or 4 * fitting < 3 * len(items):
        return False
    numbers = numbers_among(items)
    return numbers not in (sorted(numbers), sorted(numbers, reverse=True)) or could_be_costas(items)


def fault_of(values: list[int], first: int) -> str | None:
    """Say why the values are not a permutation, with the likely cause.

    Return None if they are one.
    """
    if (fault := permutation_fault(values, first)) is None:
        return None
    absent = set(range(first, first + len(values) + 1)).difference(values)
    if len(values) > 3 and is_permutation(values[1:]):
        fault += ". If the first number is a name or an order, put a colon after it or add a header"
    elif len(values) > 2 and len(absent) == 1:
        fault = f"{absent.pop()} is missing from these {len(values)} numbers: is a cell empty?"
    elif min(values) < 0:
        advice = f"If these are tones around a centre, pass {named('layout', 'tones')}"
        fault = f"{min(values)} is negative. {advice}"
    return f"not a permutation: {fault}"
