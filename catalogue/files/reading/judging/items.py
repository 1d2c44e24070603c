"""The one place where a list's items become numbers, for every format: all of them, or none.

Only the ends of a line or of a table's row may hold something else, which `names.py` judges.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product, starmap
from typing import cast

from catalogue.batching import batched
from catalogue.files.reading.judging.names import End, NameColumns, ways_to_take
from catalogue.files.reading.judging.rows import TOO_LONG, Row, could_be_costas, extended, row_of
from catalogue.files.reading.lists import FIRST, LAST, NESTED, Ends, Item, Listed
from catalogue.files.reading.notes import FileNotes
from catalogue.files.reading.tones import is_permutation, numbers_among
from catalogue.limits import MAX_ORDER

_ROWS_AT_ONCE = 200

# A row, and how the ends of its list were taken if they hold more than numbers.
_Reading = tuple[Row, Sequence[End]]


def understood(lists: Iterable[Listed], notes: FileNotes) -> Iterator[Row]:
    """A row for each list. A doubtful name passes once another row has a name in that place."""
    columns, previous = NameColumns(), None
    for batch in batched(lists, _ROWS_AT_ONCE):
        held = []
        for listed in batch:
            row, ends = _row(listed, len(previous.values) if previous else None)
            if previous:
                _tell_if_short(previous, row, notes)
            _tell_if_short(row, previous, notes)
            previous = row if row.values else previous
            held.append((row, columns.doubts(row, ends)))
        yield from starmap(columns.settled, held)


def understood_alone(listed: Listed) -> Row:
    """The row of a list that no other vouches for."""
    columns, (row, ends) = NameColumns(), _row(listed, None)
    return columns.settled(row, columns.doubts(row, ends))


def _row(listed: Listed, usual_length: int | None) -> _Reading:
    items = listed.items
    if listed.fault or len(items) > MAX_ORDER:
        return Row(listed, (), listed.fault or TOO_LONG, items[:MAX_ORDER]), ()
    if (kinds := set(map(type, items))) == {int}:
        return Row(listed, cast(Sequence[int], items)), ()
    if str not in kinds:
        return row_of(listed, numbers_among(items)), ()
    places = [at for at, item in enumerate(items) if not isinstance(item, str)]
    if listed.ends == Ends.BARE or not places:
        return _unreadable(listed, items), ()
    start, end = places[0], places[-1] + 1
    heads = ways_to_take(list(map(str, items[:start])), FIRST, listed.ends)
    tails = ways_to_take(list(map(str, items[end:])), LAST, listed.ends)
    # An end that cannot be a name is an item.
    inner = items[start if heads else start - 1 : end if tails else end + 1]
    if len(inner) > len(places):
        return _unreadable(listed, inner), ()
    return _chosen(listed, numbers_among(inner), heads, tails, usual_length)


def _chosen(
    listed: Listed, core: list[float], heads: list[End], tails: list[End], usual_length: int | None
) -> _Reading:
    """The one way to take the ends that gives a permutation."""
    readings = [
        (row_of(listed, [*head.numbers, *core, *tail.numbers]), (head, tail))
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
    return Row(listed, (), f"{problem}: {remedy}", fitting[0][0].values), ()


def _unreadable(listed: Listed, items: Sequence[Item]) -> Row:
    stray = next(item for item in items if isinstance(item, str)).strip("\"'")
    what = {"": "an empty cell", NESTED: "another list"}.get(stray, repr(stray[:40]))
    return Row(listed, (), f"{what} stands among the numbers: mend it", items)


def _tell_if_short(row: Row, neighbour: Row | None, notes: FileNotes) -> None:
    """Arrays of several orders may share a table, so an empty cell at an end is only a warning."""
    is_shorter = neighbour is not None and len(neighbour.values) == len(row.values) + 1
    may_be_short = len(row.values) > 2 and (is_shorter or row.listed.is_full)
    for side in row.listed.blank_ends if may_be_short else ():
        if (is_shorter and row.listed.is_full) or could_be_costas(extended(row.values, side, "")):
            how = "is a short row: if an empty cell or an error hides a number at its end, mend it"
            notes.tell(row.listed, how)
