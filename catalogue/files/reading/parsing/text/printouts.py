"""Undoing the printing of a matrix, which R, MATLAB, Octave or pandas may wrap or draw as marks."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from catalogue.files.reading.lists import Line
from catalogue.files.reading.numbers import CONJUNCTION, number, plain_numbers
from catalogue.files.reading.parsing.text.markup import PLAIN_CHARACTERS
from catalogue.files.reading.tones import is_permutation
from catalogue.limits import MAX_ORDER

_COLUMNS = re.compile(
    r"\s*+(?:Columns? ([0-9]+)(?: (?:through|to|and) [0-9]+)?:?"
    r"|\[,([0-9]+)\](?:\s*\[,[0-9]+\])*)\s*"
)
_ROW_LABEL = re.compile(r"^\s*\[[0-9]+,\]")
_POSITION = re.compile(r"\s*+\[([0-9]{1,9})\]\s+(?=[-\"0-9]|NA|Inf)(.*)")
_HEADING_GOES_ON = re.compile(r"\s+\S+\s+\S.*  \\")
_LAST = re.compile(rf"0(?: [^\W\d]\w*\s*$|{CONJUNCTION}[0-9])")
_GOES_ON, _MISSING = " &.\\", ("NA", "NaN", "Inf")
_EMPTY, _DOT = "-.\u00b7_\u25a1\u25cb", "Xx*oO#@\u25cf\u2022\u25a0\u2588"
_FRAME = ' \t|"$+'
_ALL = f"{_EMPTY}{_DOT}{_FRAME}&;,"


def unwrapped(lines: Iterable[Line]) -> Iterator[Line]:
    """Yield the lines with each row of numbers on one line, and without its labels."""
    return _pictures(_continued(_vectors(_frames(_matrices(lines)))))


def _matrices(lines: Iterable[Line]) -> Iterator[Line]:
    """Join wrapped matrices.

    A block under `Columns 14 through 22` or `[,14]` continues the rows.
    """
    rows: list[Line] | None = None
    at = 0
    for line, text in lines:
        if ("Column" in text or "[," in text) and (found := _COLUMNS.fullmatch(text)):
            if rows is None or (found[1] or found[2]) == "1":
                yield from rows or ()
                rows = []
            at = 0
            continue
        if ",]" in text:
            text = _ROW_LABEL.sub(" ", text)
        if rows is None:
            yield line, text
        elif (words := text.split()) and all(w in _MISSING or number(w) is not None for w in words):
            _extend(rows, at, line, text, text)
            at += 1
        elif text.strip():
            yield from (*rows, (line, text))
            rows = None
    yield from rows or ()


def _extend(rows: list[Line], at: int, line: int, text: str, more: str) -> None:
    """Append `more` to row `at`. If there is no such row yet, add `text` as a new one."""
    rows[at : at + 1] = [(rows[at][0], f"{rows[at][1]} {more}") if at < len(rows) else (line, text)]


def _frames(lines: Iterable[Line]) -> Iterator[Line]:
    """Join a wrapped DataFrame. pandas ends a heading with a backslash if it continues below."""
    rows: list[Line] = []
    at, goes_on = 0, False
    for line, text in lines:
        if not rows and not (text.endswith("  \\") and _HEADING_GOES_ON.fullmatch(text)):
            yield line, text
        elif not text.strip():
            at = 0
            if not goes_on:
                yield from (*rows, (line, text))
                rows = []
        else:
            goes_on = text.endswith("\\") if at == 0 else goes_on
            text = text.removesuffix("\\")
            _extend(rows, at, line, text, " ".join(text.split()[1:] if at else text.split()))
            at += 1
    yield from rows


def _vectors(lines: Iterable[Line]) -> Iterator[Line]:
    """Join R's wrapped vectors, in which `[1]` starts a vector and `[14]` follows 13 numbers."""
    first, held = 0, list[str]()
    for line, text in chain(lines, [(0, "")]):  # the extra line ends the last vector
        found = _POSITION.fullmatch(text) if "]" in text else None
        if found and held and int(found[1]) == len(held) + 1 > 2:
            held += found[2].split()
            continue
        if held:
            yield first, " ".join(held) if len(held) > 1 else f"value: {held[0]}"
            held = []
        if found and found[1] == "1":
            first = line
            held += found[2].split()
        elif text.strip().startswith("[[") and text.strip()[2:].removesuffix("]]").isdigit():
            yield line, ""
        elif line:
            yield line, found[2] if found else text


def _continued(lines: Iterable[Line]) -> Iterator[Line]:
    """Join a line that ends in a comma to the next, if alone it would pass for a whole array."""
    held: Line | None = None
    for line, text in lines:
        if held and _goes_on(start := held[1].rstrip(_GOES_ON), text):
            line, text = held[0], f"{start} {text.lstrip(' &')}"
        elif held:
            yield held
        held = (line, text) if text.rstrip().endswith((",", "\\", "...", "&")) else None
        if held is None:
            yield line, text
    if held:
        yield held


def _goes_on(first: str, second: str) -> bool:
    """Whether the second line completes a longer permutation, or is a word in place of its end."""
    before = plain_numbers(first[len(first.rstrip(PLAIN_CHARACTERS)) :].replace(",", " "))
    if len(before) < 3 or not is_permutation(before):
        return False
    second = second.lstrip(" \t&")
    after = plain_numbers(second.removesuffix(second.lstrip(PLAIN_CHARACTERS)).replace(",", " "))
    return is_permutation([*before, *after]) if after else bool(_LAST.match(f"0 {second}"))


def _pictures(lines: Iterable[Line]) -> Iterator[Line]:
    """Turn a picture of dots into zeros and ones.

    It needs three different rows of the same width.
    """
    run: list[tuple[Line, str]] = []
    width = 0

    def release() -> Iterator[Line]:
        is_picture = len({digits for _, digits in run if "1" in digits}) > 2
        for (line, text), digits in run:
            yield line, " ".join(digits) if is_picture else text
        run.clear()

    for line, text in lines:
        digits = None if text.strip(_ALL) else _digits(text)
        has_dot = digits is not None and "1" in digits and len(digits) > 2
        is_another = digits is None or (has_dot and len(digits) != width)
        if run and (is_another or len(run) > 3 * MAX_ORDER):
            yield from release()
        if digits is not None and (has_dot or run):
            run.append(((line, text), digits if has_dot else ""))
            width = len(digits) if has_dot else width
        else:
            yield line, text
    yield from release()


def _digits(text: str) -> str:
    """Return a row of marks as zeros and ones. An empty cell counts as a zero."""
    delimiter = next((mark for mark in "&;,\t" if mark in text), None)
    if delimiter:
        marks = [cell.strip(_FRAME) or "." for cell in text.split(delimiter)]
    else:
        marks = [mark for mark in text if mark not in _FRAME]
    return "".join("1" if mark in _DOT else "0" for mark in marks)
