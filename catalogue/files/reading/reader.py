"""The one reader of arrays, for files and for what is typed. docs/files.md states its rules."""

import io
import os
import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from catalogue.errors import InputError
from catalogue.files.reading.judging.layouts import reread
from catalogue.files.reading.judging.sieve import Sieve
from catalogue.files.reading.judging.stacking import without_triangles
from catalogue.files.reading.listing.formats import FileRows, Unreadable
from catalogue.files.reading.opening.containers import Input, opened
from catalogue.files.reading.options import BY_CONTENT, Options
from catalogue.files.reading.rows import TOO_LONG, Row, is_permutation
from catalogue.maths.arrays.definitions import Ints, permutation_fault
from catalogue.reporting import Reporter
from catalogue.wording import listed, place_in_file

_PLACES_NAMED = 5


class Entry(NamedTuple):
    """A permutation counted from 1, or else a `problem` and whatever numbers could be read.

    In a `part`, which is a sheet or a variable, `line` is a row.
    """

    file: str | None
    line: int
    values: list[int]
    problem: str | None
    part: str | None = None

    @property
    def where(self) -> str:
        return f"{self.file}, {place_in_file(self.part, self.line)}" if self.file else "the array"

    @property
    def permutation(self) -> Ints:
        return np.array(self.values)


def read_files(
    paths: Iterable[str | os.PathLike[str]], reporter: Reporter, options: Options = BY_CONTENT
) -> Iterator[Entry]:
    """Every array and every bad row in the files, folders and archives."""
    for path in paths:
        reading = None
        for given in opened(path):
            reading = _Reading(given, reporter, options)
            try:
                yield from reading.entries()
            except InputError as error:
                raise InputError(f"{given.name}: {error}") from None
            except OSError as error:
                raise InputError(f"cannot read {given.name}: {error.strerror}") from None
        if reading is None:
            raise InputError(f"{os.fspath(path)} holds no files")


def looks_typed(text: str) -> bool:
    """Whether the text is meant as numbers rather than as a file's name."""
    return bool(re.fullmatch(r"[\s\[({]*\d+[\s\])}]*", text)) or (
        bool(re.search(r"\d\.?[\s,;|-]+\d", text)) and not re.search(r"[/\\]|\.[a-zA-Z]\w*$", text)
    )


def read_typed(text: str, reporter: Reporter, options: Options = BY_CONTENT) -> list[Entry]:
    """The arrays in a command's argument. Up to ten digits may run together, as in 3140652."""
    if re.fullmatch(r"[0-9]{2,10}", text.strip()) and options.layout != "digits":
        text = " ".join(text.strip())
    given = Input("the argument", io.BytesIO(text.encode("utf-8", "replace")), True)
    try:
        entries = _Reading(given, reporter, options, is_typed=True).entries()
        return [entry._replace(file=None) for entry in entries]
    except InputError as error:
        raise InputError(f"cannot read {text[:60]!r}: {error}") from None


class _Places:
    """The first few of many places, for a message."""

    def __init__(self) -> None:
        self.named: list[str | int] = []
        self._more = 0
        self._last: str | int | None = None

    def add(self, place: str | int) -> None:
        if place != self._last and place not in self.named:
            if len(self.named) < _PLACES_NAMED:
                self.named.append(place)
            else:
                self._more += 1
        self._last = place

    def __str__(self) -> str:
        lines = sorted(place for place in self.named if isinstance(place, int))
        parts = [place for place in self.named if isinstance(place, str)]
        start = "in" if not lines else "on line" if len(lines) == 1 else "on lines"
        return f"{start} {listed([*lines, *parts, *[f'{self._more:,} more'] * bool(self._more)])}"


class _Reading:
    """One file on its way to entries, and what must be said about it."""

    def __init__(
        self, given: Input, reporter: Reporter, options: Options, is_typed: bool = False
    ) -> None:
        self._given, self._reporter, self._options = given, reporter, options
        self._is_declared = is_typed or options.select is not None
        self._skipped, self._told = _Places(), set[str]()
        self._names: dict[str, None] = {}
        self._rows = FileRows(given, options, self._skipped.add)
        self._sieve = Sieve(lambda row: self._skipped.add(row.group.part or row.line))

    def entries(self) -> Iterator[Entry]:
        first_lines, is_empty = dict[int, int](), True
        try:
            for row in self._arrays():
                if row.problem == TOO_LONG:
                    raise InputError(f"{place_in_file(row.group.part, row.line)} {TOO_LONG}")
                is_empty = False
                yield (entry := _entry(self._given.name, row))
                if not entry.problem:
                    first_lines.setdefault(int(entry.values[0] == row.values[0]), row.line)
        except Unreadable as reason:
            self._pass_over(str(reason))
            return
        self._sum_up()
        if len(first_lines) == 2:
            self._warn(
                f"line {first_lines[0]} counts from 0 and line {first_lines[1]} from 1. "
                "Each row is read its own way."
            )
        if is_empty and self._options.select is not None:
            known = f": there are {listed(list(map(repr, self._names)))}" if self._names else ""
            self._pass_over(
                f"no variable, key, column or sheet {self._options.select!r} holds numbers{known}"
            )
        elif is_empty and not self._rows.says_none:
            self._pass_over("it holds no arrays: write one a line, such as 1 2 4 3")

    def _arrays(self) -> Iterator[Row]:
        rows = without_triangles(self._rows.read())
        if self._options.select is not None:
            rows = filter(self._is_selected, rows)
        for _, group in groupby(rows, attrgetter("group")):
            yield from self._sieve.sift(reread(group, self._options, self._tell), self._is_declared)
        for row, is_in_tones in self._sieve.rest(self._given.named):
            if is_in_tones:
                self._tell(row, "was read as equally spaced tones (--layout tones)")
            yield row

    def _is_selected(self, row: Row) -> bool:
        if row.name and len(row.numbers) > 1 and len(self._names) < 1000:
            self._names[row.name] = None
        return self._options.selects(row.name)

    def _warn(self, message: str) -> None:
        self._reporter.warn(f"{self._given.name}: {message}")

    def _tell(self, row: Row, how: str) -> None:
        if how not in self._told:
            self._told.add(how)
            self._warn(f"{place_in_file(row.group.part, row.line)} {how}.")

    def _sum_up(self) -> None:
        """The one note on all that was passed over."""
        if not self._skipped.named or self._options.select is not None:
            return
        note = f"numbers {self._skipped} were read as text, not arrays."
        if suspects := self._sieve.suspects:
            places = [
                row.group.part or f"line {row.line}" + (f" ({row.name})" if row.name else "")
                for row in suspects
            ]
            note += f" Nearly an array, but not Costas: {listed(places, _PLACES_NAMED)}."
            note += " --select NAME reads one as it is."
        self._warn(note)

    def _pass_over(self, reason: str) -> None:
        if self._given.named:
            raise InputError(reason)
        self._reporter.warn(f"Skipped {self._given.name}: {reason}.")


def _entry(file: str, row: Row) -> Entry:
    values, first, part = list(row.values), int(0 not in row.values), row.group.part
    file = f"{file}/{row.group.member}" if row.group.member else file
    if row.problem:
        return Entry(file, row.line, values, row.problem, part)
    fault = permutation_fault(values, first)
    if fault is None:
        return Entry(file, row.line, values if first else [v + 1 for v in values], None, part)
    return Entry(file, row.line, values, f"not a permutation: {_explained(values, fault)}", part)


def _explained(values: list[int], fault: str) -> str:
    """The likely cause, where the plain fault would mislead."""
    first, count = int(0 not in values), len(values)
    absent = set(range(first, first + count + 1)).difference(values)
    if count > 3 and is_permutation(values[1:]):
        remedy = "put a colon after it or add a header"
        return f"{fault}. If the first number is a name or an order, {remedy}"
    if count > 2 and len(absent) == 1:
        return f"{absent.pop()} is missing from these {count} numbers: is a cell empty?"
    if min(values) < 0:
        return f"{min(values)} is negative. If these are tones around a centre, pass --layout tones"
    return fault
