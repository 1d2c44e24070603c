"""Parsing one pair of brackets, which holds a list or the rows of a matrix, on one line or many."""

import re
from collections.abc import Iterator
from itertools import pairwise

from catalogue.files.reading.lists import NESTED, Ends, Item, RawList, Setting
from catalogue.files.reading.numbers import is_a_cast, is_of_numbers, numerals, starts_with_a_name
from catalogue.files.reading.parsing.text.cells import Cells, as_one_item, item_of, lists_in
from catalogue.files.reading.parsing.text.naming import Place, key_before
from catalogue.files.reading.tones import SURE_ORDER, is_costas, is_permutation, numbers_among
from catalogue.limits import MAX_ORDER

_ENTRY = re.compile(r"\[?([0-9]{1,5})\]? ?(?::|=>?)(.*)")  # 0: 3, [0] = 3 or 0 => 3
_LONGEST_ITEM = 80


class Bracket:
    """An open bracket. `pieces` holds its text, with each inner bracket or string as one item."""

    def __init__(self, opener: str, line: int, place: Place, any_pattern: bool) -> None:
        self.opener, self.line, self.place, self._any_pattern = opener, line, place, any_pattern
        self.pieces: list[str] = []
        self.is_an_array = False  # whether its latest list was a long permutation
        self.has_rows = False  # whether that was so for its latest inner bracket
        self.singles: list[RawList] = []  # inner lists [0] or [1], held until a longer list follows
        self._is_on_first_line = True
        self._items: list[Item] = []
        self._numbers: set[float] = set()  # the numbers since the last possible start of a row
        self._cuts: list[int] = []
        self._from, self._own_place, self._parted = line, place, Ends.CELLS
        self._goes_on = ""  # the marks with which the last line ended
        self._is_after_semicolon = self._is_column = False

    def small_text(self, callee: str) -> str | None:
        """Return the text if it is too small to be a list, as in `tones[7]` or `(Welch)`."""
        text = "".join(self.pieces) if len(self.pieces) < _LONGEST_ITEM else NESTED
        if len(text) >= _LONGEST_ITEM or NESTED in text or not self._is_on_first_line:
            return None
        count = numerals(text)
        is_small = count < 2 or (count == 2 and is_a_cast(callee))
        return as_one_item(text) if is_small else None

    def end_line(self, line: int) -> Iterator[RawList]:
        text = "".join(self.pieces).strip()
        may_go_on = self._is_on_first_line or text != "..."
        self._is_on_first_line = False
        # The text is the name of what comes next.
        if text.endswith(("=", ":")) and len(text) < _LONGEST_ITEM:
            return
        self.pieces.clear()
        mark = next((mark for mark in ("...", "\\", "&") if text.endswith(mark) and may_go_on), "")
        if text := text.removesuffix(mark).rstrip():
            yield from self._take(line, text)
            self._goes_on = f",{mark}" if text.endswith(",") else mark

    def close(self, line: int) -> Iterator[RawList]:
        text = "".join(self.pieces).strip()
        # No line followed, so the ellipsis stands for missing items.
        if not text and self._goes_on == ",...":
            text = "..."
        yield from self._take(line, text)
        yield from self._release()

    def left_open(self) -> RawList | None:
        """Return a faulty list if the text ends inside a bracket of numbers.

        Prose may leave one open.
        """
        items = self._items
        if self.has_rows or self.is_an_array or (len(items) > 2 and is_of_numbers(items)):
            fault = "a bracket opens here and never closes: is the file cut short?"
            place = self.place.apart(Setting.DECLARED)
            return RawList(self.line, items, place.group, place.name, fault=fault)
        return None

    def _take(self, line: int, text: str) -> Iterator[RawList]:
        is_continued = bool(self._goes_on) or text.startswith((",", "&"))
        if text.startswith(",") and (self._goes_on == "," or not self._items):
            self._items.append("")
        for index, part in enumerate(text.lstrip("& ").split(";")):
            self._is_after_semicolon |= index > 0
            if not (is_continued and self._items) and (key := key_before(part)):
                yield from self._release()
                name, part = key
                self._own_place = self.place.within(name)
            delimiters = "," if "," in part else "&|"  # beside commas, these are operators
            for at, cells in enumerate(lists_in(part, delimiters) if part.strip() else ()):
                if cells.items and (at or self._starts_anew(cells, is_continued)):
                    yield from self._release()
                self._add(line, cells, part, is_continued)
            is_continued = False
        if len(self._items) > MAX_ORDER and self._cuts:
            yield from self._release(is_matrix=True)

    def _starts_anew(self, cells: Cells, is_continued: bool) -> bool:
        """Whether these items start a new row, or continue the current one."""
        are_words = isinstance(cells.items[0], str) and not is_of_numbers(cells.items)
        is_one_item = len(cells.items) == 1 or (self.opener == "[" and are_words)  # as in [f x]
        if not self._items or (self._is_column and is_one_item and not is_continued):
            return False
        if self._is_after_semicolon or is_continued:
            return self._is_after_semicolon
        starts = cells.items[:100], self._items[:100]
        are_numbers = all(len(s) == 1 or 2 * len(numbers_among(s)) >= len(s) for s in starts)
        is_a_list = self.opener == "[" or are_numbers
        return not (is_a_list and (self._is_a_pattern() or self._numbers.isdisjoint(cells.items)))

    def _add(self, line: int, cells: Cells, text: str, is_continued: bool) -> None:
        items = [*cells.items, ""] if text.replace(" ", "").endswith(",,") else cells.items
        may_start_a_row = not self._numbers.isdisjoint(items)
        if self._is_a_pattern():
            may_start_a_row = len(items) > 1 and not is_continued
        if not self._items:
            self._from, self._is_column, self._parted = line, True, cells.ends
        elif may_start_a_row:
            self._cuts.append(len(self._items))
            self._numbers.clear()
        if len(self._items) <= MAX_ORDER or self._cuts:
            self._items += items
            self._numbers.update(numbers_among(items))
        self._is_column &= len(items) == 1
        self._is_after_semicolon = False

    def _is_a_pattern(self) -> bool:
        """Whether the current row is a pattern, whose end only punctuation can show.

        An array ends where a number repeats, but a pattern may repeat its numbers.
        """
        row = self._items[self._cuts[-1] if self._cuts else 0 :] if self._any_pattern else []
        return self._any_pattern and not (len(row) > SURE_ORDER and is_costas(row))

    def _ends_of(self, items: list[Item]) -> Ends:
        """Return what the ends may hold. A string may be a name, and parentheses may hold prose."""
        if starts_with_a_name(items) and str(items[0]).startswith(('"', "'")):
            return Ends.CELLS
        if self.opener != "(" or self.place.group.setting == Setting.ARGUMENTS:
            return Ends.BARE
        return Cells(items, self._parted).ends_in_code(is_statement=False)

    def _release(self, is_matrix: bool = False) -> Iterator[RawList]:
        """Yield the list collected so far.

        If repeated numbers cut it into equal parts, those are rows.
        """
        items, place = self._items, self._own_place
        spans = list(pairwise([0, *self._cuts, len(items)]))
        self._items, self._numbers, self._cuts, self._own_place = [], set(), [], self.place
        if not (is_matrix or len({end - start for start, end in spans}) == 1):
            spans = [(0, len(items))]
        if values := _by_their_keys(items):
            items, spans, place = values, [(0, len(values))], place.apart(Setting.ARGUMENTS)
        for start, end in spans if items else ():
            row = items[start:end]
            self.is_an_array = len(row) > 3 and is_permutation(row)
            is_scalar = len(row) == 1 and place.name != self.place.name  # as in { count = 1; }
            is_a_call = len(row) < SURE_ORDER and place.group.setting == Setting.ARGUMENTS
            if is_of_numbers(row) and not (is_scalar or is_a_call):
                yield RawList(self._from, row, place.group, place.name, self._ends_of(row))


def _by_their_keys(items: list[Item]) -> list[Item]:
    """Return the values of a mapping from slots, sorted by slot.

    Anything else gives an empty list.
    """
    values = {}
    for item in items:
        if not isinstance(item, str) or not (entry := _ENTRY.fullmatch(item)):
            return []
        slot, value = entry.groups()
        values[int(slot)] = item_of(value)
    is_whole = len(values) == len(items) > 2 and is_permutation(list(values))
    return [values[slot] for slot in sorted(values)] if is_whole else []
