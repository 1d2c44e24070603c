"""Arrays that take several rows: one number a line, and matrices of dots."""

from collections.abc import Iterable, Iterator

from catalogue.files.reading.rows import Row, check_length, is_permutation


def assembled(rows: Iterable[Row]) -> Iterator[Row]:
    """One row for each array."""
    return _matrices(_columns(rows))


def _columns(rows: Iterable[Row]) -> Iterator[Row]:
    """Join lone numbers. A gap ends a column only if a value, or a slot, comes again after it."""
    column: list[Row] = []
    piece: list[Row] = []
    seen: set[int] = set()
    slots: set[int] = set()

    def release() -> Iterator[Row]:
        if column:
            in_order = sorted(column, key=lambda row: row.slot or 0)
            yield Row(column[0].line, [row.values[0] for row in in_order])
        column.clear()
        seen.clear()

    def end_piece() -> Iterator[Row]:
        if any(row.values[0] in seen for row in piece):
            yield from release()
        column.extend(piece)
        seen.update(row.values[0] for row in piece)
        piece.clear()
        slots.clear()

    for row in rows:
        if len(row.values) != 1 or row.slot in slots:
            yield from end_piece()
        if len(row.values) == 1:
            piece.append(row)
            slots.update(() if row.slot is None else (row.slot,))
            check_length(piece[0].line, len(piece))
            check_length(column[0].line if column else 0, len(column))
        elif row.values or row.problem:
            yield from release()
            yield row
    yield from end_piece()
    yield from release()


def _matrices(rows: Iterable[Row]) -> Iterator[Row]:
    """Read n rows of n zeros and ones as a picture: the 1 in row r and column i means f(i) = r."""
    first = width = 0
    dots: list[int] = []  # the column of each row's dot, or -1 unless it has exactly one

    def release() -> Iterator[Row]:
        if len(dots) == width > 0 and -1 not in dots and is_permutation(dots):
            yield Row(first, sorted(range(1, width + 1), key=lambda row: dots[row - 1]))
        elif dots:
            needs = f"{width} rows and one 1 in each row and column"
            yield Row(
                first, problem=f"zeros and ones are read as a dot matrix, which needs {needs}"
            )
        dots.clear()

    for row in rows:
        is_dots = len(row.values) > 2 and max(row.values) <= 1 and min(row.values) >= 0
        if not is_dots or len(row.values) != width or len(dots) == width:
            yield from release()
        if is_dots:
            first, width = first if dots else row.line, len(row.values)
            dots.append(row.values.index(1) if sum(row.values) == 1 else -1)
        else:
            yield row
    yield from release()
