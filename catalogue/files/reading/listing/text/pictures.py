"""Pictures of dots, drawn with marks, as lines of zeros and ones."""

from collections.abc import Iterable, Iterator

from catalogue.files.reading.lists import Line
from catalogue.limits import MAX_ORDER

_EMPTY, _DOT = "-.\u00b7_\u25a1\u25cb", "Xx*oO#@\u25cf\u2022\u25a0\u2588"
_FRAME = ' \t|"$+'
_ALL = f"{_EMPTY}{_DOT}{_FRAME}&;,"


def with_pictures_as_digits(lines: Iterable[Line]) -> Iterator[Line]:
    """Three or more rows of marks are a picture, if they are as wide as each other and differ."""
    run: list[tuple[Line, str]] = []
    width = 0

    def release() -> Iterator[Line]:
        is_picture = len({digits for _, digits in run if "1" in digits}) > 2
        for (line, text), digits in run:
            if not is_picture:
                yield line, text
            else:
                yield line, " ".join(digits) if "1" in digits else ""
        run.clear()

    for line, text in lines:
        digits = None if text.strip(_ALL) else _digits(text)
        has_dot = digits is not None and "1" in digits and len(digits) > 2
        if run and (
            digits is None or (has_dot and len(digits) != width) or len(run) > 3 * MAX_ORDER
        ):
            yield from release()
        if digits is not None and (has_dot or run):
            run.append(((line, text), digits if has_dot else ""))
            width = len(digits) if has_dot else width
        else:
            yield line, text
    yield from release()


def _digits(text: str) -> str:
    """In a table of marks an empty cell is a blank too."""
    delimiter = next((mark for mark in "&;,\t" if mark in text), None)
    if delimiter:
        marks = [cell.strip(_FRAME) or "." for cell in text.split(delimiter)]
    else:
        marks = [mark for mark in text if mark not in _FRAME]
    return "".join("1" if mark in _DOT else "0" for mark in marks)
