"""Judging a file of patterns. Every list in it must be a pattern, or the file is refused.

When a reading gives a Costas array, that is good evidence that the reading is right. Any numbers
make a pattern, so there is no such evidence here, and nothing is guessed.
"""

import math
import re
from collections.abc import Iterable, Iterator
from itertools import chain, groupby, pairwise
from operator import attrgetter

from catalogue.errors import InputError
from catalogue.files.reading.judging.layouts import MOST_NUMBERS, all_costas, tables_of
from catalogue.files.reading.judging.rows import Row
from catalogue.files.reading.lists import FIRST, LAST, NESTED, Ends, Item, RawList
from catalogue.files.reading.notes import FileNotes
from catalogue.files.reading.options import ReadingOptions
from catalogue.files.reading.parsing.text.headers import names_a_tone
from catalogue.files.reading.tones import is_counting, is_permutation, numbers_among, tones_among
from catalogue.parameters import named

_NUMBERED_NAME = re.compile(r"(\D+ #?)([0-9]{1,9})")
_SUMMARY = re.compile(r'"?(grand )?(totals?|sum|mean|average|median)\b', re.IGNORECASE)
_SENDER = re.compile("user|tx|channel|node|station|radar|sonar|pattern", re.IGNORECASE)
# A narrow table's width; a step and a tone that suggest hertz.
_NARROW, _WIDE_STEP, _HIGH_TONE = 5, 10, 1000
_AS_THEY_STAND = f"If each row is a pattern as it stands, pass {named('layout', 'rows')}"


def patterns_among(
    lists: Iterable[RawList], options: ReadingOptions, notes: FileNotes
) -> Iterator[Row]:
    """Yield a row for each pattern. The caller refuses the file at the first bad row."""
    groups = groupby(_of_tones(lists, notes), attrgetter("group"))
    lists = chain.from_iterable(_with_numbered_names(list(group)) for _, group in groups)
    for table in tables_of(lists, options, notes):
        rows = list(table)
        if not (all_costas(rows, 1) and rows[0].group.stands_alone):
            rows = [row for row in rows if len(row.values) != 1]  # a lone number is a setting
        yield from rows
        if options.layout or any(row.problem for row in rows) or all_costas(rows, 1):
            continue
        doubts = [(row, _doubt_of_a_row(row, below)) for row, below in pairwise(rows + rows[-1:])]
        doubts += [(row, _doubt_of_a_table(rows)) for row in rows[:1]]
        yield from (row.failing(f"{doubt}. {_AS_THEY_STAND}") for row, doubt in doubts if doubt)
    if options.select is None and (losses := notes.losses(but_for_comments=True)):
        raise InputError(f"{losses[0]}: mend that, or name one list with {named('select')}")


def _of_tones(lists: Iterable[RawList], notes: FileNotes) -> Iterator[RawList]:
    """Drop lists that are not tones: a pandas index, and the cells beside one that holds a list."""
    count = 0
    for raw_list in lists:
        items = raw_list.items
        if (count := count + len(items) + 1) > MOST_NUMBERS:
            raise InputError(f"it is past the limit of {MOST_NUMBERS:,} numbers")
        notes.account.take(raw_list.group.part, raw_list.line, tones_among(items))
        has_a_list = NESTED in items and (raw_list.ends != Ends.BARE or items[LAST] == NESTED)
        if not (has_a_list or (raw_list.name in ("index", "columns") and is_counting(items))):
            yield raw_list


def _with_numbered_names(lists: list[RawList]) -> list[RawList]:
    """If the first cells read User 1, User 2 and so on, treat each number as part of the name."""
    firsts = (str(row.items[0]) for row in lists if row.items)
    names = [name for name in map(_NUMBERED_NAME.fullmatch, firsts) if name]
    if len(names) < 2 or not is_counting([int(name[2]) - int(names[0][2]) for name in names]):
        return lists
    quoted: dict[Item, Item] = {name[0]: f'"{name[0]}"' for name in names}
    return [row._replace(items=[quoted.get(item, item) for item in row.items]) for row in lists]


def _doubt_of_a_row(row: Row, following: Row) -> str | None:
    tones, raw_list = row.values, row.raw_list
    if len(tones) > 3 and (step := math.gcd(*(tone - tones[0] for tone in tones))) >= _WIDE_STEP:
        return f"the tones go in steps of {step}: if they are hertz, give tone numbers"
    if min(tones) >= _HIGH_TONE:
        return f"{tones[0]} may be hertz, or digits run together ({named('layout', 'digits')})"
    if not row.group.stands_alone or is_permutation(tones):
        return None
    if "" in raw_list.items:
        return "an empty cell stands beside the tones: fill it or delete it"
    if _SUMMARY.match(row.label):
        return f"the row {row.label!r} may be the total of the others: if so, delete it"
    first, touches = str(raw_list.items[0]), len(tones) > len(numbers_among(raw_list.items)) > 1
    is_numbered = raw_list.ends == Ends.WORDS and _SENDER.fullmatch(first)
    if is_numbered or (touches and not first.startswith(("return ", "#define "))):
        return "a name touches a number that may not be a tone: put a colon after the name"
    may_end_it = not following.raw_list.blank_ends and len(following.values) <= len(tones)
    if LAST in raw_list.blank_ends and may_end_it:
        return "this row ends in a comma, and may go on below: if so, put the list in brackets"
    return None


def _doubt_of_a_table(table: list[Row]) -> str | None:
    """Return a reason to doubt that the table's rows are patterns, or None.

    Lists in brackets count as a table only if there are several with the same name.
    """
    rows, titles = [row.values for row in table], table[0].group.titles
    are_lists = all(row.raw_list.ends == Ends.BARE for row in table)
    if are_lists and (len(rows) == 1 or len({row.name for row in table}) > 1):
        return None
    are_permutations, width = all(map(is_permutation, rows)), len(rows[0])
    if not are_permutations and all(len(row) == width for row in rows):
        has_names = 0 <= len(titles) - width <= 1 and not all(map(names_a_tone, titles[-width:]))
        if has_names or len(rows) > width <= _NARROW:
            options = f"{named('layout', 'columns')}, or {named('select')} one"
            return f"each column may be a pattern, or may hold no tones: if so, pass {options}"
        if len(rows) > 2 and list(rows[-1]) == list(map(sum, zip(*rows[:-1], strict=True))):
            return "the last row holds the sums of the others: delete it"
    for which, side, inner in (("first", FIRST, slice(1, None)), ("last", LAST, slice(-1))):
        column, rests = [row[side] for row in rows], [row[inner] for row in rows]
        is_a_figure = len(rows) > 1 and column in (list(map(len, rests)), list(map(sum, rests)))
        top, counts = max(chain([1], *rests)), is_counting([x - column[0] for x in column])
        is_far = max(column) > (1.5 if side == FIRST else 3) * top + 2
        is_an_id = is_far or (len(rows) > 2 and (counts or min(column) > top))
        is_an_id |= len(rows) == 2 and is_counting(column) and side == FIRST and not are_lists
        is_extra = all(len(rest) > 3 and is_permutation(rest) for rest in rests)
        if is_a_figure or ((is_an_id or is_extra) and not are_permutations):
            remedy = "if so, delete it, or add a header such as id,t1,t2,t3"
            return f"the {which} column may be an id or a count: {remedy}"
    return None
