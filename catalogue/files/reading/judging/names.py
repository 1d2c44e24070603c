"""Telling a name or a remark at the end of a row from an item that is no number.

What is left of a Costas array without a corner dot is one too, so a name is doubted if a number
could stand in its place.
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
# Words that say what an array is, and so are no stand-in for a number.
_SURE_NAME = re.compile(
    r"(?<![\w+*/^])(?:costas|welch|golomb|lempel|rickard|[WGT][0-5](?:exp|log)?|(?:array|code|tone|"
    r"hop|pattern|value|result|permutation|sequence)s?|frequenc(?:y|ies)|freq|perm|seq|sync"
    r"|list|vector|data)"
    r"(?![\w(\[]| ?[+/^]| \*)",
    re.IGNORECASE,
)
_GOES_ON = re.compile(rf"[0-9]{CONJUNCTION}[0-9]")
_OPERATORS = ("+", "*", "/", "^")
# With one bracket, as in `max(a, 2)`, a number is part of an expression.
_AROUND_A_NUMBER = "".join(set(punctuation) - set("()[]{}"))

# Where in a row a name stands: at which side, and how many cells or words it takes.
Column: TypeAlias = tuple[int, Ends, int]


class End(NamedTuple):
    """One way to take what stands at an end: as a name, and perhaps the `numbers` that touch it.

    Prose has no `column`, and vouches for no name in another row.
    """

    numbers: Sequence[float] = ()
    name: str = ""
    column: Column | None = None
    is_sure: bool = True


def ways_to_take(texts: list[str], side: int, ends: Ends) -> list[End]:
    """For what stands before or after the numbers, the longest first; none if it is an item."""
    if not texts:
        return [End()]
    inner = LAST if side == FIRST else FIRST
    nearest = texts[inner]
    word = (nearest.split() or [""])[inner]
    touching = None if nearest.startswith('"') else number(word.strip(_AROUND_A_NUMBER))
    if touching is not None and "..." in word:  # a pause, or else numbers left out
        return [End([touching], "...", (side, ends, 0), False)]
    if _NO_NAME.fullmatch(nearest.strip('"')) or (nearest in _OPERATORS and len(texts) > 1):
        return []
    if _GOES_ON.search(f"{' '.join(texts)} 0" if side == FIRST else f"0 {' '.join(texts)}"):
        return []
    # Several words are prose, but the one beside the numbers must not look like one of them.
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
        """The names of this row that could as well be a number of a longer Costas array."""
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
        """The row, or a bad one if no other row has vouched for its names by now."""
        for _, name, column, _ in doubts:
            if column and column not in self._known:
                side, _, _ = column
                remedy = "a colon after it" if side == FIRST else "a # before it"
                doubt = f"{name[:40]!r} may be a name, or stand for a number of the array"
                problem = f"{doubt}: mend it, or if it is a name, put {remedy}"
                return row.failing(problem, extended(row.values, side, name))
        return row
