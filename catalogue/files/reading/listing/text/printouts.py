"""Undoing what R, MATLAB, Octave and pandas do to a wide matrix when they print it."""

import re
from collections.abc import Iterable, Iterator

from catalogue.files.reading.listing.text.markup import PLAIN_CHARACTERS
from catalogue.files.reading.lists import Line, is_permutation
from catalogue.files.reading.numbers import CONJUNCTION, number

_COLUMNS = re.compile(
    r"\s*+(?:Columns? ([0-9]+)(?: (?:through|to|and) [0-9]+)?:?"
    r"|\[,([0-9]+)\](?:\s*\[,[0-9]+\])*)\s*"
)
_ROW_LABEL = re.compile(r"^\s*\[[0-9]+,\]")
_POSITION = re.compile(r"\s*+\[([0-9]{1,9})\]\s+(?=[-\"0-9]|NA|Inf)(.*)")
_HEADING_GOES_ON = re.compile(r"\s+\S+\s+\S.*  \\")
_LAST = re.compile(rf"0(?: [^\W\d]\w*\s*$|{CONJUNCTION}[0-9])")
_GOES_ON = " &.\\"


def unwrapped(lines: Iterable[Line]) -> Iterator[Line]:
    """The lines with each row of numbers on one, and without its labels."""
    return _continued(_vectors(_frames(_matrices(lines))))


def _matrices(lines: Iterable[Line]) -> Iterator[Line]:
    """Blocks under `Columns 14 through 22` or `[,14] [,15]` continue the rows of the first."""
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
        elif text.strip() and _is_of_a_matrix(text):
            if at < len(rows):
                rows[at] = _extended(rows[at], [text])
            else:
                rows.append((line, text))
            at += 1
        elif text.strip():
            yield from (*rows, (line, text))
            rows = None
    yield from rows or ()


def _extended(row: Line, words: list[str]) -> Line:
    line, text = row
    return line, " ".join([text, *words])


def _is_of_a_matrix(text: str) -> bool:
    return all(word in ("NA", "NaN", "Inf") or number(word) is not None for word in text.split())


def _frames(lines: Iterable[Line]) -> Iterator[Line]:
    """pandas ends a heading with a backslash if its rows go on below, index and all."""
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
            if at < len(rows):
                rest = text.split()[1:] if at else text.split()
                rows[at] = _extended(rows[at], rest)
            else:
                rows.append((line, text))
            at += 1
    yield from rows


def _vectors(lines: Iterable[Line]) -> Iterator[Line]:
    """`[1]` starts a line of R or of a numbered list. In R, `[14]` follows 13 numbers."""
    first, held = 0, list[str]()

    def release() -> Iterator[Line]:
        if held:
            yield first, " ".join(held) if len(held) > 1 else f"value: {held[0]}"
            held.clear()

    for line, text in lines:
        found = _POSITION.fullmatch(text) if "]" in text else None
        if found and held and int(found[1]) == len(held) + 1 > 2:
            held += found[2].split()
            continue
        if held:
            yield from release()
        if found and found[1] == "1":
            first = line
            held += found[2].split()
        elif text.strip().startswith("[[") and text.strip()[2:].removesuffix("]]").isdigit():
            yield line, ""
        else:
            yield line, found[2] if found else text
    yield from release()


def _continued(lines: Iterable[Line]) -> Iterator[Line]:
    """Join a line that ends in a comma to the next, if its numbers would pass for the whole."""
    held: Line | None = None
    for line, text in lines:
        if held:
            first_line, start = held
            if _goes_on(start, text):
                line, text = first_line, f"{start.rstrip(_GOES_ON)} {text.lstrip(' &')}"
            else:
                yield held
            held = None
        if text.rstrip().endswith((",", "\\", "...", "&")):
            held = line, text
        else:
            yield line, text
    if held:
        yield held


def _goes_on(first: str, second: str) -> bool:
    """The second line completes a longer permutation, or is one word that may stand for its end."""
    first = first.rstrip(_GOES_ON)
    before = _integers(first[len(first.rstrip(PLAIN_CHARACTERS)) :])
    if len(before) < 3 or not is_permutation(before):
        return False
    second = second.lstrip(" \t&")
    after = _integers(second[: len(second) - len(second.lstrip(PLAIN_CHARACTERS))])
    return is_permutation([*before, *after]) if after else bool(_LAST.match(f"0 {second}"))


def _integers(text: str) -> list[int]:
    return [int(digits[:9]) for digits in text.replace(",", " ").split()]
