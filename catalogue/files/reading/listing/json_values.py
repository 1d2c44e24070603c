"""Rows from JSON of any shape and length, from JSON Lines, and from notebooks."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, TextIO

import ijson

from catalogue.errors import InputError
from catalogue.files.reading.listing.text.cells import cell_value
from catalogue.files.reading.listing.text.headers import (
    ARRAY_KEYS,
    FREQUENCY_KEYS,
    SLOT_KEYS,
    series,
)
from catalogue.files.reading.listing.text.lines import TextRows
from catalogue.files.reading.options import BY_CONTENT, Options
from catalogue.files.reading.rows import Group, Row, Setting, row_of
from catalogue.limits import MAX_JSON_VALUE_CHARACTERS, MAX_LINE_CHARACTERS, MAX_ORDER

_DEEPEST = 100
_HUGE = 10**30
# A notebook repeats its plain outputs in these forms.
_RENDERED = ("image/", "application/", "text/html", "text/latex")


class NotJSON(InputError):
    """The text does not parse as JSON."""


def _events(text: TextIO) -> Iterator[tuple[int, str, Any]]:
    """The parser's events, each with its line."""
    events = ijson.sendable_list()
    parser = ijson.basic_parse_coro(events, multiple_values=True)
    line, silent = 1, 0
    try:
        while chunk := text.readline(2**16):
            parser.send(chunk.encode("utf-8", "replace"))
            silent = 0 if events else silent + len(chunk)
            if silent > MAX_JSON_VALUE_CHARACTERS:
                limit = f"{MAX_JSON_VALUE_CHARACTERS:,} characters"
                raise InputError(f"line {line} holds a value past the limit of {limit}")
            for event, value in events:
                yield line, event, value
            del events[:]
            line += chunk.endswith("\n")
        parser.close()
    except InputError:
        raise
    except (ijson.JSONError, ValueError, ArithmeticError):
        raise NotJSON(f"line {line} is not valid JSON, or the file is cut short") from None
    finally:
        with suppress(ijson.JSONError):
            parser.close()


def names_its_arrays(text: TextIO) -> bool:
    """Whether some key is `permutation` or the like. Raises NotJSON at the first flaw before it."""
    return any(
        event == "map_key" and value.lower() in ARRAY_KEYS for _, event, value in _events(text)
    )


@dataclass
class _Container:
    """A list or an object that is open, with the plain values that it holds so far."""

    line: int
    is_list: bool
    path: str
    key: str = ""
    cells: list[Any] = field(default_factory=list)
    keys: list[str] = field(default_factory=list)
    strings: list[tuple[int, str]] = field(default_factory=list)
    is_innermost: bool = True

    @property
    def inner_path(self) -> str:
        """The keys down to its current value. Numbers are left out, as positions in lists are."""
        return (
            self.path
            if not self.key or self.key.isdigit()
            else f"{self.path}.{self.key}".lstrip(".")
        )


class JSONRows:
    """Each innermost list of numbers, each record of numbered keys, and the rows within strings.

    If the file is `named`, only what stands under a key such as `permutation` is taken.
    """

    def __init__(self, named: bool, options: Options, skipped: Callable[[int], None]) -> None:
        self._named, self._skipped = named and options.select is None, skipped
        self._group, self._path = Group(Setting.TABLE), ""

    def read(self, text: TextIO) -> Iterator[Row]:
        stack = [top := _Container(1, True, "", is_innermost=False)]
        for line, event, value in _events(text):
            if event == "number":
                if len(top.cells) <= MAX_ORDER + 1:
                    top.cells.append(float(value) if -_HUGE < value < _HUGE else float(_HUGE))
                    if not top.is_list:
                        top.keys.append(top.key.lower())
            elif event == "map_key":
                top.key = value
            elif event in ("start_array", "start_map"):
                if len(stack) > _DEEPEST:
                    raise InputError(f"line {line} is nested more than {_DEEPEST} deep")
                top.is_innermost = False
                stack.append(top := _Container(line, event == "start_array", top.inner_path))
            elif event in ("end_array", "end_map"):
                closed, top = stack.pop(), stack[-1]
                yield from self._of_list(closed) if closed.is_list else self._of_record(closed)
            elif not self._named or self._is_declared(top.inner_path):
                yield from self._of_scalar(top, line, "null" if value is None else str(value))
        yield from self._of_strings(top.strings, "")

    def _of_scalar(self, top: _Container, line: int, value: str) -> Iterator[Row]:
        cell = cell_value(value[:100]) if len(value) < 100 else value[:20]
        if len(top.cells) <= MAX_ORDER + 1:
            top.cells.append(cell)
            top.keys.append(top.key.lower())
        if isinstance(cell, float) or len(value) > MAX_LINE_CHARACTERS:
            return
        if not top.is_list:
            yield from self._of_strings([(line, value)], top.inner_path)
            return
        # The strings of a list are lines of one text, as in a notebook.
        top.strings.append((line, value))
        if len(top.strings) > MAX_ORDER and not value.endswith("\n"):
            yield from self._of_strings(top.strings, top.path)
            top.strings.clear()

    def _is_declared(self, path: str) -> bool:
        return path.rpartition(".")[2].lower() in ARRAY_KEYS

    def _placed(self, row: Row, path: str) -> Iterator[Row]:
        if self._named and not self._is_declared(path):
            if len(row.numbers) > 1:
                self._skipped(row.line)
            return
        kin = re.sub("[0-9]", "", path)  # the keys t1, t2, ... hold one table
        if kin != self._path:
            setting = Setting.DECLARED if self._is_declared(path) else Setting.EMBEDDED
            self._group, self._path = Group(setting if path else Setting.TABLE), kin
        yield row._replace(group=self._group, name=path or None)

    def _of_list(self, closed: _Container) -> Iterator[Row]:
        numbers = [cell for cell in closed.cells if isinstance(cell, float)]
        stray = [
            cell for cell in closed.cells[1:] if isinstance(cell, str)
        ]  # a name may come first
        if not closed.is_innermost:
            if len(numbers) > 1:
                self._skipped(closed.line)
        elif len(numbers) > len(stray) or (numbers and not any(" " in s for s in stray)):
            row = row_of(closed.line, numbers)
            if stray:
                row = Row(
                    closed.line,
                    problem=f"{stray[0][:20]!r} stands among the numbers",
                    found=numbers,
                )
            yield from self._placed(row, closed.path)
            yield from self._placed(Row(closed.line), closed.path)
            return
        yield from self._of_strings(closed.strings, closed.path)

    def _of_record(self, closed: _Container) -> Iterator[Row]:
        if self._named and not self._is_declared(closed.path):
            return
        by_key = dict(zip(closed.keys, closed.cells, strict=True))
        slots, tones = SLOT_KEYS & by_key.keys(), FREQUENCY_KEYS & by_key.keys()
        cells = [closed.cells[index] for index in series(closed.keys)]
        if len(slots) == len(tones) == 1:
            cells = [by_key[slots.pop()], by_key[tones.pop()]]
        while cells and cells[-1] == "null":  # pandas pads shorter arrays
            cells.pop()
        if (
            cells
            and isinstance(cells[0], str)
            and 2 * sum(isinstance(c, float) for c in cells) > len(cells)
        ):
            cells.insert(0, "")  # unlike a list's, the first cell is no name
        if any(isinstance(cell, float) for cell in cells):
            yield from self._of_list(_Container(closed.line, True, closed.path, cells=cells))

    def _of_strings(self, strings: list[tuple[int, str]], path: str) -> Iterator[Row]:
        if any(mark in path for mark in _RENDERED) or (self._named and not self._is_declared(path)):
            return
        lines = [(line, text) for line, value in strings for text in value.splitlines()]
        if not any(character.isdigit() for _, text in lines for character in text):
            return
        inner, group = None, self._group
        for row in TextRows(self._skipped, BY_CONTENT).read(lines):
            if row.group.setting == Setting.TABLE and not row.name:
                if row.group is not inner and inner is not None:
                    self._path = "."  # a new group
                yield from self._placed(row, path)
            else:
                if row.group is not inner:
                    setting = Setting.DECLARED if self._is_declared(path) else row.group.setting
                    group = Group(Setting.EMBEDDED if setting == Setting.TABLE else setting)
                yield row._replace(group=group, name=".".join(filter(None, [path, row.name])))
            inner = row.group
