"""Turning the items of a list into numbers, in the same way for every format.

Either all items are numbers, or the list is a bad row. Only the ends of a line or a table's row may
hold something else, such as a name. `names.py` judges those.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product, starmap
from typing import cast

from catalogue.batching import batched
from catalogue.files.reading.judging.names import End, NameColumns, ways_to_take
from catalogue.files.reading.judging.rows import TOO_LONG, Row, could_be_costas, extended, row_of
from catalogue.files.reading.lists import FIRST, LAST, NESTED, Ends, Item, RawList
from catalogue.files.reading.notes import FileNotes
from catalogue.files.reading.tones import is_permutation, numbers_among
from catalogue.limits import MAX_ORDER

_ROWS_AT_ONCE = 200

# A row, and how each end of its list was read if it holds more than numbers.
_RowAndEnds = tuple[Row, Sequence[End]]


def understood(lists: Iterable[RawList], notes: FileNotes) -> Iterator[Row]:
    """Yield a row for each list.

    A doubtful name is accepted if another row has one in that column.
    """
    columns, previous = NameColumns(), None
    for batch in batched(lists, _ROWS_AT_ONCE):
        held = []
        for raw_list in batch:
            row, ends = _row(raw_list, len(previous.values) if previous else None)
            if previous:
                _tell_if_short(previous, row, notes)
            _tell_if_short(row, previous, notes)
            previous = row if row.values else previous
            held.append((row, columns.doubts(row, ends)))
        yield from starmap(columns.settled, held)


def understood_alone(raw_list: RawList) -> Row:
    """Return the row for a single list, with no other rows to compare its names with."""
    columns, (row, ends) = NameColumns(), _row(raw_list, None)
    return columns.settled(row, columns.doubts(row, ends))


def _row(raw_list: RawList, usual_length: int | None) -> _RowAndEnds:
    items = raw_list.items
    if raw_list.fault or len(items) > MAX_ORDER:
        return Row(raw_list, (), raw_list.fault or TOO_LONG, items[:MAX_ORDER]), ()
    if (kinds := set(map(type, items))) == {int}:
        return Row(raw_list, cast(Sequence[int], items)), ()
    if str not in kinds:
        return row_of(raw_list, numbers_among(items)), ()
    places = [at for at, item in enumerate(items) if not isinstance(item, str)]
    if raw_list.ends == Ends.BARE or not places:
        return _unreadable(raw_list, items), ()
    start, end = places[0], places[-1] + 1
    heads = ways_to_take(list(map(str, items[:start])), FIRST, raw_list.ends)
    tails = ways_to_take(list(map(str, items[end:])), LAST, raw_list.ends)
    # Text at an end that cannot be a name counts as an item, and makes this a bad row.
    inner = items[start if heads else start - 1 : end if tails else end + 1]
    if len(inner) > len(places):
        return _unreadable(raw_list, inner), ()
    return _chosen(raw_list, numbers_among(inner), heads, tails, usual_length)


def _chosen(
    raw_list: RawList,
    core: list[float],
    heads: list[End],
    tails: list[End],
    usual_length: int | None,
) -> _RowAndEnds:
    """Read the ends in the one way that gives a permutation.

    If several ways do, it is a bad row.
    """
    readings = [
        (row_of(raw_list, [*head.numbers, *core, *tail.numbers]), (head, tail))
        for head, tail in product(heads, tails)
    ]
    fitting = [(row, ends) for row, ends in readings if is_permutation(row.values)]
    usual = [(row, ends) for row, ends in fitting if len(row.values) == usual_length]
    if len(heads) == len(tails) == 2 and readings[0] in fitting:
        return readings[0]  # words touch both ends, as in a sentence
    if len(fitting) < 2 or len(usual) == 1:
        return (usual or fitting or readings)[0]
    problem = "a name touches a number that may or may not belong to the array"
    remedy = 'put the name in "quotes" or before a colon, or a remark after a #'
    return Row(raw_list, (), f"{problem}: {remedy}", fitting[0][0].values), ()


def _unreadable(raw_list: RawList, items: Sequence[Item]) -> Row:
    stray = next(item for item in items if isinstance(item, str)).strip("\"'")
    what = {"": "an empty cell", NESTED: "another list"}.get(stray, repr(stray[:40]))
    return Row(raw_list, (), f"{what} stands among the numbers: mend it", items)


def _tell_if_short(row: Row, neighbour: Row | None, notes: FileNotes) -> None:
    """Warn if an empty cell at an end may hide a number.

    This is no error, because arrays of several orders may share a table.
    """
    is_shorter = neighbour is not None and len(neighbour.values) == len(row.values) + 1
    may_be_short = len(row.values) > 2 and (is_shorter or row.raw_list.is_full)
    for side in row.raw_list.blank_ends if may_be_short else ():
        if (is_shorter and row.raw_list.is_full) or could_be_costas(extended(row.values, side, "")):
            how = "is a short row: if an empty cell or an error hides a number at its end, mend it"
            notes.tell(row.raw_list, how)
