"""Rows about the arrays, which are none: difference triangles, and the heading of a census."""

from collections.abc import Iterable, Iterator, Sequence

from catalogue.files.reading.judging.rows import Row
from catalogue.files.reading.lists import SURE_ORDER, Group, Setting, is_permutation
from catalogue.files.reading.notes import FileNotes
from catalogue.limits import MAX_ORDER
from catalogue.wording import counted


def without_triangles(rows: Iterable[Row]) -> Iterator[Row]:
    """Leave out the rows of the last array's difference triangle, whichever way it subtracts.

    A row that is a permutation too goes only in its turn.
    """
    f: Sequence[int] = ()
    turn = 0
    for row in rows:
        distance = len(f) - len(row.values)
        if row.values and distance > 0 and _is_in_triangle(f, distance, row.values):
            is_in_turn, turn = distance == turn, distance + 1
            if is_in_turn or not is_permutation(row.values):
                continue
        elif len(row.values) >= SURE_ORDER and (distance <= 0 or is_permutation(row.values)):
            f, turn = row.values, 1
        elif row.values:
            turn = 0
        yield row


def _is_in_triangle(f: Sequence[int], distance: int, values: Sequence[int]) -> bool:
    if abs(f[distance] - f[0]) != abs(values[0]):
        return False
    rises = [later - earlier for earlier, later in zip(f, f[distance:], strict=False)]
    return list(values) in (rises, [-rise for rise in rises]) and is_permutation(f)


def without_census_lines(rows: Iterable[Row], notes: FileNotes) -> Iterator[Row]:
    """Leave out a line of an order and a count over arrays of that order, and check the count."""
    heading = held = None
    count = seen = 0
    for row in rows:
        if row.is_gap and held:
            continue
        if held and _heads(held, row):
            yield from _miscount(heading, count)
            heading, count = held, 0
        elif held:
            count += 1
            yield held
        held, seen = row if _may_head(row) else None, seen + (not row.is_gap)
        if held is None:
            count += not row.is_gap
            yield row
    if held and _announced(held) == 0 and (heading or seen == 1):
        notes.says_none = True
    elif held:
        count += 1
        yield held
    yield from _miscount(heading, count)


def _announced(heading: Row) -> int:
    _, count = heading.values
    return count


def _may_head(row: Row) -> bool:
    if len(row.values) != 2 or not row.group.stands_alone:
        return False
    order, count = row.values
    return 0 < order <= MAX_ORDER and count >= 0 and not is_permutation(row.values)


def _heads(heading: Row, row: Row) -> bool:
    """Only its count tells the heading of order 1 or 2 from a pair among pairs."""
    order, count = heading.values
    return len(row.items) == order and (
        order > 2 or (count == order and is_permutation(row.values))
    )


def _miscount(heading: Row | None, count: int) -> Iterator[Row]:
    if heading and _announced(heading) != count:
        order, announced = heading.values
        problem = (
            f"this line announces {counted(announced, 'array')} of order {order}, and "
            f"{count:,} follow: is the file whole?"
        )
        group = Group(Setting.DECLARED, heading.group.part)
        yield Row(heading.listed._replace(group=group), (), problem)
