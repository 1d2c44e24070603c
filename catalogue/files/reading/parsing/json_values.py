"""The lists in JSON of any shape and length, in JSON Lines, and in notebooks."""

import re
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, TextIO

import ijson

from catalogue.files.reading.lists import (
    LAST,
    NESTED,
    Ends,
    Faulty,
    Item,
    ListGroup,
    RawList,
    Setting,
)
from catalogue.files.reading.notes import FileNotes
from catalogue.files.reading.numbers import is_of_numbers, numerals, starts_with_a_name
from catalogue.files.reading.options import ReadingOptions
from catalogue.files.reading.parsing.text import headers
from catalogue.files.reading.parsing.text.cells import item_of
from catalogue.files.reading.parsing.text.lines import TextLists
from catalogue.files.reading.tones import SURE_ORDER, is_costas, numbers_among, tones_among
from catalogue.limits import MAX_JSON_VALUE_CHARACTERS, MAX_LINE_CHARACTERS, MAX_ORDER

# JSON forbids NaN, infinity and a trailing comma, but programs and people write them.
_NOT_FINITE = re.compile(r"(?<![\w\"])-?(?:NaN|Infinity)\b")
_LAST_COMMA = re.compile(r",(?=\s*+[]}])")
# Python refuses numbers of thousands of digits. They are cut short, as they cannot be tones.
_LONG_NUMBER, _MOST_DIGITS = re.compile(r"([0-9]{40})[0-9]+"), 2000
_OBJECT = re.compile(r'[\[\s]*\{\s*"[^"]*"\s*:')
_FROM_R = re.compile(r'(\[\[1\]\]\s*)?\[[0-9]+\] +[-0-9"]')
_ASIDES = ("//", "```")  # what starts a line of comment, or a Markdown fence
_WITHOUT_DIGITS = str.maketrans("", "", "0123456789")
_DEEPEST, _LONG = 100, 7
_HUGE = 10**17
# A notebook repeats its plain outputs in these forms.
_RENDERED = ("application/", "text/html", "text/latex")


class _NotJSON(Faulty):
    """The text does not parse as JSON."""


def _strict_chunks(text: TextIO, notes: FileNotes) -> Iterator[tuple[int, str]]:
    """The text as strict JSON, a line or less at a time, with the number of the line."""
    held, line, is_line_start = "", 0, True
    while read := text.readline(2**16):
        line, chunk = line + is_line_start, held + read
        if is_line_start and read.lstrip().startswith(_ASIDES):
            notes.account.note_comment(None, line)
            notes.account.look_through([(line, read)])
            chunk = held
        is_line_start = read.endswith("\n")
        # Hold back a final comma or the start of NaN or Infinity, until the text after it is known.
        end = len(chunk.rstrip("-NaInfity").rstrip().removesuffix(","))
        end = len(chunk) if chunk[end:].isspace() or len(chunk) - end > 2**16 else end
        chunk, held = chunk[:end], chunk[end:]
        if "NaN" in chunk or "Infinity" in chunk:
            chunk = _NOT_FINITE.sub("null", chunk)
        if len(chunk) > _MOST_DIGITS:
            chunk = _LONG_NUMBER.sub(r"\1", chunk)
        yield line, _LAST_COMMA.sub("", chunk)
    yield line, held


def _events(text: TextIO, notes: FileNotes) -> Iterator[tuple[int, str, Any]]:
    """The parser's events, each with its line."""
    events = ijson.sendable_list()
    parser = ijson.basic_parse_coro(events, multiple_values=True)
    line, silent = 1, 0
    try:
        for line, chunk in _strict_chunks(text, notes):
            if chunk:  # an empty one would end the parser
                parser.send(chunk.encode("utf-8", "replace"))
            silent = 0 if events else silent + len(chunk)
            if silent > MAX_JSON_VALUE_CHARACTERS:
                limit = f"{MAX_JSON_VALUE_CHARACTERS:,} characters"
                raise Faulty(f"line {line} holds a value past the limit of {limit}")
            for event, value in events:
                yield line, event, value
            del events[:]
        parser.close()
    except Faulty:
        raise
    except (ijson.JSONError, ValueError, ArithmeticError):
        raise _NotJSON(f"line {line} is not valid JSON, or the file is cut short") from None
    finally:
        with suppress(ijson.JSONError):
            parser.close()


def is_json(text: TextIO, start: str, notes: FileNotes) -> bool:
    """Whether a text that begins with `start` is meant as JSON."""
    lines = (line for line in start.split("\n") if not line.lstrip().startswith(_ASIDES))
    body = "\n".join(lines).lstrip()
    # R prints [1] 7 5 2, which would pass for JSON Lines.
    if not body.startswith(("[", "{")) or _FROM_R.match(body):
        return False
    with suppress(_NotJSON):
        # The text may be a program or a document, so all of it must parse.
        if not _OBJECT.match(start):
            deque(_events(text, notes), 0)
        return True
    return False


@dataclass
class _Container:
    """An open list or object, with its items so far. `is_ours` marks the catalogue's own output."""

    line: int
    is_list: bool
    path: str
    is_ours: bool = False
    key: str = ""
    items: list[Item] = field(default_factory=list)
    keys: list[str] = field(default_factory=list)
    strings: list[tuple[int, str]] = field(default_factory=list)

    @property
    def inner_path(self) -> str:
        """The path of keys to the current value.

        Numeric keys are left out, like positions in lists.
        """
        if not self.key or self.key.isdigit():
            return self.path
        return f"{self.path}.{self.key}" if self.path else self.key

    def add(self, item: Item) -> None:
        if len(self.items) <= MAX_ORDER + 1:
            self.items.append(item)
            if not self.is_list:
                self.keys.append(self.key.lower())


class JsonLists:
    """Finds the lists of numbers, the records with numbered keys, and the lists within strings.

    In the catalogue's own output, lists such as a matrix of peaks are figures, and are left out.
    """

    def __init__(self, options: ReadingOptions, notes: FileNotes) -> None:
        self._options, self._notes = options, notes
        self._of_text = ReadingOptions(any_pattern=options.any_pattern)
        self._group, self._kin = ListGroup(Setting.TABLE), ""

    def read(self, text: TextIO) -> Iterator[RawList]:
        stack = [top := _Container(1, True, "")]
        for line, event, value in _events(text, self._notes):
            if event == "number":
                is_usual = top.is_list and type(value) is int and -_HUGE < value < _HUGE
                if is_usual and len(top.items) <= MAX_ORDER:
                    top.items.append(value)
                else:
                    top.add(float(value) if -_HUGE < value < _HUGE else float(_HUGE))
            elif event == "map_key":
                top.key = value
                top.is_ours |= value in headers.OUR_KEYS and self._options.select is None
                if len(value) > 2 * SURE_ORDER - 2 and not value.isidentifier():
                    self._notes.account.look_through([(line, value)])
            elif event in ("start_array", "start_map"):
                if len(stack) > _DEEPEST:
                    raise Faulty(f"line {line} is nested more than {_DEEPEST} deep")
                top.add(NESTED)
                is_list = event == "start_array"
                stack.append(top := _Container(line, is_list, top.inner_path, top.is_ours))
            elif event in ("end_array", "end_map"):
                done, top = stack.pop(), stack[-1]
                is_a_row = len(stack) > 1 and (top.is_list or top.key.isdigit())
                yield from self._of_list(done) if done.is_list else self._of_record(done, is_a_row)
            elif not (top.is_ours and (top.key in headers.OUR_TEXTS or event == "boolean")):
                yield from self._of_scalar(top, line, "null" if value is None else str(value))
        yield from self._of_strings(top.strings, "")

    def _of_scalar(self, top: _Container, line: int, value: str) -> Iterator[RawList]:
        top.add(item := item_of(value[:200]))
        if not isinstance(item, str) or len(value) > MAX_LINE_CHARACTERS:
            return
        if top.is_list:  # a list's strings are the lines of one text, as in a notebook
            top.strings.append((line, value))
        elif numerals(value) > 1:
            yield from self._of_strings([(line, value)], top.inner_path)
        if len(top.strings) > MAX_ORDER and not value.endswith("\n"):
            yield from self._of_strings(top.strings, top.path)
            top.strings.clear()

    def _placed(self, found: RawList, path: str) -> Iterator[RawList]:
        # Lists under the keys t1, t2, ... form one table. Lone numbers form a column only under one
        # key.
        kin = path if len(found.items) == 1 else path.translate(_WITHOUT_DIGITS)
        kin = kin if found.items else self._kin
        if kin != self._kin:
            setting = Setting.DECLARED if _is_declared(path) else Setting.EMBEDDED
            self._group, self._kin = ListGroup(setting if path else Setting.TABLE), kin
        yield found._replace(group=self._group, name=path or None)

    def _of_list(self, closed: _Container, blank_ends: tuple[int, ...] = ()) -> Iterator[RawList]:
        items = closed.items
        if closed.is_ours and not headers.OUR_FIGURES.isdisjoint(closed.path.split(".")):
            if is_costas(numbers := tones_among(items)):
                why = "beside the permutations of the catalogue's own output"
                self._notes.account.leave(None, closed.line, numbers, why)
            return
        if _is_a_list_of_numbers(items):
            ends = Ends.BARE
            if closed.strings and starts_with_a_name(items):
                items, ends = [f'"{items[0]}"', *items[1:]], Ends.CELLS
            found = RawList(closed.line, items, self._group, None, ends, blank_ends, is_full=True)
            yield from self._placed(found, closed.path)
            yield from self._placed(RawList(closed.line, (), self._group), closed.path)
            if not closed.strings or numbers_among(items):
                return
        elif len(numbers_among(items)) >= SURE_ORDER:
            self._notes.account.look_through([(closed.line, str(items))])
        yield from self._of_strings(closed.strings, closed.path)

    def _of_record(self, closed: _Container, is_a_row: bool) -> Iterator[RawList]:
        by_key = dict(zip(closed.keys, closed.items, strict=True))
        slots, tones = headers.SLOT_KEYS & by_key.keys(), headers.FREQUENCY_KEYS & by_key.keys()
        numbered = [] if "permutation" in by_key else headers.series(closed.keys)
        key, count = closed.keys[numbered[0]] if numbered else "", len(numbered)
        # Keys such as retries_1 and retries_2 name separate values, unless they head a table.
        is_a_list = count > 1 and (key.isdigit() or (is_a_row and key[-1].isdigit()))
        is_a_list |= count >= _LONG or (headers.names_a_tone(key) and (is_a_row or count > 2))
        items = [closed.items[index] for index in numbered] if is_a_list else []
        width = len(items)
        while items and items[-1] == "null":  # pandas pads shorter arrays
            items.pop()
        if len(slots) == len(tones) == 1:
            items, width = [by_key[slots.pop()], by_key[tones.pop()]], 2
        if numbers_among(items):
            record = _Container(closed.line, False, closed.path, items=items)
            yield from self._of_list(record, (LAST,) if len(items) == width - 1 else ())

    def _of_strings(self, strings: list[tuple[int, str]], path: str) -> Iterator[RawList]:
        lines = [(line, text) for line, value in strings for text in value.splitlines()]
        if "image/" in path or not any(numerals(text) for _, text in lines):
            return
        self._notes.account.look_through(lines)
        if any(mark in path for mark in _RENDERED):
            return
        inner, group = None, self._group
        for found in TextLists(self._notes, self._of_text).read(lines):
            if found.group.setting == Setting.TABLE and not found.name:
                if found.group is not inner and inner is not None:
                    self._kin = "."  # matches no path, and so starts a new group
                yield from self._placed(found, path)
            else:
                if found.group is not inner:
                    setting = Setting.DECLARED if _is_declared(path) else found.group.setting
                    group = ListGroup(Setting.EMBEDDED if setting == Setting.TABLE else setting)
                yield found._replace(group=group, name=".".join(filter(None, [path, found.name])))
            inner = found.group


def _is_a_list_of_numbers(items: list[Item]) -> bool:
    """Whether to read the items as numbers. Short rows such as [null] or [5, null] count too."""
    if 0 < len(items) <= 2 and not any(item == NESTED or numerals(str(item)) > 2 for item in items):
        return len(items) == 1 or bool(numbers_among(items))
    return is_of_numbers(items)


def _is_declared(path: str) -> bool:
    return path.rpartition(".")[2].lower() in headers.ARRAY_KEYS
