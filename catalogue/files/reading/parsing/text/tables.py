"""Lines that form a table, and the irregular lines above and below it that may belong to it."""

from collections.abc import Iterator, Sequence

from catalogue.files.reading.lists import NESTED, Ends, ListGroup, RawList, Setting
from catalogue.files.reading.parsing.text.cells import Cells
from catalogue.files.reading.parsing.text.naming import Place
from catalogue.files.reading.tones import numbers_among

GAP = Cells([], Ends.BARE)


class Table:
    """The current table of a text. Each title or statement starts a new one.

    A column or a table of pairs is one list, read downwards. So a line that is as wide as its
    neighbour belongs to the table, even if it has too few numbers to count as a row by itself.
    """

    def __init__(self, part: str | None) -> None:
        self.place = Place(ListGroup(Setting.TABLE, part))
        self._width = 0  # the width of the line above, if that was a row
        self._odd: RawList | None = None  # the line above, if it may be a first row

    def renew(
        self, setting: Setting = Setting.TABLE, name: str | None = None, titles: Sequence[str] = ()
    ) -> None:
        group = ListGroup(setting, self.place.group.part, titles=titles)
        self.place = Place(group, name, name is not None)
        self._width = 0

    def raw_list(self, line: int, cells: Cells, name: str | None = None, text: str = "") -> RawList:
        """Return a list in this table. `text` is how it was written."""
        digits = text if len(cells.items) == 1 and text.isdigit() and text.isascii() else None
        group, name = self.place.group, self.place.name or name
        return RawList(line, cells.items, group, name, cells.ends, cells.blank_ends, False, digits)

    def row(self, line: int, cells: Cells, name: str | None, text: str) -> Iterator[RawList]:
        """Yield a line of numbers.

        If the irregular line above has the same width, yield that first.
        """
        if self._odd and len(self._odd.items) == len(cells.items):
            yield self._odd._replace(group=self.place.group, name=self.place.name)
        self._width, self._odd = len(cells.items), None
        yield self.raw_list(line, cells, name, text)

    def odd_row(self, line: int, found: list[Cells]) -> RawList | None:
        """Return an irregular line if it is as wide as the row above.

        Otherwise keep it for `row`.
        """
        cells = _as_a_row(found)
        self._odd = self.raw_list(line, cells) if cells else None
        if self._odd and len(self._odd.items) == self._width:
            row, self._odd = self._odd, None
            return row
        self._width = 0
        return None


def _as_a_row(found: list[Cells]) -> Cells | None:
    if len(found) != 1 or not (items := found[0].items) or NESTED in items:
        return None
    if len(items) > 1:  # `Order 4` is a title, although it has two items like a pair
        has_numbers = numbers_among(items[:1] if found[0].ends == Ends.WORDS else items)
        return Cells(items, Ends.BARE) if has_numbers else None
    word = str(items[0])
    is_ruler = len(word) > 1 and word != "..." and not any(map(str.isalnum, word))
    return None if is_ruler or word.startswith("```") else found[0]
