"""The one reader of arrays, for files and for what is typed. docs/files.md states its rules."""

import io
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import PurePath
from typing import NamedTuple

import numpy as np

from catalogue.errors import InputError
from catalogue.files.reading.decoding import as_text, encoding_of, lines_of
from catalogue.files.reading.inputs import Input, opened
from catalogue.files.reading.json_arrays import NotJSON, json_rows, names_its_arrays
from catalogue.files.reading.layouts import assembled
from catalogue.files.reading.numpy_files import matrix_rows, npy_matrix
from catalogue.files.reading.rows import Row, is_permutation
from catalogue.files.reading.text import TextRows
from catalogue.files.writing import matlab
from catalogue.maths.arrays.definitions import Ints, permutation_fault
from catalogue.reporting import Reporter
from catalogue.wording import listed

_DOCUMENT = re.compile(r"(read_?me|licen[cs]e|copying)\b.*|.*\.(md|html?|pdf|docx?)", re.IGNORECASE)


class Entry(NamedTuple):
    """A permutation counted from 1, or else a `problem` and whatever numbers could be read."""

    file: str | None
    line: int
    values: list[int]
    problem: str | None

    @property
    def where(self) -> str:
        return f"{self.file}, line {self.line}" if self.file else "the array"

    @property
    def permutation(self) -> Ints:
        return np.array(self.values)


def read_files(paths: Iterable[str | os.PathLike[str]], reporter: Reporter) -> Iterator[Entry]:
    """Every array and every bad row in the files, folders and zip files."""
    for path in paths:
        reading = None
        for given in opened(path):
            reading = _Reading(given, reporter)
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


def read_typed(text: str, reporter: Reporter) -> list[Entry]:
    """The arrays in a command's argument. Up to ten digits may run together, as in 3140652."""
    if re.fullmatch(r"[0-9]{2,10}", text.strip()):
        text = " ".join(text.strip())
    given = Input("the argument", io.BytesIO(text.encode("utf-8", "replace")), True)
    try:
        return [entry._replace(file=None) for entry in _Reading(given, reporter).entries()]
    except InputError as error:
        raise InputError(f"cannot read {text[:60]!r}: {error}") from None


class _Reading:
    """One file on its way to entries, and what must be said about it afterwards."""

    def __init__(self, given: Input, reporter: Reporter) -> None:
        self._given, self._reporter = given, reporter
        self._skipped: list[int] = []
        self._skipped_count = 0
        self._may_be_empty = False

    def entries(self) -> Iterator[Entry]:
        name, first_lines = self._given.name, dict[int, int]()
        is_empty = True
        for row in assembled(self._rows()):
            is_empty = False
            yield (entry := _entry(name, row))
            if not entry.problem:
                first_lines.setdefault(min(row.values), row.line)
        if self._skipped:
            more = self._skipped_count - len(self._skipped)
            lines = listed([*self._skipped, *([f"{more:,} more"] if more else [])])
            noun = "line" if self._skipped_count == 1 else "lines"
            self._reporter.warn(f"{name}: numbers on {noun} {lines} were read as text, not arrays.")
        if len(first_lines) == 2:
            self._reporter.warn(
                f"{name}: line {first_lines[0]} counts from 0 and line {first_lines[1]} from 1. "
                "Each row is read its own way."
            )
        if is_empty and not self._may_be_empty:
            self._pass_over("it holds no arrays: write one a line, such as 1 2 4 3")

    def _pass_over(self, reason: str) -> None:
        if self._given.named:
            raise InputError(reason)
        self._may_be_empty = True
        self._reporter.warn(f"Skipped {self._given.name}: {reason}.")

    def _skip(self, line: int) -> None:
        if line not in self._skipped:
            self._skipped_count += 1
            self._skipped += [line][: len(self._skipped) < 5]

    def _rows(self) -> Iterator[Row]:
        name, stream = self._given.name, self._given.stream
        head = stream.read(4096)
        stream.seek(0)
        if not self._given.named and _DOCUMENT.fullmatch(PurePath(name).name):
            self._pass_over("by its name it is a document; name it to have it read")
        elif head.startswith(b"\x93NUMPY"):
            yield from matrix_rows(npy_matrix(stream))
        elif re.match(rb"MATLAB \d\.\d MAT-file", head):
            for matrix in matlab.read_matrices(stream):
                if isinstance(matrix, str):
                    self._reporter.warn(f"{name}: skipped {matrix!r}, which is no real matrix.")
                else:
                    yield from matrix_rows(matrix)
        elif encoding := encoding_of(head):
            yield from self._text_rows(encoding, head.decode(encoding, "ignore").lstrip())
        else:
            self._pass_over("it is not text, .npy, .mat or zip; save a spreadsheet as CSV")

    def _text_rows(self, encoding: str, start: str) -> Iterator[Row]:
        stream = self._given.stream
        must_be_json = re.match(r'[\[\s]*\{\s*"[^"]*"\s*:', start)
        if must_be_json or start.startswith("["):
            try:
                with as_text(stream, encoding) as text:
                    named = names_its_arrays(text)
            except NotJSON:
                if must_be_json:
                    raise
            else:
                with as_text(stream, encoding) as text:
                    yield from json_rows(text, named, self._skip)
                return
        rows = TextRows(self._skip)
        with as_text(stream, encoding) as text:
            yield from rows.read(lines_of(text))
        self._may_be_empty = rows.says_none


def _entry(file: str, row: Row) -> Entry:
    values, first = list(row.values), int(0 not in row.values)
    if row.problem:
        return Entry(file, row.line, values, row.problem)
    fault = permutation_fault(values, first)
    if fault is None:
        return Entry(file, row.line, values if first else [value + 1 for value in values], None)
    if len(values) > 3 and is_permutation(values[1:]):
        fault += ". If the first number is a name or an order, put a colon after it or add a header"
    return Entry(file, row.line, values, f"not a permutation: {fault}")
