"""Judging a file of patterns, which may be any tones: each list is one, or the file is refused.

An array vouches for the way that it was read, and a pattern cannot. So nothing is guessed here.
"""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby, pairwise
from operator import attrgetter

from catalogue.errors import InputError
from catalogue.files.reading.judging.asides import without_census_lines, without_triangles
from catalogue.files.reading.judging.items import understood
from catalogue.files.reading.judging.layouts import MOST_NUMBERS, reread
from catalogue.files.reading.judging.rows import Row
from catalogue.files.reading.listing.text.headers import names_a_tone
from catalogue.files.reading.lists import (
    FIRST,
    LAST,
    NESTED,
    Ends,
    Listed,
    is_costas,
    is_counting,
    is_permutation,
    numbers_among,
    tones_among,
)
from catalogue.files.reading.notes import FileNotes
from catalogue.files.reading.options import Options
from catalogue.parameters import named

_NUMBERED_NAME = re.compile(r"(\D+ #?)([0-9]{1,9})")
_SUMMARY = re.compile(r'"?(grand )?(totals?|sum|mean|average|median)\b', re.IGNORECASE)
_NARROW, _WIDE_STEP, _HIGH_TONE = 5, 10, 1000  # a table's width, and two tone numbers
_AS_THEY_STAND = f"If each row is a pattern as it stands, pass {named('layout', 'rows')}"


def patterns_among(lists: Iterable[Listed], options: Options, notes: FileNotes) -> Iterator[Row]:
    """A row for each pattern. A bad row refuses the file."""
    groups = groupby(_of_tones(lists, notes), attrgetter("group"))
    lists = chain.from_iterable(_with_numbered_names(list(group)) for _, group in groups)
    for _, group in groupby(without_triangles(understood(lists, notes)), attrgetter("group")):
        found = reread(without_census_lines(group, notes), options, notes)
        rows = [row for row in found if not _is_a_scalar(row)]
        yield from rows
        if options.layout is None and not all(is_costas(row.values) for row in rows):
            yield from _doubts(rows)


def _is_a_scalar(row: Row) -> bool:
    return len(row.values) == 1 and not (row.group.stands_alone and is_costas(row.values))


def _of_tones(lists: Iterable[Listed], notes: FileNotes) -> Iterator[Listed]:
    """Where a cell of a row holds a list, the other cells are no tones. Nor is pandas' index."""
    count = 0
    for listed in lists:
        items = listed.items
        if (count := count + len(items) + 1) > MOST_NUMBERS:
            raise InputError(f"it is past the limit of {MOST_NUMBERS:,} numbers")
        notes.account.take(listed.group.part, listed.line, tones_among(items))
        has_a_list = NESTED in items and (listed.ends != Ends.BARE or items[LAST] == NESTED)
        if not (has_a_list or (listed.name in ("index", "columns") and is_counting(items))):
            yield listed


def _with_numbered_names(lists: list[Listed]) -> list[Listed]:
    """First cells that run User 1, User 2, ... are names with their numbers."""
    firsts = (str(listed.items[0]) for listed in lists if listed.items)
    names = [name for name in map(_NUMBERED_NAME.fullmatch, firsts) if name]
    if len(names) < 2 or not _count_up([int(name[2]) for name in names]):
        return lists
    quoted = {name[0]: f'"{name[0]}"' for name in names}
    return [
        listed._replace(items=[quoted.get(str(item), item) for item in listed.items])
        for listed in lists
    ]


def _count_up(numbers: Sequence[int]) -> bool:
    return all(later == earlier + 1 for earlier, later in pairwise(numbers))


def _doubts(rows: list[Row]) -> Iterator[Row]:
    """A bad row for each other thing that the rows of one group could mean."""
    if any(row.problem for row in rows):
        return
    for row, following in zip(rows, [*rows[1:], None], strict=True):
        if doubt := _doubt_of_a_row(row, following):
            yield row.failing(f"{doubt}. {_AS_THEY_STAND}")
    # Lists in brackets form a table only under one name.
    is_bracketed = all(row.listed.ends == Ends.BARE for row in rows)
    is_table = not is_bracketed or (len(rows) > 1 and len({row.name for row in rows}) == 1)
    if (
        is_table
        and len(rows[0].values) > 1
        and (doubt := _doubt_of_a_table([row.values for row in rows], rows[0].group.titles))
    ):
        yield rows[0].failing(f"{doubt}. {_AS_THEY_STAND}")


def _doubt_of_a_row(row: Row, following: Row | None) -> str | None:
    tones, listed = row.values, row.listed
    if len(tones) > 3 and (step := math.gcd(*(tone - tones[0] for tone in tones))) >= _WIDE_STEP:
        return f"the tones go in steps of {step}: if they are hertz, give tone numbers"
    if min(tones) >= _HIGH_TONE:
        return f"{tones[0]} may be hertz, or digits run together ({named('layout', 'digits')})"
    if not row.group.stands_alone or is_permutation(tones):
        return None
    if _SUMMARY.match(row.label):
        return f"the row {row.label!r} may sum up the others: then delete it"
    if len(tones) > len(numbers_among(listed.items)) > 1:
        return 'a name touches a number that may not be a tone: put the name in "quotes"'
    is_last_line = following and not following.listed.blank_ends
    if (
        LAST in listed.blank_ends
        and following
        and is_last_line
        and len(following.values) <= len(tones)
    ):
        return "this row ends in a comma, and may go on below: then put the list in brackets"
    return None


def _doubt_of_a_table(rows: list[Sequence[int]], titles: Sequence[str]) -> str | None:
    are_permutations, width = all(map(is_permutation, rows)), len(rows[0])
    if not are_permutations and all(len(row) == width for row in rows):
        has_names = 0 <= len(titles) - width <= 1 and not all(map(names_a_tone, titles[-width:]))
        if has_names or len(rows) > width <= _NARROW:
            options = f"{named('layout', 'columns')}, or {named('select')} one"
            return f"each column may be a pattern, or no tone at all: then pass {options}"
        if len(rows) > 2 and list(rows[-1]) == list(map(sum, zip(*rows[:-1], strict=True))):
            return "the last row holds the sums of the others: delete it"
    for side, inner in ((FIRST, slice(1, None)), (LAST, slice(-1))):
        column, rests = [row[side] for row in rows], [row[inner] for row in rows]
        is_a_figure = len(rows) > 1 and column in (list(map(len, rests)), list(map(sum, rests)))
        is_an_id = len(rows) > 1 and (
            (_count_up(column) and (len(rows) > 2 or column[0] in (0, 1)))
            or min(column) > max(chain(*rests))
        )
        is_extra = all(len(rest) > 3 and is_permutation(rest) for rest in rests)
        if is_a_figure or ((is_an_id or is_extra) and not are_permutations):
            return (
                f"the {'first' if side == FIRST else 'last'} column may be an id or a count: "
                "then delete it, or add a header such as id,t1,t2,t3"
            )
    return None
