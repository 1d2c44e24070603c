"""Arrays that take several rows: one number a line, and matrices of dots."""

from collections.abc import Iterable, Iterator

from catalogue.files.reading.judging.items import understood_alone
from catalogue.files.reading.judging.rows import Row
from catalogue.files.reading.lists import Ends, Item
from catalogue.files.reading.options import BY_CONTENT, ReadingOptions
from catalogue.files.reading.tones import is_permutation
from catalogue.limits import MAX_ORDER


def stacked(rows: Iterable[Row], options: ReadingOptions = BY_CONTENT) -> Iterator[Row]:
    """Join the rows of each array into one.

    With `any_pattern`, zeros and ones may also be tones.
    """
    if not options.any_pattern:
        return _matrices(_columns(rows, False))
    found = list(_columns(rows, True))
    return _matrices(found) if all(sum(row.values) == 1 for row in found) else iter(found)


def _columns(rows: Iterable[Row], any_pattern: bool) -> Iterator[Row]:
    """Join the numbers of each column into one row.

    A gap, a title or a repeated slot ends a column if one of its numbers occurs again after the
    break. A pattern may repeat its tones, so its column ends there whenever several numbers follow.
    """
    column, tones = list[Row](), set[Item]()
    for piece in _pieces(rows):
        is_lone = len(piece[0].items) == 1
        repeats = any(tones.intersection(row.items) for row in piece)
        is_new = not is_lone or (len(piece) > 1 if any_pattern else repeats)
        if column and (is_new or len(column) > MAX_ORDER):
            if piece[0].is_word and not column[0].is_word:
                # The column had no title, so this word is not the title of the next one either.
                column.append(piece.pop(0))
            yield from _as_one_row(column)
            column, tones = [], set()
        if is_lone:
            column += piece
            tones.update(row.items[0] for row in piece if not row.is_word)
        else:
            yield from piece
    yield from _as_one_row(column)


def _pieces(rows: Iterable[Row]) -> Iterator[list[Row]]:
    """Yield each unbroken run of single items, and each longer row by itself."""
    piece, slots = list[Row](), set[int | None]()
    for row in rows:
        is_lone, slot = len(row.items) == 1, row.raw_list.slot
        if piece and (not is_lone or row.is_word or slot in slots or len(piece) > MAX_ORDER):
            yield piece
            piece, slots = [], set()
        if is_lone:
            piece.append(row)
            slots.update(() if slot is None else (slot,))
        elif not row.is_gap:
            yield [row]
    yield from [piece] if piece else ()


def _as_one_row(column: list[Row]) -> Iterator[Row]:
    """Turn a column of single items into a row."""
    if first := next((row.raw_list for row in column if not row.is_word), None):
        items = [row.items[0] for row in sorted(column, key=lambda row: row.raw_list.slot or 0)]
        may_be_titles = all(row.raw_list.ends != Ends.BARE for row in column if row.is_word)
        ends = Ends.CELLS if may_be_titles else Ends.BARE
        yield understood_alone(first._replace(items=items, ends=ends, digits=None))


def _matrices(rows: Iterable[Row]) -> Iterator[Row]:
    """Read n rows of n zeros and ones as a picture: the 1 in row r and column i means f(i) = r."""
    first: Row | None = None
    dots: list[int] = []  # the column of each row's dot, or -1 unless it has exactly one
    for row in rows:
        values = row.values
        is_dots = len(values) > 2 and values[0] <= 1 and max(values) <= 1 and min(values) >= 0
        if first and not (is_dots and len(dots) < len(values) == len(first.values)):
            yield _picture(first, dots)
            first, dots = None, []
        if is_dots:
            first = first or row
            dots.append(values.index(1) if sum(values) == 1 else -1)
        else:
            yield row
    if first:
        yield _picture(first, dots)


def _picture(first: Row, dots: list[int]) -> Row:
    width = len(first.values)
    if len(dots) == width and -1 not in dots and is_permutation(dots):
        return first.holding(sorted(range(1, width + 1), key=lambda row: dots[row - 1]))
    needs = f"{width} rows and one 1 in each row and column"
    problem = f"zeros and ones are read as a dot matrix, which needs {needs}"
    return first.failing(problem, [dot + 1 for dot in dots if dot >= 0])
