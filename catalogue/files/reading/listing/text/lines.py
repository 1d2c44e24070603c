"""The lists in lines of text: tables, reports and source code."""

import re
from collections.abc import Iterable, Iterator

from catalogue.files.reading.listing.text.cells import Cells, is_of_numbers, lists_in, plain_numbers
from catalogue.files.reading.listing.text.comments import Comments
from catalogue.files.reading.listing.text.headers import Header, header_in
from catalogue.files.reading.listing.text.markup import Line, without_markup
from catalogue.files.reading.listing.text.naming import MARKER, WORD, Place, name_in
from catalogue.files.reading.listing.text.pictures import with_pictures_as_digits
from catalogue.files.reading.listing.text.printouts import unwrapped
from catalogue.files.reading.listing.text.scanning import Scanner
from catalogue.files.reading.lists import (
    NESTED,
    Ends,
    Group,
    Item,
    Listed,
    Setting,
    is_permutation,
    numbers_among,
)
from catalogue.files.reading.notes import FileNotes
from catalogue.files.reading.numbers import numerals
from catalogue.files.reading.options import BY_CONTENT, Options

# The bullets of a list, its numbering, or a number as the name of a line.
_LEAD = re.compile(
    r"\s*(?:(?P<bullets>(?:[-*+>\u2022]+\s+)+)|[0-9]+(?:\)|\.(?!\s+[0-9]+\.(?!\w)))\s+"
    r"|[^0-9:,]*[0-9]+:(?=[0-9]+[ ,]))(?=\S)"
)
_ASIDE = re.compile(r"[(\[#][0-9]+[)\]]?")
_MOST_WORDS_IN_A_NAME = 4
_DEEPEST_STRING = 3


class TextLists:
    """The lists of one text, or of one sheet, which `part` names."""

    def __init__(self, notes: FileNotes, options: Options, part: str | None = None) -> None:
        self._notes, self._options, self._part = notes, options, part
        self._comments, self._scanner = Comments(notes, part), Scanner(notes, self._of_string)
        self._table = Place(Group(Setting.TABLE, part))
        self._header: Header | None = None
        self._has_numbers = False
        self._depth = 0  # within strings
        self._heading: str | None = None  # the key of a line like `sync:`
        self._width = 0  # of the line above, if that was a row of a table
        self._odd: Listed | None = None  # the line above, if it was neither that nor a sentence

    def read(self, lines: Iterable[Line]) -> Iterator[Listed]:
        for line, text in with_pictures_as_digits(unwrapped(without_markup(lines))):
            is_bare = not (self._header or self._scanner.open or self._comments.is_open)
            if is_bare and (items := plain_numbers(text)):
                yield from self._row(line, Cells(items, Ends.CELLS), text.strip())
            elif (
                self._scanner.open
                and not self._comments.is_open
                and (row := self._scanner.plain_row(line, text))
            ):
                yield row
            else:
                yield from self._line(
                    line, self._comments.removed(line, text, bool(self._scanner.open))
                )
        yield from self._scanner.finish()

    def _line(self, line: int, text: str) -> Iterator[Listed]:
        scanner, bullets = self._scanner, ""
        if not scanner.open:
            if (rows := self._by_header(line, text)) is not None:
                yield from rows
                return
            if lead := _LEAD.match(text):
                bullets, text = lead["bullets"] or "", text[lead.end() :]
        table = self._table
        for found in scanner.scan(line, text, table):
            self._has_numbers = True
            yield found
        if not scanner.open:
            text = "".join(scanner.outside)
            scanner.outside.clear()
            yield from self._outside(line, text.strip(" ").removesuffix("\\"), bullets)

    def _by_header(self, line: int, text: str) -> list[Listed] | None:
        """The lists of a row under a header, or none for a new header; None for any other line."""
        if self._header and self._header.is_ended_by(text):
            self._header = None
        if self._header and (rows := self._header.lists(line, text, self._of_string)) is not None:
            self._has_numbers = True
            return rows
        if header := header_in(text, not self._has_numbers, self._options, self._part):
            self._header, self._width, self._odd = header, 0, None
            self._regroup(Setting.TABLE)
            self._table = self._table if header.is_sure else Place(header.group)
            return []
        return None

    def _outside(self, line: int, text: str, bullets: str) -> Iterator[Listed]:
        """A row, perhaps with a name; or a sentence or a statement with a list; or a title."""
        self._notes.says_none |= "no costas arrays" in text.lower()
        is_statement = "=" in text or (
            text.endswith(";") and text.count(";") == 1 and WORD.search(text)
        )
        parts = MARKER.split(text.removesuffix(";") if is_statement else text)
        found = [cells for part in parts for cells in self._lists_in(part, parts)]
        meant = [cells for cells in found if is_of_numbers(cells.items)]
        if len(parts) > 1:  # a lone number is a name or a setting, unless brackets make it a list
            meant = [
                cells for cells in meant if len(cells.items) > 1 or text.rstrip("; ")[-1] in "]}"
            ]
        if bullets and len(parts) == 1 and not any(len(cells.items) > 1 for cells in meant):
            yield from self._bulleted(line, text, meant, bullets)
        elif not meant:
            yield from self._other(line, text, found if len(parts) == 1 else [])
        elif is_statement or (len(WORD.findall(text)) > _MOST_WORDS_IN_A_NAME and not self._header):
            self._regroup(Setting.EMBEDDED, name_in(text))
            yield from (self._listed(line, cells) for cells in meant)
            self._regroup(Setting.TABLE)
        else:
            for cells in meant:
                yield from self._row(line, cells, text.strip(" \t,;\"'"), name_in(text))

    def _lists_in(self, part: str, parts: list[str]) -> list[Cells]:
        found = lists_in(part)
        items, words = found[0].items, part.split()
        if found[0].ends == Ends.WORDS and len(words) == len(items) > 2:
            for end, inner in ((0, 1), (-1, -2)):  # `1 2 4 3 (2)` may end in a remark
                if _ASIDE.fullmatch(words[end]) and not _ASIDE.fullmatch(words[inner]):
                    items[end] = words[end]
        has_order = len(parts) > 1 and parts[0].lower().split()[-1:] in (["n"], ["order"])
        if has_order and is_permutation(items[1:]) and not is_permutation(items):  # n = 4  1 2 4 3
            del items[0]
        return found

    def _row(self, line: int, cells: Cells, text: str, name: str | None = None) -> Iterator[Listed]:
        """A row of a table. An odd line of its width above it belongs to the table too."""
        width = len(cells.items)
        if self._odd and len(self._odd.items) == width and self._width != width:
            yield self._odd._replace(group=self._table.group, name=self._table.name)
        self._width, self._odd, self._has_numbers = width, None, True
        digits = text if width == 1 and text.isdigit() and text.isascii() else None
        yield self._listed(line, cells, name, digits)

    def _bulleted(self, line: int, text: str, meant: list[Cells], bullets: str) -> Iterator[Listed]:
        """An item of a list as YAML and Markdown write it. A second bullet starts an inner list."""
        if self._heading is not None:
            self._regroup(Setting.EMBEDDED, self._heading)
        if len(bullets.split()) > 1 or text.startswith(NESTED):
            yield self._listed(line, Cells([], Ends.BARE))
        if not text.startswith(NESTED):
            items: list[Item] = meant[0].items if meant else [text]
            yield self._listed(
                line, Cells(items, Ends.BARE), None, text if text.isdigit() else None
            )

    def _other(self, line: int, text: str, found: list[Cells]) -> Iterator[Listed]:
        """A line that is no list of numbers. Beside rows of its width, it is one of them."""
        if numerals(text.replace(NESTED, "")) and not (NESTED in text and self._header):
            self._notes.skip(self._part or line)
        odd, width = _as_odd_row(found), self._width
        self._odd = self._listed(line, odd) if odd else None
        if self._odd and len(self._odd.items) == width:
            yield self._odd
            return
        self._width = 0
        if text.rstrip().endswith(("=", "<-")):
            self._regroup(Setting.EMBEDDED, name_in(text))
        elif WORD.search(text) and not (NESTED in text and found and found[0].ends == Ends.CELLS):
            self._regroup(Setting.TABLE)
            self._heading = name_in(text) if text.endswith(":") else None
        elif NESTED in text and self._table.group.setting != Setting.TABLE and ";" in text:
            self._regroup(Setting.TABLE)
        else:
            yield self._listed(line, Cells([], Ends.BARE))

    def _regroup(self, setting: Setting, name: str | None = None) -> None:
        self._table = Place(Group(setting, self._part), name, name is not None)
        self._heading = None

    def _listed(
        self, line: int, cells: Cells, name: str | None = None, digits: str | None = None
    ) -> Listed:
        group, own = self._table.group, self._table.name
        return Listed(
            line, cells.items, group, own or name, cells.ends, cells.blank_ends, digits=digits
        )

    def _of_string(self, line: int, text: str) -> Iterator[Listed]:
        inner = TextLists(self._notes, BY_CONTENT, self._part)
        inner._depth = self._depth + 1
        lines = text.replace("\\t", "\t").replace('\\"', '"').replace("\\r", "").split("\\n")
        return inner.read((line, each) for each in lines if inner._depth <= _DEEPEST_STRING)


def _as_odd_row(found: list[Cells]) -> Cells | None:
    """A line that may be a row of a narrow table with items that are no numbers."""
    if len(found) != 1 or not (items := found[0].items) or NESTED in items:
        return None
    text = " ".join(map(str, items))
    if len(items) == 1:
        is_ruler = len(text) > 1 and text != "..." and not any(map(str.isalnum, text))
        return (
            None
            if is_ruler
            else Cells(items, Ends.BARE if found[0].ends == Ends.BARE else Ends.CELLS)
        )
    # `Order 4` is a title, though as wide as a pair.
    is_row = numbers_among(items[:1] if found[0].ends == Ends.WORDS else items)
    return Cells(items, Ends.BARE) if is_row else None
