"""Layouts other than one array in each row, such as columns, pairs or tones in hertz.

Unless the user names a layout, another one is used only if the rows are not arrays and exactly one
other layout gives Costas arrays.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, groupby
from operator import attrgetter

import numpy as np

from catalogue.errors import InputError
from catalogue.files.reading.judging.asides import without_census_lines, without_triangles
from catalogue.files.reading.judging.items import understood, understood_alone
from catalogue.files.reading.judging.rows import Row
from catalogue.files.reading.judging.stacking import stacked
from catalogue.files.reading.lists import Ends, RawList, Setting
from catalogue.files.reading.notes import FileNotes
from catalogue.files.reading.options import ReadingOptions
from catalogue.files.reading.tones import SURE_ORDER, is_costas, is_counting, is_permutation
from catalogue.limits import MAX_ORDER
from catalogue.parameters import named

_MOST_ROWS, MOST_NUMBERS = 2 * MAX_ORDER, 2**22
_TONE_TOLERANCE = 0.02  # a share of the spacing, which allows for rounded frequencies
_EITHER = f"{named('header', True)} or {named('header', False)}"
_TAKEN_FOR_A_HEADER = f"was taken for a header ({named('header', False)} reads it)"


def tables_of(
    lists: Iterable[RawList], options: ReadingOptions, notes: FileNotes
) -> Iterator[Iterator[Row]]:
    """Yield the rows of each group, with one array in each row. Any other layout gets a note."""
    for _, rows in groupby(without_triangles(understood(lists, notes)), attrgetter("group")):
        yield _reread(without_census_lines(rows, notes), options, notes)


def _reread(remaining: Iterator[Row], options: ReadingOptions, notes: FileNotes) -> Iterator[Row]:
    block, is_whole = _first_block(remaining, stop_if_plain=options.layout is None)
    if _take_header_off(block, options, notes):
        block, remaining = list(map(_without_index, block)), map(_without_index, remaining)
    if options.layout in _ASKED:
        if not is_whole and options.layout in ("columns", "pairs"):
            layout = named("layout", options.layout)
            raise InputError(f"{layout} reads at most {_MOST_ROWS:,} rows at once")
        return stacked(_as_asked(block, remaining, options), options)
    if options.layout is None and is_whole:
        if options.header is None and (rest := _under_lone_zero(block, notes)):
            return iter(rest)
        if other := _only_reading(block, options, notes):
            for row in () if options.any_pattern else block:
                notes.account.leave(row.group.part, row.line, row.values, "in a row of other data")
            return iter(other)
    return stacked(chain(block, remaining), options)


def _take_header_off(block: list[Row], options: ReadingOptions, notes: FileNotes) -> bool:
    """Remove the first row if it is a header. Return whether each row starts with an index."""
    if len(filled := [row for row in block if not row.is_gap]) < 2:
        return False
    first, *rows = filled
    # A parser has removed any header of words already. So --header must not remove a second row.
    is_on_top = first.line == 1 or is_counting(first.values)
    may_head = first.is_word or (first.group.setting == Setting.TABLE and is_on_top)
    is_wider = len(rows[0].items) == len(first.items) + 1
    is_a_list = options.layout == "rows" or (
        options.any_pattern and first.raw_list.ends == Ends.BARE
    )
    if options.header is None and not is_a_list and _are_labels(first, rows):
        is_from_one = 0 not in rows[0].values and is_permutation(rows[0].values)
        is_sure = is_wider and is_counting([row.items[0] for row in rows])
        is_sure = is_sure or is_from_one or all_costas(_as_columns(rows))
        if options.any_pattern and not (is_sure and first.values[0] == 0):
            raise InputError(f"{first.place} counts up, as a header or a sweep: pass {_EITHER}")
        notes.tell(first.raw_list, f"counts up, and {_TAKEN_FOR_A_HEADER}")
    elif not (options.header and may_head):
        rests = [row.values[1:] for row in filled]
        are_arrays = all(len(rest) >= SURE_ORDER and is_permutation(rest) for rest in rests)
        has_index = are_arrays and is_counting([row.values[0] for row in filled])
        if has_index := has_index and options.layout is None:
            how = "and the rows after it start with their numbers, which were left out"
            notes.tell(first.raw_list, how)
        return has_index
    block.remove(first)
    return is_wider


def _first_block(rows: Iterator[Row], stop_if_plain: bool) -> tuple[list[Row], bool]:
    """Read enough rows to judge the layout by. Also return whether those are all the rows."""
    block, numbers, plain = [], 0, 0
    for row in rows:
        block.append(row)
        numbers += len(row.values)
        plain += len(row.values) >= SURE_ORDER and is_permutation(row.values)
        if len(block) > _MOST_ROWS or numbers > MOST_NUMBERS or (stop_if_plain and plain > 20):
            return block, False
    return block, True


def _are_labels(first: Row, rows: list[Row]) -> bool:
    """Whether a first row 0, 1, 2, ... is a header. The rows below may be longer by an index."""
    labels, widths = first.values, {len(row.items) for row in rows}
    fits = len(rows[0].items) - len(labels) in (0, 1) and (len(widths) == 1 or len(labels) > 3)
    if not (fits and first.group.stands_alone and is_counting(labels)):
        return False
    if len(labels) < 3:
        return list(labels) == [0, 1] and all_costas(_as_columns(rows))
    # 1 2 3 may also head a list of all permutations, or of arrays of several orders.
    is_longer = len(rows[0].values) > len(labels)
    return labels[0] == 0 or not (is_longer and all(is_permutation(row.values) for row in rows))


def _without_index(row: Row) -> Row:
    return row.holding(row.values[1:]) if len(row.values) > 1 else row


def _under_lone_zero(block: list[Row], notes: FileNotes) -> list[Row]:
    """Return the array under a lone 0, if that 0 must be the header that pandas gives a column."""
    rows = [row for row in block if not row.is_gap]
    is_long = len(rows) > SURE_ORDER and rows[0].group.setting == Setting.TABLE
    if not is_long or list(rows[0].values) != [0]:
        return []
    rest = list(stacked(rows[1:])) if len(rows[1].values) == 1 else _as_pairs(rows[1:])
    if not all_costas(rest):
        return []
    if all_costas(list(stacked(rows))):
        how = "holds a 0 that was read as the first tone, but may be a header"
        notes.tell(rows[0].raw_list, f"{how}: settle that with {_EITHER}")
        return []
    notes.tell(rows[0].raw_list, f"holds a 0 that {_TAKEN_FOR_A_HEADER}")
    return rest


def all_costas(rows: Sequence[Row], least: int = SURE_ORDER) -> bool:
    return bool(rows) and all(len(row.values) >= least and is_costas(row.values) for row in rows)


def _only_reading(block: list[Row], options: ReadingOptions, notes: FileNotes) -> list[Row]:
    """Read the rows in the one other layout that gives Costas arrays.

    If several layouts do, return a bad row that names them. If none does, return nothing.
    """
    rows = [row for row in block if not (row.is_gap or row.is_word)]
    if not rows or all(is_permutation(row.values) for row in stacked(block)):
        return []
    if all(re.fullmatch("[01]{3,}", row.raw_list.digits or "") for row in rows):  # a dot matrix
        return list(stacked(map(_digits_of, rows)))
    if faults := _faults_in_columns(rows):
        return faults
    is_table, is_column = rows[0].group.stands_alone, all(len(row.items) == 1 for row in rows)
    readings = {"pairs": _as_pairs(rows), "columns": _as_columns(rows), "digits": _as_digits(rows)}
    # `stacked` has already judged a column that is an array apart from one word.
    has_word = any(row.is_word for row in block[1:])
    is_judged = is_column and (has_word or is_permutation([row.items[0] for row in rows]))
    # Small whole numbers are a pattern's tone numbers, even if they are evenly spaced.
    are_tones = options.any_pattern and all(row.values and max(row.values) < 100 for row in rows)
    if is_table and not (is_judged or are_tones):
        readings["tones"] = _as_tones(rows, unasked=True)
    # Among other data, a short array is more likely to occur by chance.
    least = SURE_ORDER if is_table else SURE_ORDER + 1
    working = {
        f"{_ASKED[name][0]} ({named('layout', name)})": found
        for name, found in readings.items()
        if all_costas(found, least)
    }
    if not working and is_table and not is_column and all_costas(joined := _as_wrapped(rows)):
        working = {"arrays that run over several lines": joined}
    if not working:
        return []
    how, found = next(iter(working.items()))
    if len({tuple(tuple(row.values) for row in other) for other in working.values()}) > 1:
        doubt = f"these rows read as {' or as '.join(working)}: say which"
        return [rows[0].failing(doubt, found[0].values)]
    notes.tell(rows[0].raw_list, f"starts what can only be {how}")
    return found


def _faults_in_columns(rows: list[Row]) -> list[Row]:
    """If the arrays seem to run down the columns, return just the rows that have bad cells."""
    faulty, sound = [row for row in rows if row.problem], [row for row in rows if row.values]
    columns = [column.values for column in _as_columns(sound)] if len(sound) >= SURE_ORDER else []
    fit = all(len(set(tones)) == len(tones) and max(tones) <= len(rows) for tones in columns)
    is_by_rows = 2 * sum(is_permutation(row.values) for row in sound) >= len(sound)
    return faulty if columns and fit and not is_by_rows else []


def _as_pairs(rows: list[Row]) -> list[Row]:
    """Read each row as (slot, frequency). A repeated slot starts the next array."""
    if any(len(row.values) != 2 for row in rows):
        return []
    arrays: list[tuple[Row, dict[int, int]]] = []
    dots: dict[int, int] = {}
    for row in rows:
        slot, frequency = row.values
        if not arrays or slot in dots:
            arrays.append((row, dots := {}))
        dots[slot] = frequency
    return [
        first.holding([dots[slot] for slot in sorted(dots)])
        if is_permutation(list(dots))
        else first.failing("the slots of these pairs have a gap")
        for first, dots in arrays
    ]


def _as_columns(rows: list[Row], keep_all: bool = False) -> list[Row]:
    """Read each column as an array. A column that only counts the rows is left out."""
    if len({len(row.values) for row in rows}) != 1 or len(rows[0].values) < 2:
        return []
    columns = zip(*(row.values for row in rows), strict=True)
    titles = reversed(rows[0].group.titles)  # from the right, since an index column has no title
    labels = [next(titles, "") for _ in rows[0].values][::-1]
    return [
        Row(rows[0].raw_list._replace(label=label), column)
        for label, column in zip(labels, columns, strict=True)
        if len(rows) < 3 or not is_counting(column) or (keep_all and (label or not any(labels)))
    ]


def _as_digits(rows: list[Row]) -> list[Row]:
    """Read each digit as a frequency."""
    are_digits = all(0 < len(row.raw_list.digits or "") <= 10 for row in rows)
    return list(map(_digits_of, rows)) if are_digits else []


def _digits_of(row: Row) -> Row:
    return row.holding(list(map(int, row.raw_list.digits or "")))


def _as_tones(rows: list[Row], unasked: bool = False) -> list[Row]:
    """Read equally spaced frequencies, and number them from the lowest."""
    if all(len(row.items) == 1 for row in rows):
        column = rows[0].raw_list._replace(items=[row.items[0] for row in rows], ends=Ends.BARE)
        rows = [understood_alone(column)]
    return [tones_of(row, unasked) for row in rows]


def tones_of(row: Row, unasked: bool) -> Row:
    """Replace equally spaced frequencies with their ranks. Any others give a bad row."""
    if row.problem and "whole number" not in row.problem:
        return row
    tones = np.array(row.items, float)
    if len(tones) > 1 and np.all(np.abs(tones) < 1e18) and np.ptp(tones):
        spacing = np.ptp(tones) / (len(tones) - 1)
        steps = (tones - tones.min()) / spacing
        ranks = np.rint(steps).astype(int).tolist()
        # A row such as 2 3 5 4 has probably lost its 1, and is not an array shifted upwards.
        is_shifted = spacing == 1 and tones.min() < 10 and abs(tones.min() + tones.max()) > 1
        is_even = np.abs(steps - ranks).max() <= _TONE_TOLERANCE and is_permutation(ranks)
        if is_even and not (unasked and is_shifted):
            return row.holding([rank + 1 for rank in ranks])
    return row.failing("the tones are not equally spaced, each once")


def _as_wrapped(rows: list[Row]) -> list[Row]:
    """Join wrapped lines. A row continues the array above if it repeats none of its numbers."""
    arrays: list[tuple[Row, dict[int, None]]] = []
    for row in rows:
        if row.problem or len(set(row.values)) < len(row.values):
            return []
        if not arrays or not arrays[-1][1].keys().isdisjoint(row.values):
            arrays.append((row, tones := dict[int, None]()))
        tones.update(dict.fromkeys(row.values))
    return [first.holding(list(tones)) for first, tones in arrays]


def _as_asked(block: list[Row], remaining: Iterator[Row], options: ReadingOptions) -> Iterator[Row]:
    words, reading = _ASKED[options.layout]
    if options.layout == "columns":  # a pattern may count up, so keep such columns
        reading = partial(_as_columns, keep_all=options.any_pattern)
    while block:
        # A word under a column may be a mistyped number, so it is kept.
        if rows := [row for row in (block[1:] if block[0].is_word else block) if not row.is_gap]:
            yield from reading(rows) or [rows[0].failing(f"these rows cannot be read as {words}")]
        block = _first_block(remaining, stop_if_plain=False)[0]


_ASKED: dict[str | None, tuple[str, Callable[[list[Row]], list[Row]]]] = {
    "pairs": ("(slot, frequency) pairs", _as_pairs),
    "columns": ("an array in each column", _as_columns),
    "digits": ("digits run together", _as_digits),
    "tones": ("equally spaced tones, numbered from the lowest", _as_tones),
}
