"""Arrays that take several rows: one number a line, and matrices of dots."""

from collections.abc import Iterable, Iterator, Sequence

from catalogue.files.reading.rows import TOO_LONG, Row, is_permutation
from catalogue.limits import MAX_ORDER


def assembled(rows: Iterable[Row]) -> Iterator[Row]:
    """One row for each array."""
    return _matrices(_columns(rows))


def without_triangles(rows: Iterable[Row]) -> Iterator[Row]:
    """Leave out the difference triangle that follows an array, whichever way it subtracts."""
    f: Sequence[int] = ()
    distance = 1
    for row in rows:
        if len(f) > 3 and 0 < len(row.values) == len(f) - distance:
            rises = [later - earlier for earlier, later in zip(f, f[distance:], strict=False)]
            if list(row.values) in (rises, [-rise for rise in rises]) and is_permutation(f):
                distance += 1
                continue
        if row.values:
            f, distance = row.values, 1
        yield row


def _columns(rows: Iterable[Row]) -> Iterator[Row]:
    """Join lone numbers. A gap ends a column only if a value, or a slot, comes again after it."""
    column: list[Row] = []
    piece: list[Row] = []
    seen: set[int] = set()
    slots: set[int] = set()

    def release() -> Iterator[Row]:
        if column:
            in_order = sorted(column, key=lambda row: row.slot or 0)
            yield column[0].holding([row.values[0] for row in in_order])
        column.clear()
        seen.clear()

    def end_piece() -> Iterator[Row]:
        if any(row.values[0] in seen for row in piece) or len(column) > MAX_ORDER:
            yield from release()
        column.extend(piece)
        seen.update(row.values[0] for row in piece)
        piece.clear()
        slots.clear()

    for row in rows:
        if piece and (len(row.values) != 1 or row.slot in slots):
            yield from end_piece()
        if len(row.values) == 1:
            piece.append(row)
            slots.update(() if row.slot is None else (row.slot,))
            if len(piece) > MAX_ORDER:
                yield piece[0]._replace(values=(), problem=TOO_LONG)
                piece.clear()
        elif not row.is_gap:
            if column:
                yield from release()
            yield row
    yield from end_piece()
    yield from release()


def _matrices(rows: Iterable[Row]) -> Iterator[Row]:
    """Read n rows of n zeros and ones as a picture: the 1 in row r and column i means f(i) = r."""
    first, width = Row(0), 0
    dots: list[int] = []  # the column of each row's dot, or -1 unless it has exactly one

    def release() -> Iterator[Row]:
        if len(dots) == width and -1 not in dots and is_permutation(dots):
            yield first.holding(sorted(range(1, width + 1), key=lambda row: dots[row - 1]))
        else:
            needs = f"{width} rows and one 1 in each row and column"
            problem = f"zeros and ones are read as a dot matrix, which needs {needs}"
            found = [dot + 1 for dot in dots if dot >= 0]
            yield first._replace(values=(), problem=problem, found=found)
        dots.clear()

    for row in rows:
        values = row.values
        is_dots = len(values) > 2 and values[0] <= 1 and max(values) <= 1 and min(values) >= 0
        if dots and (not is_dots or len(values) != width or len(dots) == width):
            yield from release()
        if is_dots:
            first, width = first if dots else row, len(values)
            dots.append(values.index(1) if sum(values) == 1 else -1)
        else:
            yield row
    if dots:
        yield from release()
