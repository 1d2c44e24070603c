"""The lists in lines of text: tables, reports and source code.

Markup and comments are removed from each line first. If the line fits a header above it, the header
reads it. Otherwise the lists in its brackets and strings are taken out, and the rest is read as a
row, a bullet, a statement or a title.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from catalogue.files.reading.lists import NESTED, Ends, Line, RawList, Setting
from catalogue.files.reading.notes import FileNotes
from catalogue.files.reading.numbers import is_of_numbers, plain_numbers
from catalogue.files.reading.options import ReadingOptions
from catalogue.files.reading.parsing.text.brackets import Bracket
from catalogue.files.reading.parsing.text.cells import Cells, as_one_item, lists_in
from catalogue.files.reading.parsing.text.headers import ASSIGNMENT, Header, header_in
from catalogue.files.reading.parsing.text.markup import Comments, without_markup
from catalogue.files.reading.parsing.text.naming import MARKER, WORD, Place, name_in
from catalogue.files.reading.parsing.text.printouts import unwrapped
from catalogue.files.reading.parsing.text.scanning import Scanner
from catalogue.files.reading.parsing.text.tables import GAP, Table
from catalogue.files.reading.tones import is_permutation

# The bullets of a list, its numbering, or a name that ends in a number and a colon.
_LEAD = re.compile(
    r"(?P<bullets>\s*(?:[-*+>\u2022]+\s+)+)(?=\S)|\s*[0-9]+(?:\)|\.(?!\s+[0-9]+\.(?!\w)))\s+(?=\S)"
    r"|[^0-9:,]*[0-9]+:(?=[0-9]+[ ,])"
)
_ASIDE = re.compile(r"[(\[#][0-9]+[)\]]?")
# The words count in plain text or a sheet's cell, but not in a string of a program.
_NONE = re.compile(f'no costas arrays|^[";]*{as_one_item("no costas arrays")}', re.IGNORECASE)
_MOST_WORDS_IN_A_NAME, _DEEPEST_STRING = 4, 3


class TextLists:
    """Finds the lists of one text.

    `part` names the sheet that the text comes from, if any. `depth` counts the strings around it.
    """

    def __init__(
        self, notes: FileNotes, options: ReadingOptions, part: str | None = None, depth: int = 0
    ) -> None:
        self._notes, self._options, self._part, self._depth = notes, options, part, depth
        self._comments = Comments(notes, part)
        self._scanner = Scanner(self._of_string, options.any_pattern)
        self._table = Table(part)
        self._header: Header | None = None
        self._has_lists = False
        self._heading: str | None = None  # the key of a line like `sync:`
        self._indent = 0  # the indent of the last bullet that had a number

    def read(self, lines: Iterable[Line]) -> Iterator[RawList]:
        scanner, comments = self._scanner, self._comments
        for line, text in unwrapped(without_markup(lines)):
            is_plain = not (self._header or scanner.open or comments.is_open)
            if is_plain and (items := plain_numbers(text)):
                found = self._table.row(line, Cells([*items], Ends.CELLS), None, text.strip())
            else:
                found = self._line(line, comments.removed(line, text, bool(scanner.open)))
            for raw_list in found:
                self._has_lists = self._has_lists or bool(raw_list.items)
                yield raw_list
        if scanner.open:
            yield from self._outside(scanner.open[0].line, "")
            yield from islice(filter(None, map(Bracket.left_open, scanner.open[::-1])), 1)

    def _line(self, line: int, text: str) -> Iterator[RawList]:
        bullets = ""
        if not self._scanner.open:
            if (rows := self._by_header(line, text)) is not None:
                yield from rows
                return
            if lead := _LEAD.match(text):
                bullets, text = lead["bullets"] or "", text[lead.end() :]
        yield from self._scanner.scan(line, text, self._table.place)
        if not self._scanner.open:
            yield from self._outside(line, bullets)

    def _by_header(self, line: int, text: str) -> list[RawList] | None:
        """Return the lists of a row under a header.

        A new header gives [], and any other line None.
        """
        if self._header and "=" in text and ASSIGNMENT.match(text):
            self._header = None  # the supposed header was a line of a program
        if self._header and (rows := self._header.lists(line, text, self._of_string)) is not None:
            return rows
        if header := header_in(text, not self._has_lists, self._options, self._part):
            self._header = header
            self._table.renew()
            if not header.is_sure:  # rows that do not fit the header still belong to its table
                self._table.place = Place(header.group)
            return []
        return None

    def _outside(self, line: int, bullets: str) -> Iterator[RawList]:
        """Yield the lists that the line has outside its brackets."""
        table, text = self._table, self._scanner.take_outside().strip(" ").removesuffix("\\")
        self._notes.says_none |= _NONE.search(text) is not None
        words = WORD.findall(text)
        is_statement = "=" in text or (words and text.endswith(";") and text.count(";") == 1)
        found = _after_names(text.removesuffix(";") if is_statement else text)
        meant = [cells for cells in found if is_of_numbers(cells.items)]
        is_item = not MARKER.search(text) or len(bullets) == self._indent
        if bullets and is_item and not any(len(cells.items) > 1 for cells in meant):
            yield from self._bulleted(line, text, meant, bullets)
        elif not meant:
            yield from self._title(line, text, [] if MARKER.search(text) else found)
        elif is_statement or (len(words) > _MOST_WORDS_IN_A_NAME and not self._header):
            table.renew(Setting.EMBEDDED, name_in(text))
            for cells in meant:
                ends = cells.ends_in_code(is_statement=True) if is_statement else cells.ends
                yield table.raw_list(line, cells._replace(ends=ends))
            table.renew()
        else:
            name, bare = name_in(text), text.strip(" \t,;\"'")
            for cells in meant:
                yield from table.row(line, cells, name, bare)

    def _bulleted(
        self, line: int, text: str, meant: list[Cells], bullets: str
    ) -> Iterator[RawList]:
        """Read one item of a YAML or Markdown list. A second bullet starts an inner list."""
        if self._heading is not None:
            self._table.renew(Setting.EMBEDDED, self._heading)
        self._heading, self._indent = None, len(bullets) if meant else 0
        if len(bullets.split()) > 1 or text.startswith(NESTED):
            yield self._table.raw_list(line, GAP)
        if not text.startswith(NESTED):
            item = Cells(meant[0].items if meant else [text], Ends.BARE)
            yield from self._table.row(line, item, None, text)

    def _title(self, line: int, text: str, found: list[Cells]) -> Iterator[RawList]:
        """Handle a line that is not a list of numbers."""
        table = self._table
        has_cells = NESTED in text and bool(found) and found[0].ends == Ends.CELLS
        if odd := table.odd_row(line, found):
            yield odd
        elif text.endswith(("=", "<-")):
            table.renew(Setting.EMBEDDED, name_in(text))
        elif WORD.search(text) and not has_cells:
            cells = found[0].items if found else ()
            table.renew(titles=[str(cell).strip('"').lower() for cell in cells])
            self._heading, self._indent = name_in(text) if text.endswith(":") else None, 0
        elif text.endswith(";") and table.place.is_assigned:
            table.renew()
        else:
            yield table.raw_list(line, GAP)

    def _of_string(self, line: int, text: str) -> Iterator[RawList]:
        if self._depth < _DEEPEST_STRING:
            lines = text.replace("\\t", "\t").replace('\\"', '"').replace("\\r", "").split("\\n")
            options = ReadingOptions(any_pattern=self._options.any_pattern)
            inner = TextLists(self._notes, options, self._part, self._depth + 1)
            yield from inner.read((line, each) for each in lines)


def _after_names(text: str) -> list[Cells]:
    """Return the lists of a line in which a colon or an equals sign may follow a name."""
    parts = MARKER.split(text)
    found = [cells for part in parts for cells in _with_asides(part)]
    if len(parts) == 1:
        return found
    # In `0: f = 2; 1: f = 0`, the two items between names are a value and the next name, not a
    # list.
    between = [cells for part in parts[1:-1] for cells in _with_asides(part)]
    found = [cells for cells in found if not (len(cells.items) == 2 and cells in between)] or [GAP]
    last = found[-1].items
    is_order = parts[0].lower().split()[-1:] in (["n"], ["order"])
    if is_order and is_permutation(last[1:]) and not is_permutation(last):  # n = 4  1 2 4 3
        del last[0]
    # A lone number is a name or a setting, unless brackets make it a list.
    return [cells for cells in found if len(cells.items) > 1 or text.endswith(("]", "}"))]


def _with_asides(text: str) -> list[Cells]:
    """Return the lists of a text, and keep a remark such as the (2) in `1 2 4 3 (2)` as text."""
    found, words = lists_in(text), text.split()
    if found[0].ends == Ends.WORDS and len(words) == len(found[0].items) > 2:
        for end, inner in ((0, 1), (-1, -2)):
            if _ASIDE.fullmatch(words[end]) and not _ASIDE.fullmatch(words[inner]):
                found[0].items[end] = words[end]
    return found
