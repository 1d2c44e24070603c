"""Telling a name or a remark at the end of a row from a mistyped number.

A Costas array without one of its corner dots is still a Costas array, so a lost number could go
unnoticed. A name is therefore doubted if a number in its place would give a Costas array.
"""

import re
from collections.abc import Sequence
from string import punctuation
from typing import NamedTuple, TypeAlias

from catalogue.files.reading.judging.rows import Row, could_be_costas, extended
from catalogue.files.reading.lists import FIRST, LAST, NESTED, Ends
from catalogue.files.reading.numbers import CONJUNCTION, number, numerals
from catalogue.files.reading.tones import is_permutation

# An error cell, a formula, a missing value, an ellipsis, or arithmetic.
_NO_NAME = re.compile(
    r"#(?!define|[0-9 ]).+|=.*|[+-]?(?:nan|<?na>?|n/a|null|nil|none|inf|err|true|false)|.*\.\.\..*"
    r"|.*\w [+*/^] \w.*|\w{1,2} ?[+*/^] ?\w{1,2}|[n0-9]+ ?- ?[n0-9]{1,2}",
    re.IGNORECASE,
)
# Words that describe an array. They cannot be a mistyped number.
_SURE_NAME = re.compile(
    r"(?<![\w+*/^])(?:costas|welch|golomb|lempel|rickard|[WGT][0-5](?:exp|log)?|(?:array|code|tone|"
    r"hop|pattern|value|result|permutation|sequence)s?|frequenc(?:y|ies)|freq|perm|seq|sync"
    r"|list|vector|data)"
    r"(?![\w(\[]| ?[+/^]| \*)",
    re.IGNORECASE,
)
_GOES_ON = re.compile(rf"[0-9]{CONJUNCTION}[0-9]")
_OPERATORS = ("+", "*", "/", "^")
# Brackets are left out of this set: in `max(a, 2)`, the 2 is part of an expression.
_AROUND_A_NUMBER = "".join(set(punctuation) - set("()[]{}"))

# Where a name stands in a row: the side, the kind of end, and its number of cells or words.
Column: TypeAlias = tuple[int, Ends, int]


class End(NamedTuple):
    """One way to read the text at an end of a row: as a `name`, and any `numbers` that touch it.

    Prose has no `column`, so it does not show that other rows have a name there.
    """

    numbers: Sequence[float] = ()
    name: str = ""
    column: Column | None = None
    is_sure: bool = True


def ways_to_take(texts: list[str], side: int, ends: Ends) -> list[End]:
    """Return the ways to read the text at one end, starting with the one that has most numbers.

    The list is empty if the text must be an item.
    """
    if not texts:
        return [End()]
    inner = LAST if side == FIRST else FIRST
    nearest = texts[inner]
    word = (nearest.split() or [""])[inner]
    touching = None if nearest.startswith('"') else number(word.strip(_AROUND_A_NUMBER))
    # An ellipsis may be a pause, or may stand for missing numbers.
    if touching is not None and "..." in word:
        return [End([touching], "...", (side, ends, 0), False)]
    if _NO_NAME.fullmatch(nearest.strip('"')) or (nearest in _OPERATORS and len(texts) > 1):
        return []
    if _GOES_ON.search(f"{' '.join(texts)} 0" if side == FIRST else f"0 {' '.join(texts)}"):
        return []
    # Several words are prose, unless the one next to the numbers looks like a number or a variable.
    is_a_word = not numerals(nearest) and not (len(nearest) == 1 and nearest.isalpha())
    if ends == Ends.WORDS and ((len(texts) > 1 and is_a_word) or nearest == NESTED):
        return [End()]
    name = " ".join(texts) if ends == Ends.WORDS else nearest
    is_sure = _SURE_NAME.search(word if touching is None and numerals(word) else name) is not None
    as_a_name = End((), nearest.strip('"'), (side, ends, len(texts)), is_sure)
    return [as_a_name] if touching is None else [End([touching]), as_a_name]


class NameColumns:
    """The places in a file's rows where names are known to stand."""

    def __init__(self) -> None:
        self._known, self._first_names = set[Column](), dict[Column, str]()

    def doubts(self, row: Row, ends: Sequence[End]) -> list[End]:
        """Return those names of a row that could instead be a number of a longer Costas array."""
        found = []
        for end in ends:
            column = end.column
            if column is None or column in self._known or not is_permutation(row.values):
                continue
            side, _, _ = column
            first_name = self._first_names.setdefault(column, end.name)
            tells_rows_apart = side == FIRST and end.name != first_name
            longer = extended(row.values, side, end.name)
            if end.is_sure or tells_rows_apart or not could_be_costas(longer):
                self._known.add(column)
            else:
                found.append(end)
        return found

    def settled(self, row: Row, doubts: list[End]) -> Row:
        """Return the row, or a bad row if no other row has a name in the doubtful place."""
        for _, name, column, _ in doubts:
            if column and column not in self._known:
                side, _, _ = column
                remedy = "a colon after it" if side == FIRST else "a # before it"
                doubt = f"{name[:40]!r} may be a name, or stand for a number of the array"
                problem = f"{doubt}: mend it, or if it is a name, put {remedy}"
                return row.failing(problem, extended(row.values, side, name))
        return row
