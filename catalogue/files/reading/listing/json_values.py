"""The lists in JSON of any shape and length, in JSON Lines, and in notebooks."""

import re
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, TextIO

import ijson

from catalogue.files.reading.listing.text.cells import (
    is_of_numbers,
    item_of,
    starts_with_a_name,
)
from catalogue.files.reading.listing.text.headers import (
    ARRAY_KEYS,
    FREQUENCY_KEYS,
    SLOT_KEYS,
    series,
)
from catalogue.files.reading.listing.text.lines import TextLists
from catalogue.files.reading.lists import (
    LAST,
    NESTED,
    Ends,
    Faulty,
    Group,
    Item,
    Listed,
    Setting,
    numbers_among,
)
from catalogue.files.reading.notes import FileNotes
from catalogue.files.reading.numbers import numerals
from catalogue.files.reading.options import BY_CONTENT, Options
from catalogue.limits import MAX_JSON_VALUE_CHARACTERS, MAX_LINE_CHARACTERS, MAX_ORDER

# What programs and people write though JSON forbids it: NaN, infinity, and a comma before an end.
_NOT_FINITE = re.compile(r"(?<![\w\"])-?(?:NaN|Infinity)\b")
_LAST_COMMA = re.compile(r",(?=\s*+[]}])")
# Python refuses a number of thousands of digits, and its first few show that it is no tone.
_LONG_NUMBER, _MOST_DIGITS = re.compile(r"([0-9]{40})[0-9]+"), 2000
_OBJECT = re.compile(r'[\[\s]*\{\s*"[^"]*"\s*:')
_FROM_R = re.compile(r'(\[\[1\]\]\s*)?\[[0-9]+\] +[-0-9"]')
_ASIDES = ("//", "```")  # what starts a line of comment, or a Markdown fence
_WITHOUT_DIGITS = str.maketrans("", "", "0123456789")
_DEEPEST = 100
_HUGE = 10**17
# A notebook repeats its plain outputs in these forms.
_RENDERED = ("image/", "application/", "text/html", "text/latex")


class _NotJSON(Faulty):
    """The text does not parse as JSON."""


def _strict_chunks(text: TextIO) -> Iterator[tuple[str, bool]]:
    """The text as strict JSON, a line or less at a time, and whether a line ends there."""
    held, is_line_start = "", True
    while read := text.readline(2**16):
        is_aside, is_line_start = (
            is_line_start and read.lstrip().startswith(_ASIDES),
            read.endswith("\n"),
        )
        chunk = held if is_aside else held + read
        # What a comma or the start of a word means shows only after it.
        end = len(chunk.rstrip("-NaInfity").rstrip().removesuffix(","))
        end = len(chunk) if chunk[end:].isspace() or len(chunk) - end > 2**16 else end
        chunk, held = chunk[:end], chunk[end:]
        if "NaN" in chunk or "Infinity" in chunk:
            chunk = _NOT_FINITE.sub("null", chunk)
        if len(chunk) > _MOST_DIGITS:
            chunk = _LONG_NUMBER.sub(r"\1", chunk)
        yield _LAST_COMMA.sub("", chunk), is_line_start
    yield held, False


def _events(text: TextIO) -> Iterator[tuple[int, str, Any]]:
    """The parser's events, each with its line."""
    events = ijson.sendable_list()
    parser = ijson.basic_parse_coro(events, multiple_values=True)
    line, silent = 1, 0
    try:
        for chunk, ends_line in _strict_chunks(text):
            if chunk:  # an empty one would end the parser
                parser.send(chunk.encode("utf-8", "replace"))
            silent = 0 if events else silent + len(chunk)
            if silent > MAX_JSON_VALUE_CHARACTERS:
                limit = f"{MAX_JSON_VALUE_CHARACTERS:,} characters"
                raise Faulty(f"line {line} holds a value past the limit of {limit}")
            for event, value in events:
                yield line, event, value
            del events[:]
            line += ends_line
        parser.close()
    except Faulty:
        raise
    except (ijson.JSONError, ValueError, ArithmeticError):
        raise _NotJSON(f"line {line} is not valid JSON, or the file is cut short") from None
    finally:
        with suppress(ijson.JSONError):
            parser.close()


def json_lists(
    open_text: Callable[[], AbstractContextManager[TextIO]],
    start: str,
    options: Options,
    notes: FileNotes,
) -> Iterator[Listed] | None:
    """The lists of a text that begins with `start`; None if it is not JSON."""
    lines = (line for line in start.split("\n") if not line.lstrip().startswith(_ASIDES))
    body = "\n".join(lines).lstrip()
    # R prints [1] 7 5 2, which would pass for JSON Lines.
    if not body.startswith(("[", "{")) or _FROM_R.match(body):
        return None
    is_bare = start.startswith(("[", "{"))
    try:
        with open_text() as text:
            keys = (value.lower() for _, event, value in _events(text) if event == "map_key")
            # After an aside may come a program or a document, so all of it must parse.
            named = not ARRAY_KEYS.isdisjoint(
                keys if is_bare else {key for key in keys if key in ARRAY_KEYS}
            )
    except _NotJSON:
        if is_bare and _OBJECT.match(body):
            raise
        return None

    def lists() -> Iterator[Listed]:
        with open_text() as text:
            yield from _Lists(named, options, notes).read(text)

    return lists()


@dataclass
class _Container:
    """A list or an object that is open, with its items so far."""

    line: int
    is_list: bool
    path: str
    key: str = ""
    items: list[Item] = field(default_factory=list)
    keys: list[str] = field(default_factory=list)
    strings: list[tuple[int, str]] = field(default_factory=list)

    @property
    def inner_path(self) -> str:
        """The keys down to its current value. Numbers are left out, as positions in lists are."""
        if not self.key or self.key.isdigit():
            return self.path
        return f"{self.path}.{self.key}" if self.path else self.key

    def add(self, item: Item) -> None:
        if len(self.items) <= MAX_ORDER + 1:
            self.items.append(item)
            if not self.is_list:
                self.keys.append(self.key.lower())


class _Lists:
    """Each list of numbers, each record of numbered keys, and the lists within strings.

    If the file is `named`, only what stands under a key such as `permutation` is taken.
    """

    def __init__(self, named: bool, options: Options, notes: FileNotes) -> None:
        self._named, self._notes = named and options.select is None, notes
        self._group, self._kin = Group(Setting.TABLE), ""

    def read(self, text: TextIO) -> Iterator[Listed]:
        stack = [top := _Container(1, True, "")]
        for line, event, value in _events(text):
            if event == "number":
                is_usual = top.is_list and type(value) is int and -_HUGE < value < _HUGE
                if is_usual and len(top.items) <= MAX_ORDER:
                    top.items.append(value)
                elif top.is_list or not self._named or _is_declared(top.path):
                    top.add(float(value) if -_HUGE < value < _HUGE else float(_HUGE))
            elif event == "map_key":
                top.key = value
            elif event in ("start_array", "start_map"):
                if len(stack) > _DEEPEST:
                    raise Faulty(f"line {line} is nested more than {_DEEPEST} deep")
                top.add(NESTED)
                stack.append(top := _Container(line, event == "start_array", top.inner_path))
            elif event in ("end_array", "end_map"):
                closed, top = stack.pop(), stack[-1]
                yield from self._of_list(closed) if closed.is_list else self._of_record(closed)
            elif not self._named or _is_declared(top.inner_path):
                yield from self._of_scalar(top, line, "null" if value is None else str(value))
        yield from self._of_strings(top.strings, "")

    def _of_scalar(self, top: _Container, line: int, value: str) -> Iterator[Listed]:
        top.add(item := item_of(value[:200]))
        if not isinstance(item, str) or len(value) > MAX_LINE_CHARACTERS:
            return
        if not top.is_list:
            yield from self._of_strings([(line, value)], top.inner_path)
            return
        # The strings of a list are lines of one text, as in a notebook.
        top.strings.append((line, value))
        if len(top.strings) > MAX_ORDER and not value.endswith("\n"):
            yield from self._of_strings(top.strings, top.path)
            top.strings.clear()

    def _placed(self, found: Listed, path: str) -> Iterator[Listed]:
        if self._named and not _is_declared(path):
            if len(found.items) > 1:
                self._notes.skip(found.line)
            return
        kin = path.translate(_WITHOUT_DIGITS)  # the keys t1, t2, ... hold one table
        if kin != self._kin:
            setting = Setting.DECLARED if _is_declared(path) else Setting.EMBEDDED
            self._group, self._kin = Group(setting if path else Setting.TABLE), kin
        yield found._replace(group=self._group, name=path or None)

    def _of_list(self, closed: _Container, blank_ends: tuple[int, ...] = ()) -> Iterator[Listed]:
        items = closed.items
        if _is_a_list_of_numbers(items):
            ends = Ends.BARE
            if closed.is_list and closed.strings and starts_with_a_name(items):
                items, ends = [f'"{items[0]}"', *items[1:]], Ends.CELLS
            found = Listed(closed.line, items, self._group, None, ends, blank_ends, is_full=True)
            yield from self._placed(found, closed.path)
            yield from self._placed(Listed(closed.line, (), self._group), closed.path)
            if not closed.strings or numbers_among(items):
                return
        elif len(numbers_among(items)) > 1:
            self._notes.skip(closed.line)
        yield from self._of_strings(closed.strings, closed.path)

    def _of_record(self, closed: _Container) -> Iterator[Listed]:
        if self._named and not _is_declared(closed.path):
            return
        by_key = dict(zip(closed.keys, closed.items, strict=True))
        slots, tones = SLOT_KEYS & by_key.keys(), FREQUENCY_KEYS & by_key.keys()
        items = [closed.items[index] for index in series(closed.keys)]
        width = len(items)
        while items and items[-1] == "null":  # pandas pads shorter arrays
            items.pop()
        if len(slots) == len(tones) == 1:
            items, width = [by_key[slots.pop()], by_key[tones.pop()]], 2
        if numbers_among(items):
            record = _Container(closed.line, False, closed.path, items=items)
            yield from self._of_list(record, (LAST,) if len(items) == width - 1 else ())

    def _of_strings(self, strings: list[tuple[int, str]], path: str) -> Iterator[Listed]:
        if any(mark in path for mark in _RENDERED) or (self._named and not _is_declared(path)):
            return
        lines = [(line, text) for line, value in strings for text in value.splitlines()]
        if not any(character.isdigit() for _, text in lines for character in text):
            return
        inner, group = None, self._group
        for found in TextLists(self._notes, BY_CONTENT).read(lines):
            if found.group.setting == Setting.TABLE and not found.name:
                if found.group is not inner and inner is not None:
                    self._kin = "."  # a new group
                yield from self._placed(found, path)
            else:
                if found.group is not inner:
                    setting = Setting.DECLARED if _is_declared(path) else found.group.setting
                    group = Group(Setting.EMBEDDED if setting == Setting.TABLE else setting)
                yield found._replace(group=group, name=".".join(filter(None, [path, found.name])))
            inner = found.group


def _is_a_list_of_numbers(items: list[Item]) -> bool:
    """Or else a row of a column or of pairs, such as [null] or [5, null], that holds no list."""
    if 0 < len(items) <= 2 and not any(item == NESTED or numerals(str(item)) > 2 for item in items):
        return len(items) == 1 or bool(numbers_among(items))
    return is_of_numbers(items)


@lru_cache(maxsize=1000)
def _is_declared(path: str) -> bool:
    return path.rpartition(".")[2].lower() in ARRAY_KEYS
