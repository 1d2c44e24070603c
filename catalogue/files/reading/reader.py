"""The reader of arrays, for files and for typed text. docs/files.md states its rules.

Reading has three steps, each with its own folder. `opening` unpacks containers and decodes text.
`parsing` finds the lists in each format. `judging` decides which of them are arrays.
"""

import io
import os
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from catalogue.errors import InputError
from catalogue.files.reading.judging.layouts import tables_of
from catalogue.files.reading.judging.patterns import patterns_among
from catalogue.files.reading.judging.rows import TOO_LONG, Row, fault_of
from catalogue.files.reading.judging.sieve import Sieve
from catalogue.files.reading.lists import Faulty, RawList, Unreadable
from catalogue.files.reading.notes import FileNotes, FolderNotes
from catalogue.files.reading.opening.containers import Input, opened
from catalogue.files.reading.options import BY_CONTENT, ReadingOptions
from catalogue.files.reading.parsing.formats import lists_in
from catalogue.files.reading.tones import tones_among
from catalogue.limits import MAX_DIGITS_RUN_TOGETHER
from catalogue.reporting import Reporter
from catalogue.wording import listed, place_in_file

_NAMES_KEPT = 1000


class Entry(NamedTuple):
    """One array that was read, counted from 1. A bad row has a `problem` and the numbers found.

    `part` names a sheet or a variable, and `line` is then a row of it. `is_found` says that the
    user did not name the file, but only its folder or archive. `was_from_zero` says that 1 was
    added to each number.
    """

    file: str | None
    line: int
    values: list[int]
    problem: str | None
    part: str | None = None
    is_found: bool = False
    label: str = ""
    was_from_zero: bool = False

    @property
    def where(self) -> str:
        return f"{self.file}, {place_in_file(self.part, self.line)}" if self.file else "the array"


def read_files(
    paths: Iterable[str | os.PathLike[str]],
    reporter: Reporter,
    options: ReadingOptions = BY_CONTENT,
) -> Iterator[Entry]:
    """Every array and every bad row in the files, folders and archives."""
    for path in paths:
        folder, is_answered = FolderNotes(), False
        for given in opened(path):
            reading = _Reading(given, options)
            try:
                yield from reading.named(reporter) if given.named else reading.found(folder)
            except InputError as error:
                raise InputError(f"{given.name}: {error.wording}") from None
            except OSError as error:
                raise InputError(f"{given.name} cannot be read: {error.strerror}") from None
            is_answered |= reading.is_answered
        if not is_answered:
            reasons = folder.passed_over()
            lack = "\n".join(["holds no arrays.", *reasons]) if reasons else "holds no files"
            raise InputError(f"{os.fspath(path)} {lack}")
        for line in folder.lines():
            reporter.warn(line)


def read_typed(text: str, reporter: Reporter, options: ReadingOptions = BY_CONTENT) -> list[Entry]:
    """The arrays in a command's argument. Up to ten digits may run together, as in 3140652."""
    digits = text.strip()
    are_run_together = digits.isdigit() and 1 < len(digits) <= MAX_DIGITS_RUN_TOGETHER
    if are_run_together and options.layout != "digits":
        text = " ".join(digits)
    given = Input("the argument", io.BytesIO(text.encode("utf-8", "replace")), True)
    try:
        entries = _Reading(given, options, is_typed=True).named(reporter)
        found = [entry._replace(file=None) for entry in entries]
    except InputError as error:
        raise InputError(f"{text[:60]!r} cannot be read: {error.wording}") from None
    if found:
        return found
    # In a file, "3 0" says that order 3 has no arrays. Typed text is always meant as an array.
    numbers = list(map(int, re.findall(r"\d{1,9}", text)))
    fault = fault_of(numbers, int(0 not in numbers)) if numbers else None
    return [Entry(None, 1, numbers, fault or "not an array")]


class _Reading:
    """The reading of one file.

    It `is_answered` once the file gives an entry or says it has none.
    """

    def __init__(self, given: Input, options: ReadingOptions, is_typed: bool = False) -> None:
        self.is_answered, self._names = False, dict[str, None]()
        self._given, self._options, self._notes = given, options, FileNotes(options.any_pattern)
        self._is_declared = is_typed or options.select is not None

    def named(self, reporter: Reporter) -> Iterator[Entry]:
        """The entries of a file that the user named, which must have some."""
        yield from self._entries()
        if not self.is_answered:
            raise InputError(self._why_none())
        for message in self._messages():
            reporter.warn(message)

    def found(self, folder: FolderNotes) -> Iterator[Entry]:
        """Yield the entries of a file in a folder. Such a file need not hold arrays at all."""
        name, notes, reason, is_faulty = self._given.name, self._notes, "", False
        try:
            yield from self._entries()
        except InputError as error:
            is_faulty = isinstance(error, Faulty)
            may_hide_patterns = is_faulty and self._options.any_pattern
            if self.is_answered or may_hide_patterns or not isinstance(error, Unreadable):
                # As a bad row, the file stops an import unless bad rows are skipped.
                self.is_answered = True
                yield Entry(name, 1, [], error.wording, is_found=True)
                return
            reason = error.wording
        if self.is_answered:
            folder.warnings += self._messages()
        else:
            is_notable = is_faulty or bool(notes.losses()) or "nearly" in notes.closest
            folder.skipped.append((is_notable, f"{name} was skipped: {self._why_none(reason)}."))

    def _entries(self) -> Iterator[Entry]:
        given, options, notes = self._given, self._options, self._notes
        lists = lists_in(given, options, notes)
        if options.select is not None:
            lists = filter(self._is_selected, lists)
        if options.any_pattern:
            rows = patterns_among(lists, options, notes)
        else:
            sieve = Sieve(notes, given.named, self._is_declared)
            rows = sieve.sifted(tables_of(lists, options, notes))
        first_rows = dict[int, Row]()  # the first row that counts from 0, and the first from 1
        for row in rows:
            if row.problem == TOO_LONG:
                raise Faulty(f"{row.place} {TOO_LONG}")
            self.is_answered, values, problem = True, list(row.values), row.problem
            first = 1
            if not options.any_pattern:  # a pattern's tones stay as they are
                notes.account.take(row.group.part, row.line, values or tones_among(row.found))
                first = int(0 not in values)
                if not (problem := problem or fault_of(values, first)):
                    first_rows.setdefault(first, row)
                    values = values if first else [value + 1 for value in values]
            file = f"{given.name}/{row.group.member}" if row.group.member else given.name
            origin = row.group.part, not given.named, row.label
            yield Entry(
                file, row.line, values, problem, *origin, was_from_zero=not (first or problem)
            )
        self.is_answered |= notes.says_none and options.select is None
        if len(first_rows) == 2:
            both = f"counts from 0 and line {first_rows[1].line} from 1"
            notes.tell(first_rows[0].raw_list, f"{both}. Each row is read its own way")

    def _is_selected(self, found: RawList) -> bool:
        if found.name and len(found.items) > 1 and len(self._names) < _NAMES_KEPT:
            self._names[found.name] = None
        return self._options.selects(found.name)

    def _messages(self) -> list[str]:
        messages = list(self._notes.readings.values())
        if self._options.select is None and (losses := self._notes.losses()):
            messages.insert(0, f"some input is not in the result: {'; '.join(losses)}")
        return [f"{self._given.name}: {message}." for message in messages]

    def _why_none(self, reason: str = "") -> str:
        notes, select, losses = self._notes, self._options.select, self._notes.losses()
        if select is not None and not reason:
            known = f": there are {listed(list(map(repr, self._names)))}" if self._names else ""
            reason = f"no variable, key, column or sheet {select!r} holds numbers{known}"
        if not reason and notes.closest and ("nearly" in notes.closest or not losses):
            reason = f"it holds no arrays, {notes.closest}"
        if reason or losses:
            return "; ".join([reason or "no array was read", *losses])
        advice = ": write one on each line, such as 1 2 4 3" if self._given.named else ""
        return f"it holds no arrays{advice}"
