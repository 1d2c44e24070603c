"""Finding the numbers in one line of text, among names, titles and separators."""

import csv
import re
from collections.abc import Sequence
from itertools import groupby, product

from catalogue.files.reading.rows import Row, is_costas, is_permutation, number, row_of
from catalogue.limits import MAX_ORDER

# What follows the # of a spreadsheet's #DIV/0!, #N/A or too narrow ####.
ERROR_NAME = r"(?:[A-Z][A-Z/0]*[!?]|N/A\b|NV\b|##+(?=[,;\t]))"

_ERROR_CELL = re.compile(f"#{ERROR_NAME}")
_PLAIN = re.compile(r" *[0-9]{1,9}+(?:(?: *+, *+| ++)[0-9]{1,9}+)*+ *")
_TOKEN = re.compile(r"""[^\s,;|&"']+""")
_QUOTED = re.compile(r'"[^"]*"')
_DECIMAL_COMMA = re.compile(r"[0-9]+,0+(?:[eE][+-]?[0-9]+)?|[0-9],[0-9]+[eE][+-]?[0-9]+")
# Dashes are spaced alike on both sides and throughout. A minus sign has a space before it only.
_DASHED = re.compile(
    r"(?<![\w.-])[0-9]{1,5}(?:(?:[-\u2013][0-9]{1,5}){2,}+|(?: [-\u2013] [0-9]{1,5}){2,}+)"
    r"(?![\w-]|\.[0-9])"
)
_REMARK = re.compile(
    r"\b[\w*-]{2,20}:[pq]=\S+|\b(?:n|order)\s?=\s?([0-9]+)\b(?=([0-9, ]*))", re.IGNORECASE
)
# Punctuation around a number is not part of it. But #7 is a name, and 7% a share.
_WRAPPED = re.compile(r"(?:[^\w\s#,]|_)*?([+-]?\.?[0-9](?:[\w.+-]*[0-9])?)(?:[^\w\s%,]|_)*")
_INTEGER = re.compile(r"(?<![0-9])(?<![0-9]\.)[0-9]{1,9}(?![0-9]|\.[0-9])")

# A cell or a word: its value, or its text if it is no number.
Token = float | str


def plain_words(text: str) -> list[str]:
    """The words of a text that is just whole numbers between spaces or commas; else none."""
    is_plain = _PLAIN.fullmatch(text) and not re.fullmatch(r" *[0-9]+,00+ *", text)
    return text.replace(",", " ").split() if is_plain else []


def delimiter_of(text: str) -> str | None:
    """The character between the cells; None for white space."""
    bare = _QUOTED.sub("q", text).strip()
    return next((mark for mark in "\t;|,&" if mark in bare), None)


def split_cells(text: str, delimiter: str | None) -> list[str]:
    """The cells, without their quotes and padding."""
    if delimiter is None:
        cells = re.findall(r'"[^"]*"|\S+', text)
    else:
        try:
            cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True), [])
        except csv.Error:
            cells = text.split(delimiter)
    return [cell.strip().lstrip("=").strip("\"' ") for cell in cells]


def cell_value(cell: str) -> Token:
    """A cell's number. A comma in it is a decimal one only before zeros or an exponent."""
    value = number(cell) if "," not in cell or _DECIMAL_COMMA.fullmatch(cell) else None
    if value is None and len(cell) < 100 and (wrapped := _WRAPPED.fullmatch(cell)):
        value = number(wrapped[1].lstrip(".") if ".." in cell else wrapped[1])
    return cell if value is None else value


def _words(text: str) -> list[Token]:
    return [cell_value(word) for word in _TOKEN.findall(text)]


def _runs(tokens: Sequence[Token]) -> list[list[float]]:
    """The stretches of numbers with nothing else between them."""
    groups = groupby(tokens, lambda token: isinstance(token, float))
    return [[float(token) for token in group] for numeric, group in groups if numeric]


def longest_run(text: str) -> int:
    """The most numbers that stand together in the text."""
    if not any(map(str.isdigit, text)):
        return 0
    return max(map(len, _runs(_words(re.sub(r"[][(){}:=]", " ", text)))), default=0)


def rows_in(line: int, text: str, usual_length: int | None = None) -> list[Row]:
    """The rows in a line; none if it is a title. `usual_length` settles a name ending in a digit.

    >>> [row.values for row in rows_in(1, "Code 7: 1 2 4 3; 2 1 3 4")]
    [[1, 2, 4, 3], [2, 1, 3, 4]]
    >>> rows_in(1, "Root 2 of field 11, shift 0")
    []
    """
    if not text.strip(" ,"):
        return []
    if 2 < len(words := plain_words(text)) <= MAX_ORDER:
        return [Row(line, list(map(int, words)))]
    if (error := _ERROR_CELL.search(text)) and longest_run(text) > 1:
        return [_bad(line, text, f"{error[0]!r} stands among the numbers: mend that cell")]
    text = _DASHED.sub(_undash, _REMARK.sub(_unremark, text))
    parts = re.split(r':(?=(?:[^"]*"[^"]*")*[^"]*$)|=(?!")' if len(text) < 2000 else r":|=", text)
    if len(parts) > 1:
        parts = [part for part in parts if longest_run(part) > 1]
    rows = [row for part in parts for row in _rows_in_part(line, part, usual_length)]
    if not rows and not re.search(r"[^\W\d_]", text) and _is_long_permutation(text):
        return [_bad(line, text, "these numbers are parted by marks that are no separators")]
    return [_whole(rows[0], text)] if len(rows) == 1 and rows[0].values else rows


def _integers(text: str) -> list[int]:
    return [int(digits) for digits in _INTEGER.findall(text)]


def _is_long_permutation(text: str) -> bool:
    return len(found := _integers(text)) > 4 and is_permutation(found)


def _bad(line: int, text: str, problem: str) -> Row:
    return Row(line, problem=problem, found=_integers(text))


def _unremark(found: re.Match[str]) -> str:
    """`n = 4 1 2 4 3` gives an order first, but `n = 5, 1, 2, 4, 3` is all one list."""
    is_list = found[1] and len(run := _integers(found[1] + found[2])) > 2 and is_permutation(run)
    return found[0] if is_list else "remark"


def _whole(row: Row, text: str) -> Row:
    """The row, unless a number at its edge was lost because something touches it.

    If only the longer list is a permutation, that is the array. If both are, it is in doubt.
    """
    tokens, count = list(_INTEGER.finditer(text)), len(row.values)
    if not 2 < count < len(tokens) < count + 20:
        return row
    values = [int(token[0]) for token in tokens]
    starts = [at for at in range(len(values) - count + 1) if values[at : at + count] == row.values]
    if not starts:
        return row
    start = first = starts[0]
    end = last = start + count

    def gap(at: int) -> str:
        return text[tokens[at - 1].end() : tokens[at].start()]

    # On the left, a number belongs to a name if a letter, a space or a quote comes before it, or a
    # colon after it.
    while first and re.fullmatch(r"[^\w:=\"']+", gap(first)):
        mark = text[: tokens[first - 1].start()][-1:]
        is_name = not re.fullmatch(r"[^\w\s\"'-]", mark) and gap(first)[0] in " \t,;|&"
        if is_name or (mark == "#" and not is_costas(values[first - 1 : end])):
            break
        first -= 1
    while last < len(tokens) and re.fullmatch(r'\W*[^\w"]', gap(last)):
        last += 1
    for left, right in product(range(first, start + 1), range(last, end - 1, -1)):
        if right - left > count and is_permutation(values[left:right]):
            goes_on = left and ":" not in gap(left) and is_permutation(values[left - 1 : right])
            if not (is_permutation(row.values) or goes_on):
                return row_of(row.line, values[left:right])
            edge = values[start - 1] if left < start or goes_on else values[end]
            problem = (
                f"something touches the number {edge}, which may or may not belong to the array"
            )
            return _bad(
                row.line, text, f"{problem}: part them with a space, or put remarks after a #"
            )
    return row


def _undash(found: re.Match[str]) -> str:
    """3-1-4-0-6-5-2 is a row, and 2026-12-21 is a date."""
    numbers = re.findall(r"[0-9]+", found[0])
    is_row = len(numbers) > 3 or is_permutation([int(digits) for digits in numbers])
    return " ".join(numbers) if is_row else found[0]


def _rows_in_part(line: int, text: str, usual_length: int | None) -> list[Row]:
    delimiter = delimiter_of(text)
    cells = [cell_value(cell) for cell in split_cells(text, delimiter)]
    by_cell, by_word = _runs(cells), _runs(_words(_QUOTED.sub(_unquote, text)))
    if len(by_cell) > 1 and len(_runs([cell for cell in cells if cell != ""])) == 1:
        if delimiter != "\t" or not is_permutation([v for run in by_cell for v in run]):
            return [_bad(line, text, "an empty cell stands among the numbers: fill or delete it")]
        by_cell = by_word  # tabs that only align
    whole = [runs[0] for runs in (by_cell, by_word) if len(runs) == 1 and len(runs[0]) > 1]
    whole = [run for run in whole if is_permutation(run)]
    if len(whole) == 2 and whole[0] != whole[1]:
        whole = [run for run in whole if len(run) == usual_length]
        if not whole:
            problem = "a name touches a number that may or may not belong to the array"
            return [_bad(line, text, f'{problem}: put the name in "quotes" or before a colon')]
    if whole:
        return [row_of(line, whole[0])]
    packed = [cell for cell in cells if isinstance(cell, str) and longest_run(cell) > 1]
    if (
        len(cells) > 1
        and packed
        and max(map(longest_run, packed)) > max(map(len, by_cell), default=0)
    ):
        return [row for cell in packed for row in _rows_in_part(line, cell, usual_length)]
    words = _words(text)
    runs = by_cell if len(by_cell) == 1 and not packed else _runs(words)
    numbers = [value for run in runs for value in run]
    names = [word for word in words if isinstance(word, str)]
    if len(cells) == len(by_cell) == 1:  # a decimal comma does not separate
        return [row_of(line, by_cell[0])]
    if not numbers or (names and max(map(len, runs)) < 3 and len(numbers) <= max(2, len(names))):
        return []
    if len(runs) == 1:
        return [row_of(line, numbers)]
    first = next(index for index, word in enumerate(words) if isinstance(word, float))
    stray = next(word for word in words[first:] if isinstance(word, str))
    problem = f"{stray[:20]!r} stands among the numbers, so the array's extent is ambiguous"
    return [_bad(line, text, f"{problem}: mend it, or put remarks after a #")]


def _unquote(found: re.Match[str]) -> str:
    """Quotes keep the digits of a name in the name."""
    return "name" if any(isinstance(word, str) for word in _words(found[0])) else found[0]
