"""The one place where a list's items become numbers, for every format: all of them, or none.

Only the ends of a line or a table's row may hold something else, such as a name. What is left of a
Costas array without a corner dot is one too, so a name is doubted if a number could stand there.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from string import punctuation
from typing import NamedTuple

from catalogue.files.reading.judging.rows import TOO_LONG, Row, could_be_costas, row_of
from catalogue.files.reading.lists import (
    FIRST,
    LAST,
    NESTED,
    Ends,
    Item,
    Listed,
    is_permutation,
    numbers_among,
)
from catalogue.files.reading.notes import FileNotes
from catalogue.files.reading.numbers import number, numerals
from catalogue.limits import MAX_ORDER

# An error cell, a formula, a missing value, an ellipsis, or arithmetic.
_NO_NAME = re.compile(
    r"#(?!define|[0-9 ]).+|=.*|[+-]?(?:nan|<?na>?|n/a|null|nil|none|inf|err|true|false)|.*\.\.\..*"
    r"|.*\w [+*/^] \w.*|\w{1,2} ?[+*/^] ?\w{1,2}|[n0-9]+ ?- ?[n0-9]{1,2}",
    re.IGNORECASE,
)
# Words that say what an array is, and so are no stand-in for a number.
_SURE_NAME = re.compile(
    r"(?<![\w+*/^])(?:costas|welch|golomb|lempel|rickard|[WGT][0-5](?:exp|log)?|(?:array|code|tone|"
    r"hop|pattern|value|result|permutation|sequence)s?|frequenc(?:y|ies)|freq|perm|seq|sync)"
    r"(?![\w(\[]| ?[+/^]| \*)",
    re.IGNORECASE,
)
_OPERATORS = ("+", "*", "/", "^")
_MOST_HELD = 200


class _End(NamedTuple):
    """One way to take what stands at an end: as a name, and perhaps the `numbers` that touch it.

    `column` tells where the name stands, if it is a doubtful one or could vouch for such.
    """

    numbers: Sequence[float] = ()
    name: str = ""
    column: tuple[object, ...] | None = None
    is_sure: bool = True


def understood(lists: Iterable[Listed], notes: FileNotes) -> Iterator[Row]:
    """A row for each list. A doubtful name passes once another row has a name in that place."""
    columns = _NameColumns()
    held: list[tuple[Row, list[tuple[int, _End]]]] = []
    previous = None
    for listed in lists:
        row, ends = _row(listed, len(previous.values) if previous else None)
        doubts = columns.doubts(row, ends) if ends else []
        if previous and (listed.blank_ends or previous.listed.blank_ends):
            _tell_if_short(previous, row, notes)
        if listed.blank_ends:
            _tell_if_short(row, previous, notes)
        previous = row if row.values else previous
        if not (held or doubts):
            yield row
            continue
        held.append((row, doubts))
        if len(held) == _MOST_HELD:
            yield from (columns.settled(*pair) for pair in held)
            held.clear()
    yield from (columns.settled(*pair) for pair in held)


def understood_alone(listed: Listed) -> Row:
    """The row of a list that no other vouches for."""
    columns, (row, ends) = _NameColumns(), _row(listed, None)
    return columns.settled(row, columns.doubts(row, ends))


def _row(listed: Listed, usual_length: int | None) -> tuple[Row, Sequence[_End]]:
    """The row, and how its two ends were taken if they hold more than numbers."""
    items = listed.items
    if listed.fault or len(items) > MAX_ORDER:
        return Row(listed, (), listed.fault or TOO_LONG, items[:MAX_ORDER]), ()
    kinds = set(map(type, items))
    if str not in kinds:
        return Row(listed, items) if kinds == {int} else row_of(listed, items), ()  # type: ignore[arg-type]
    places = [at for at, item in enumerate(items) if not isinstance(item, str)]
    if listed.ends == Ends.BARE or not places:
        return _unreadable(listed, items), ()
    core = items[places[0] : places[-1] + 1]
    if len(core) > len(places):
        return _unreadable(listed, core), ()
    before, after = list(map(str, items[: places[0]])), list(map(str, items[places[-1] + 1 :]))
    heads, tails = _ways(before, FIRST, listed.ends), _ways(after, LAST, listed.ends)
    if not (heads and tails):
        return _unreadable(
            listed, [*([] if heads else before[-1:]), *core, *([] if tails else after[:1])]
        ), ()
    if len(heads) == len(tails) == 2:  # words touch both ends, as in a sentence
        whole = row_of(listed, [*heads[0].numbers, *numbers_among(core), *tails[0].numbers])
        if is_permutation(whole.values):
            return whole, ()
    return _chosen(listed, numbers_among(core), list(product(heads, tails)), usual_length)


def _chosen(
    listed: Listed, core: list[float], ways: list[tuple[_End, _End]], usual_length: int | None
) -> tuple[Row, Sequence[_End]]:
    """The one way to take the ends that gives a permutation."""
    rows = [
        (row_of(listed, [*head.numbers, *core, *tail.numbers]), (head, tail)) for head, tail in ways
    ]
    fitting = [(row, ends) for row, ends in rows if is_permutation(row.values)]
    usual = [(row, ends) for row, ends in fitting if len(row.values) == usual_length]
    if len(fitting) < 2 or len(usual) == 1:
        return (usual or fitting or rows)[0]
    problem = "a name touches a number that may or may not belong to the array"
    remedy = 'put the name in "quotes" or before a colon, or a remark after a #'
    return Row(listed, (), f"{problem}: {remedy}", fitting[0][0].values), ()


def _unreadable(listed: Listed, items: Sequence[Item]) -> Row:
    stray = next(item for item in items if isinstance(item, str)).strip("\"'")
    what = {"": "an empty cell", NESTED: "another list"}.get(stray, repr(stray[:40]))
    return Row(listed, (), f"{what} stands among the numbers: mend it", items)


def _ways(texts: list[str], side: int, ends: Ends) -> list[_End]:
    """How what stands before or after the numbers can be taken, the longest reading first."""
    if not texts:
        return [_End()]
    inner = LAST if side == FIRST else FIRST
    nearest = texts[inner]
    words = nearest.split() or [""]
    touching = None if nearest.startswith('"') else number(words[inner].strip(punctuation))
    if touching is not None and "..." in words[inner]:  # a pause, or else numbers left out
        return [_End([touching], "...", (side, "..."), False)]
    if _NO_NAME.fullmatch(nearest.strip('"')) or (nearest in _OPERATORS and len(texts) > 1):
        return []
    # Several words are prose, but the one beside the numbers must not look like one of them.
    is_a_word = not numerals(nearest) and not (len(nearest) == 1 and nearest.isalpha())
    is_prose = ends == Ends.WORDS and len(texts) > 1 and is_a_word
    name = " ".join(texts) if ends == Ends.WORDS else nearest
    if touching is None and numerals(words[inner]):
        name = words[inner]
    is_sure = (
        is_prose or (nearest, ends) == (NESTED, Ends.WORDS) or _SURE_NAME.search(name) is not None
    )
    dropped = _End((), nearest, None if is_prose else (side, ends, len(texts)), is_sure)
    return [dropped] if touching is None else [_End([touching]), dropped]


class _NameColumns:
    """The places in a file's rows where names are known to stand."""

    def __init__(self) -> None:
        self._known: set[object] = set()
        self._first_names: dict[object, str] = {}

    def doubts(self, row: Row, ends: Sequence[_End]) -> list[tuple[int, _End]]:
        """The names of this row that could as well be a number of a longer Costas array."""
        found = []
        for side, end in zip((FIRST, LAST), ends, strict=False):
            if end.column is None or end.column in self._known or not is_permutation(row.values):
                continue
            # Rows are often told apart by the names before them.
            differs = (
                side == FIRST and self._first_names.setdefault(end.column, end.name) != end.name
            )
            if end.is_sure or differs or not could_be_costas(_with(row.values, side, end.name)):
                self._known.add(end.column)
            else:
                found.append((side, end))
        return found

    def settled(self, row: Row, doubts: list[tuple[int, _End]]) -> Row:
        for side, end in doubts:
            if end.column not in self._known:
                remedy = "put a colon after it" if side == FIRST else "put a # before it"
                problem = (
                    f"{end.name.strip(chr(34))[:40]!r} may be a name, or stand for a number of the "
                    f"array: mend it, or if it is a name, {remedy}"
                )
                return row.failing(problem, _with(row.values, side, end.name))
        return row


def _with(values: Sequence[float], side: int, text: str) -> list[Item]:
    return [text, *values] if side == FIRST else [*values, text]


def _tell_if_short(row: Row, neighbour: Row | None, notes: FileNotes) -> None:
    """Arrays of several orders may share a table, so an empty cell at an end is only a warning."""
    is_shorter = neighbour is not None and len(neighbour.values) == len(row.values) + 1
    if len(row.values) < 3 or not (is_shorter or row.listed.is_full):
        return
    for side in row.listed.blank_ends:
        if (is_shorter and row.listed.is_full) or could_be_costas(_with(row.values, side, "")):
            how = "is a short row: if an empty cell or an error hides a number at its end, mend it"
            notes.tell(row.group.part, row.line, how)
