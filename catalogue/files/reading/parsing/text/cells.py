"""Cutting a text without brackets into its items."""

import re
from itertools import chain, pairwise
from typing import NamedTuple

from catalogue.files.reading.lists import FIRST, LAST, Ends, Item
from catalogue.files.reading.numbers import number, numerals, plain_numbers
from catalogue.files.reading.tones import is_costas, is_permutation, numbers_among

DELIMITERS = "\t;|,&"  # the first of these that occurs separates the cells

_EMPTY = ("", '""')
# Numbers joined by dashes. Dashes are spaced evenly, but a minus sign has a space only before it.
_DASHED = re.compile(
    r"(?<![\w.-])[0-9]{1,5}(?:(?:[-\u2013][0-9]{1,5}){2,}+|(?: [-\u2013] [0-9]{1,5}){2,}+)"
    r"(?![\w-]|\.[0-9])"
)
# Inside a string or a small bracket, private-use characters replace the separators.
_SEPARATORS = f" :={DELIMITERS}"
_STAND_INS = "".join(chr(0xE000 + index) for index in range(len(_SEPARATORS)))
_HIDE, _SHOW = str.maketrans(_SEPARATORS, _STAND_INS), str.maketrans(_STAND_INS, _SEPARATORS)


class Cells(NamedTuple):
    """The items of one list, how they were separated, and which ends have an empty cell."""

    items: list[Item]
    ends: Ends
    blank_ends: tuple[int, ...] = ()

    def ends_in_code(self, is_statement: bool) -> Ends:
        """Return what the ends may hold in source code.

        There a lone word or an expression between commas is a value, and not a name. The exception
        is a statement like `tones << 3, 1, 4, 0;`, which fills a vector in Eigen.
        """
        texts = [item for item in self.items if isinstance(item, str)]
        operators = set("+-*/^%?&|>" if is_statement else "+-*/^%?&|<>")
        is_prose = all(" " in text and operators.isdisjoint(text) for text in texts)
        return self.ends if self.ends == Ends.WORDS or is_prose else Ends.BARE


def as_one_item(text: str) -> str:
    """Hide the separators in the text, so that it stays one item."""
    return text.translate(_HIDE)


def item_of(cell: str) -> Item:
    """A cell's number, or else its text."""
    text = cell.translate(_SHOW).strip()
    value = number(text)
    return text if value is None else value


def _is_one_item(text: str) -> bool:
    """Whether several words are one expression, such as `N + 1`, or one number: `3 as u8`."""
    words = text.split()
    if len(words) % 2 and set(words[1::2]) <= set("+-*/^"):
        return True
    return words[-1][-1].isalnum() and not isinstance(item_of(text), str)


def lists_in(text: str, delimiters: str = DELIMITERS) -> list[Cells]:
    """Return the list that a text forms, or else the lists in its cells.

    >>> [found.items for found in lists_in("1 2 4 3; 2 1 3 4") + lists_in("a, 0u8, N + 1")]
    [[1, 2, 4, 3], [2, 1, 3, 4], ['a', 0.0, 'N + 1']]
    """
    if items := plain_numbers(text):
        return [Cells([*items], Ends.CELLS)]
    text = _DASHED.sub(_without_dashes, text)
    delimiter = next((mark for mark in delimiters if mark in text.strip(" ")), None)
    if delimiter is None and len(text.split()) > 1 and _is_one_item(text):
        return [Cells([item_of(text)], Ends.BARE)]
    # 7,0 is one number with a decimal comma.
    if delimiter is None or (delimiter == "," and number(text.strip()) is not None):
        words = list(map(item_of, text.split()))
        return [Cells(words, Ends.CELLS if len(words) == 1 else Ends.WORDS)]
    cells = text.split(delimiter)
    found = _trimmed(list(map(item_of, cells)), delimiter)
    weaker = delimiters.partition(delimiter)[2]
    inner = {
        at: lists_in(cell, weaker)
        for at, cell in enumerate(cells)
        if numerals(cell) > 1 and number(cell.strip()) is None
    }
    inner = {at: lists for at, lists in inner.items() if any(map(_has_neighbours, lists))}
    return _unpacked(found, cells, inner) if inner else [found]


def _without_dashes(found: re.Match[str]) -> str:
    """3-1-4-0-6-5-2 is a list, and 2026-12-21 is a date."""
    numbers = found[0].replace("\u2013", "-").split("-")
    is_list = len(numbers) > 3 or is_permutation([int(digits) for digits in numbers])
    return " ".join(numbers) if is_list else found[0]


def _trimmed(items: list[Item], delimiter: str) -> Cells:
    """Remove the empty cells at the ends, and those that come from tabs used for alignment."""
    filled = [at for at, item in enumerate(items) if item not in _EMPTY]
    if not filled:
        return Cells([], Ends.CELLS)
    blank = tuple(end for end in (FIRST, LAST) if items[end] in _EMPTY)
    if delimiter == "\t" and is_permutation(numbers_among(items)):
        return Cells([items[at] for at in filled], Ends.CELLS, blank)
    return Cells(items[filled[0] : filled[-1] + 1], Ends.CELLS, () if delimiter == "|" else blank)


def _has_neighbours(found: Cells) -> bool:
    return any(len(numbers_among(pair)) == 2 for pair in pairwise(found.items))


def _unpacked(found: Cells, cells: list[str], inner: dict[int, list[Cells]]) -> list[Cells]:
    """Read each cell of several numbers as a list, unless the cells together form one array."""
    packed = [each for lists in inner.values() for each in lists]
    longest = max(len(numbers_among(each.items)) for each in packed)
    flat: list[Item] = []
    for at, cell in enumerate(cells):
        flat += chain(*(each.items for each in inner[at])) if at in inner else [item_of(cell)]
    numbers = numbers_among(flat)
    is_a_field = len(packed) == 1 and longest > 2 and is_permutation(packed[0].items)
    if len(numbers) > longest and is_costas(numbers) and not is_a_field:
        return [_trimmed(flat, ",")]  # one array, written with mixed separators
    return packed if longest > min(2, len(numbers_among(found.items))) else [found]
