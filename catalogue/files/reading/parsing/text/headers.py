"""A table's header, which tells the columns of the array from ids, orders and hops."""

import csv
import re
from typing import Any, NamedTuple

from catalogue.files.reading.lists import LAST, Ends, ListGroup, OfString, RawList, Setting
from catalogue.files.reading.numbers import number, numerals, plain_numbers
from catalogue.files.reading.options import ReadingOptions
from catalogue.files.reading.parsing.text.cells import DELIMITERS, item_of
from catalogue.files.reading.parsing.text.markup import STRING
from catalogue.files.reading.tones import is_permutation, numbers_among

ARRAY_KEYS = {"permutation", "perm", "frequencies", "sequence"}
# The keys that mark the catalogue's own output, and its lists and texts that are not tones.
OUR_KEYS = {"class_label", "hop_optimal", "is_costas"}
OUR_FIGURES = {"matrix", "peaks", "against", "against_matrix", "against_peaks", "hops", "verdict"}
OUR_TEXTS = {"class_label", "orientation", "method", "recipe", "problem"}
SLOT_KEYS = {"slot", "time", "i", "column"}
FREQUENCY_KEYS = {"frequency", "freq", "tone", "f"}
_ABOUT = SLOT_KEYS | {"", "#", "id", "index", "no", "nr", "row", "name", "label", "class_label"}
_ABOUT |= {"n", "order", "q", "hop", "max_hop", "min_hop", "method", "orientation"}
_STATEMENT = re.compile(r"[{}]|(?<!sep)=(?!\")|\w\([^()]*,|^[^;]*;\s*$|::")
ASSIGNMENT = re.compile(r"[\w.\[\]\s]++=\s*[\[({0-9]|[^\"]* = ")
_NUMBERED = re.compile(r"(\D*)([0-9]{1,5})(\D*)")
_TONE = re.compile(
    r"(?:[afpstvx]|tone|slot|freq|frequency|hop|chip|pos|position|col|column|step|time|symbol|sym"
    r"|value|val|var|perm|element|item)?[\W_]*[0-9]+\W?"
)
_WORD = re.compile(rf"{STRING}|\S+")


class Header(NamedTuple):
    """A table's header.

    `columns` are those that hold frequencies. If `packed` is true, one column holds whole
    permutations. `is_sure` says that the header shows the rows to be arrays.
    """

    delimiter: str | None
    width: int
    columns: list[int]
    group: ListGroup
    is_sure: bool
    packed: bool = False
    slot: int | None = None
    name: str | None = None
    is_ours: bool = False

    def lists(self, line: int, text: str, of_cell: OfString) -> list[RawList] | None:
        """Return the lists in a line under this header, or None if the line does not fit it."""
        cells = _cells(text, self.delimiter)
        found = self._unpacked(line, cells, of_cell) if self.packed else self._spread(line, cells)
        if not found or self.is_ours:
            return found or None
        others = [cell for at, cell in enumerate(cells) if at not in self.columns]
        label = next((cell for cell in others if any(map(str.isalpha, cell))), "")
        texts = (cell for cell in others if numerals(cell) > 3 and not self.name)
        beside = [each for cell in texts for each in of_cell(line, cell) if len(each.items) > 3]
        return [*(each._replace(label=label) for each in found), *beside]

    def _spread(self, line: int, cells: list[str]) -> list[RawList]:
        if self.is_sure and len(cells) == self.width + 1 and cells[-1]:
            del cells[0]  # R and pandas give their index no heading
        items = [item_of(cells[column]) for column in self.columns if column < len(cells)]
        has_a_list = any(isinstance(item, str) and numerals(item) > 2 for item in items)
        if len(cells) != self.width or (has_a_list and not self.is_sure):
            return []
        while len(items) > 1 and items[-1] == "":
            items.pop()
        is_lone = len(self.columns) == 1
        if not numbers_among(list(map(item_of, cells)) if is_lone else items):
            return []
        slot = None if self.slot is None else number(cells[self.slot])
        ends = Ends.BARE if self.is_sure or is_lone else Ends.CELLS
        blank = (LAST,) if len(items) == len(self.columns) - 1 else ()
        found = RawList(line, items, self.group, None, ends, blank, self.is_sure)
        return [found._replace(slot=int(slot)) if slot is not None and abs(slot) < 1e9 else found]

    def _unpacked(self, line: int, cells: list[str], of_cell: OfString) -> list[RawList]:
        """Read a permutation from its cell. Without quotes, it may spill into the next cells."""
        start = self.columns[0]
        end = max(start + 1, len(cells) - (self.width - 1 - start))
        text = ", ".join(cells[start:end]).rstrip(", ")
        if items := plain_numbers(text):
            return [RawList(line, items, self.group, self.name)]
        inner = (found for found in of_cell(line, text) if found.items)
        return [found._replace(group=self.group, name=self.name, ends=Ends.BARE) for found in inner]


def header_in(
    text: str, is_first: bool, options: ReadingOptions, part: str | None
) -> Header | None:
    """Read this line as a header, or return None if it is not one.

    Bare numbers count as names only in the first row, behind an empty cell or one such as `id`.

    >>> header_in("id;t1;t2;t3;hop", True, ReadingOptions(), None).columns
    [1, 2, 3]
    """
    if options.header is False or not text.strip(f'{DELIMITERS} "') or _STATEMENT.search(text):
        return None
    bare = re.sub(STRING, "q", text).strip()
    delimiter = next((mark for mark in DELIMITERS if mark in bare), None)
    names = [cell.lower() for cell in _cells(text, delimiter)]

    def header(setting: Setting, columns: list[int], **more: Any) -> Header:
        group = ListGroup(setting, part, titles=[names[column] for column in columns])
        return Header(delimiter, len(names), columns, group, setting == Setting.DECLARED, **more)

    if delimiter and (name := next(filter(options.selects, names), None)):
        return header(Setting.DECLARED, [names.index(name)], packed=True, name=options.select)
    if any(number(name) is not None or number(name.strip("()[]")) is not None for name in names):
        numbered = series(names) if is_first and delimiter and names[0] in _ABOUT else []
        counts = len(numbered) > 2 and numbered == list(range(1, len(names)))
        return header(Setting.TABLE, numbered) if counts else None
    numbered = series(names)
    if len(numbered) > 1:
        return header(Setting.DECLARED, numbered)
    is_ours = not OUR_KEYS.isdisjoint(names)
    for index, name in enumerate(names):
        if name in ARRAY_KEYS and (delimiter or (index and set(names[:index]) <= _ABOUT)):
            return header(Setting.DECLARED, [index], packed=True, is_ours=is_ours)
    columns = [index for index, name in enumerate(names) if name not in _ABOUT]
    if not delimiter and names != ["slot", "frequency"]:
        return None
    if not columns or not any(name in _ABOUT for name in filter(None, names)):
        return None
    slots = [index for index, name in enumerate(names) if name in SLOT_KEYS and len(columns) == 1]
    return header(Setting.TABLE, columns, slot=slots[0] if slots else None)


def _cells(text: str, delimiter: str | None) -> list[str]:
    """Split a line into cells, without quotes, padding, or Markdown's bars at both ends."""
    bare = text.strip()
    if delimiter == "|" and len(bare) > 1 and bare[0] == bare[-1] == "|":
        text = bare[1:-1]
    if delimiter is None:
        cells = _WORD.findall(text)
    else:
        try:
            cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True), [])
        except csv.Error:
            cells = text.split(delimiter)
    return [cell.strip().strip("\"' ") for cell in cells]


def names_a_tone(name: str) -> bool:
    """Whether a numbered column or key is a slot, as t1 is, and not something like user1."""
    return _TONE.fullmatch(name) is not None


def series(names: list[str]) -> list[int]:
    """The largest set of columns named like t1, t2, t3, in the order of their numbers."""
    by_form: dict[tuple[str, str], dict[int, int]] = {}
    for index, name in enumerate(names):
        if found := _NUMBERED.fullmatch(name):
            by_form.setdefault((found[1], found[3]), {}).setdefault(int(found[2]), index)
    whole = (columns for columns in by_form.values() if is_permutation(list(columns)))
    return [index for _, index in sorted(max(whole, key=len, default={}).items())]
