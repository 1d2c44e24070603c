"""Following brackets and strings.

Each yields its lists, and then counts as one item of its line.
"""

import re
from collections.abc import Iterator

from catalogue.files.reading.lists import NESTED, OfString, RawList, Setting
from catalogue.files.reading.numbers import numerals, plain_numbers
from catalogue.files.reading.parsing.text.brackets import Bracket
from catalogue.files.reading.parsing.text.cells import as_one_item, item_of
from catalogue.files.reading.parsing.text.markup import STRING
from catalogue.files.reading.parsing.text.naming import Place, assigned_name, last_word, place_after
from catalogue.files.reading.tones import is_permutation

# A string, a character such as '(', a time of day, a recipe, or a bracket.
_TOKEN = re.compile(
    rf"""({STRING}|(?<![\w)\]}}'])'[0-9][^']*'|'[][(){{}}",;]'(?!\w)"""
    r"|\b[0-9]{1,2}(?::[0-9]{2}){2}\b"
    r"|\b[\w*-]{2,20}:[pq]=[0-9]+(?:,\w+=[\w^+]+)*|[][(){}])"
)
_JOINED = re.compile(
    r"(?<![\w\])])\[[0-9, ]+\] *(?:\+ *[^\s0-9]|\+ *$|\* *\w+(?![\w.]))|\] *\+ *\["
)
_OPENERS, _CLOSERS = ("(", "[", "{"), (")", "]", "}")
_DEEPEST = 100
_LONGEST_STRING = 80


class Scanner:
    """Scans lines. `open` holds the open brackets, the innermost last.

    `of_string` parses strings.
    """

    def __init__(self, of_string: OfString, any_pattern: bool) -> None:
        self.open: list[Bracket] = []
        self._outside: list[str] = []
        self._of_string, self._any_pattern = of_string, any_pattern

    def scan(self, line: int, text: str, table: Place) -> Iterator[RawList]:
        """Yield the lists that end on this line.

        A list with no words before it belongs to `table`.
        """
        if self.open and (row := self._plain_row(line, text)):
            yield row
            return
        if self._any_pattern and _JOINED.search(text):
            fault = "a list is joined or repeated by + or *: write it out"
            yield RawList(line, (), table.group, assigned_name(text), fault=fault)
        for index, token in enumerate(_TOKEN.split(text)):
            if index % 2 == 0:
                self._pieces.append(token)
            elif token in _OPENERS:
                if len(self.open) < _DEEPEST:
                    place = self._place(token, table)
                    self.open.append(Bracket(token, line, place, self._any_pattern))
            elif token in _CLOSERS:
                yield from self._close(line, token) if self.open else ()
            elif token[0] in "\"'" and numerals(token) > 1 and isinstance(item_of(token), str):
                yield from self._string(line, token, table)
            else:
                self._pieces.append(as_one_item(token[:_LONGEST_STRING]))
        if self.open:
            yield from self.open[-1].end_line(line)

    def _plain_row(self, line: int, text: str) -> RawList | None:
        """A fast path for a line like `{3, 1, 2},` that follows similar lines."""
        outer, inner = self.open[-1], text.strip().removesuffix(",")
        is_row = outer.has_rows and not outer.pieces and inner[:1] + inner[-1:] in ("{}", "[]")
        items = plain_numbers(inner[1:-1]) if is_row else []
        return RawList(line, items, outer.place.group, outer.place.name) if len(items) > 3 else None

    def take_outside(self) -> str:
        """Return the text outside all brackets since the last call."""
        text = "".join(self._outside)
        self._outside.clear()
        return text

    @property
    def _pieces(self) -> list[str]:
        return self.open[-1].pieces if self.open else self._outside

    def _place(self, opener: str, table: Place) -> Place:
        before = "".join(self._pieces[-12:]).rpartition(";")[2]
        if self.open:
            return place_after(before.rpartition(",")[2], opener, self.open[-1].place)
        if opener == '"' and "=" not in before and before.rstrip()[-1:] in ",|&":
            return table  # the string is a cell of the table
        return place_after(before, opener, table)

    def _close(self, line: int, closer: str) -> Iterator[RawList]:
        bracket = self.open.pop()
        outer = self.open[-1] if self.open else None
        callee = last_word(self._pieces[-1]) if bracket.opener == "(" and self._pieces else ""
        if (text := bracket.small_text(callee)) is not None:
            if outer and text in ("0", "1") and bracket.place.group is outer.place.group:
                outer.singles.append(RawList(line, [int(text)], *bracket.place[:2]))
            self._pieces.append(f"{bracket.opener}{text}{closer}")
            return
        if outer:
            for single in outer.singles:
                yield from (single, single._replace(items=()))
            outer.singles.clear()
        yield from bracket.close(line)
        if outer:
            outer.has_rows = bracket.is_an_array and bracket.place.group is outer.place.group
        self._pieces.append(NESTED)

    def _string(self, line: int, token: str, table: Place) -> Iterator[RawList]:
        place, item = self._place('"', table), as_one_item(token[:_LONGEST_STRING])
        for found in self._of_string(line, token[1:-1]):
            if len(found.items) != 2 or is_permutation(found.items):
                is_bare = found.group.setting == Setting.TABLE
                yield found._replace(group=place.group, name=place.name) if is_bare else found
                item = NESTED if found.items else item
        self._pieces.append(item)
