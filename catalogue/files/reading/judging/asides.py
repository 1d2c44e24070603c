"""Removing rows that describe arrays: difference triangles, and lines that give order and count."""

from collections.abc import Iterable, Iterator, Sequence

from catalogue.files.reading.judging.rows import Row
from catalogue.files.reading.lists import ListGroup, Setting
from catalogue.files.reading.notes import FileNotes
from catalogue.files.reading.tones import SURE_ORDER, is_permutation
from catalogue.limits import MAX_ORDER
from catalogue.wording import counted


def without_triangles(rows: Iterable[Row]) -> Iterator[Row]:
    """Leave out the rows of the preceding array's difference triangle, with either sign.

    A row that is also a permutation is left out only if it is the next row of the triangle.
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
    """Leave out each line `ORDER COUNT` that heads arrays of that order, and check the count."""
    heading = held = None
    count = 0  # of the rows since the heading
    for row in rows:
        if row.is_gap and held:
            continue
        if held and _heads(held, row):
            yield from _miscount(heading, count)
            heading, count = held, 0
        elif held:
            count += 1
            yield held
        is_a_pair = len(row.values) == 2 and not is_permutation(row.values)
        order, announced = row.values if is_a_pair and row.group.stands_alone else (0, 0)
        held = row if 0 < order <= MAX_ORDER and announced >= 0 else None
        if held is None:
            count += not row.is_gap
            yield row
    if held and held.values[1] == 0 and (heading or not count):
        notes.says_none = True
    elif held:
        count += 1
        yield held
    yield from _miscount(heading, count)


def _heads(heading: Row, row: Row) -> bool:
    """Whether a pair is a heading for the row below. At orders 1 and 2, its count must fit too."""
    order, count = heading.values
    is_sure = order > 2 or (count == order and is_permutation(row.values))
    return is_sure and len(row.items) == order


def _miscount(heading: Row | None, count: int) -> Iterator[Row]:
    order, announced = heading.values if heading else (0, count)
    if heading and announced != count:
        claim = f"this line announces {counted(announced, 'array')} of order {order}"
        raw_list = heading.raw_list._replace(group=ListGroup(Setting.DECLARED, heading.group.part))
        yield Row(raw_list, (), f"{claim}, and {count:,} follow: is the file whole?")
