"""A table's header, which tells the columns of the array from ids, orders and hops."""

import re
from typing import NamedTuple

from catalogue.files.reading.listing.text.cells import (
    cell_value,
    delimiter_of,
    rows_in,
    split_cells,
)
from catalogue.files.reading.options import BY_CONTENT, Options
from catalogue.files.reading.rows import Row, is_permutation, row_of

ARRAY_KEYS = {"permutation", "perm", "frequencies", "sequence"}
SLOT_KEYS = {"slot", "time", "i", "column"}
FREQUENCY_KEYS = {"frequency", "freq", "tone", "f"}
_ABOUT = SLOT_KEYS | {"", "#", "id", "index", "no", "nr", "row", "name", "label", "class_label"}
_ABOUT |= {"n", "order", "q", "hop", "max_hop", "min_hop", "method", "orientation"}
_STATEMENT = re.compile(r"[{}]|(?<!sep)=(?!\")|\w\([^()]*,|^[^;]*;\s*$|::")
_NUMBERED = re.compile(r"(\D*)([0-9]{1,5})(\D*)")


class Header(NamedTuple):
    """`columns` hold the frequencies, or else the one column holds a whole permutation."""

    delimiter: str | None
    width: int
    columns: list[int]
    packed: bool = False
    slot: int | None = None
    numbered: bool = False
    name: str | None = None

    def rows(self, line: int, text: str) -> list[Row] | None:
        """The line's array; None if the line does not fit under this header."""
        cells = _cells(text, self.delimiter)
        if self.numbered and len(cells) == self.width + 1 and cells[-1]:
            del cells[0]  # R and pandas give their index no heading
        if self.packed and len(cells) > self.columns[0]:
            # Unquoted separators spill the permutation into further cells.
            end = len(cells) - (self.width - 1 - self.columns[0])
            held = cells[self.columns[0] : max(end, self.columns[0] + 1)]
            rows = rows_in(line, re.sub(r"[][(){}]", " ", " ".join(filter(None, held))))
            return [row._replace(name=self.name) for row in rows] or None
        if self.packed or len(cells) != self.width:
            return None
        values = [cell_value(cells[column]) for column in self.columns]
        while values and values[-1] == "":
            values.pop()
        numbers = [value for value in values if isinstance(value, float)]
        if self.numbered and 1 < len(numbers) < len(values):
            stray = next(value for value in values if isinstance(value, str))
            what = repr(stray[:20]) if stray else "an empty cell"
            return [Row(line, problem=f"{what} stands among the numbers: mend it", found=numbers)]
        if not numbers or len(numbers) < len(values):
            return None
        slot = None if self.slot is None else cell_value(cells[self.slot])
        return [row_of(line, numbers)._replace(slot=int(slot) if isinstance(slot, float) else None)]


def header_in(text: str, is_first: bool, options: Options = BY_CONTENT) -> Header | None:
    """The header that this line is, if it is one.

    Bare numbers count as names only in the first row, behind an empty cell or one such as `id`.

    >>> header_in("id;t1;t2;t3;hop", True).columns
    [1, 2, 3]
    """
    delimiter = delimiter_of(text)
    names = [cell.lower() for cell in _cells(text, delimiter)]
    if options.header is False or _STATEMENT.search(text):
        return None
    if delimiter and (name := next(filter(options.selects, names), None)):
        return Header(delimiter, len(names), [names.index(name)], packed=True, name=options.select)
    numbered = series(names)
    if any(isinstance(cell_value(name), float) for name in names):
        counts = is_first and delimiter and names[0] in _ABOUT
        counts = counts and len(numbered) > 2 and numbered == list(range(1, len(names)))
        return Header(delimiter, len(names), numbered) if counts else None
    if len(numbered) > 1:
        return Header(delimiter, len(names), numbered, numbered=True)
    for index, name in enumerate(names):
        if name in ARRAY_KEYS and (delimiter or (index and set(names[:index]) <= _ABOUT)):
            return Header(delimiter, len(names), [index], packed=True)
    columns = [index for index, name in enumerate(names) if name not in _ABOUT]
    if not delimiter and names != ["slot", "frequency"]:
        return None
    if not columns or not any(name in _ABOUT for name in filter(None, names)):
        return None
    slots = [index for index, name in enumerate(names) if name in SLOT_KEYS and len(columns) == 1]
    return Header(delimiter, len(names), columns, slot=slots[0] if slots else None)


def _cells(text: str, delimiter: str | None) -> list[str]:
    """Markdown's bars at both ends part nothing."""
    is_framed = delimiter == "|" and re.fullmatch(r"\s*\|.*\|\s*", text)
    return split_cells(text.strip()[1:-1] if is_framed else text, delimiter)


def series(names: list[str]) -> list[int]:
    """The largest set of columns named like t1, t2, t3, in the order of their numbers."""
    by_form: dict[tuple[str, str], dict[int, int]] = {}
    for index, name in enumerate(names):
        if found := _NUMBERED.fullmatch(name):
            by_form.setdefault((found[1], found[3]), {}).setdefault(int(found[2]), index)
    whole = (columns for columns in by_form.values() if is_permutation(list(columns)))
    return [index for _, index in sorted(max(whole, key=len, default={}).items())]
