"""Telling a file's format by its content, and getting its rows."""

import re
from collections.abc import Callable, Iterator
from pathlib import PurePath

from catalogue.errors import InputError
from catalogue.files.reading.listing import workspaces
from catalogue.files.reading.listing.json_values import JSONRows, NotJSON, names_its_arrays
from catalogue.files.reading.listing.matrices import matrix_rows, npy_blocks
from catalogue.files.reading.listing.text.lines import TextRows
from catalogue.files.reading.listing.workbooks import OLD_OFFICE, NoWorkbook, workbook_rows
from catalogue.files.reading.opening.containers import Input
from catalogue.files.reading.opening.encodings import as_text, encoding_of, lines_of
from catalogue.files.reading.options import Options
from catalogue.files.reading.rows import Group, Row, Setting

_DOCUMENT = re.compile(r"(read_?me|licen[cs]e|copying)\b.*|.*\.(md|html?|pdf|docx?)", re.IGNORECASE)
_NOT_READ = {
    rb"%PDF-": "it is a PDF file: copy the arrays into a text file",
    rb"\x89PNG|\xff\xd8\xff|GIF8": "it is a picture, not text",
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd": "it is 7-Zip, RAR or Zstandard: unpack it",
    rb"PAR1\x15|ARROW1": "it is a Parquet or Arrow file: save it as CSV",
    rb"SQLite format 3": "it is a database: use `catalogue export`, or save a table as CSV",
    rb"\x80[\x02-\x05]": "it is a pickle, which is never loaded: save the arrays with numpy.save",
}


class Unreadable(InputError):
    """The file is of a kind that is not read, which is an error only if the user named it."""


class FileRows:
    """The rows of one file. `skipped` hears of each line or variable that is passed over."""

    def __init__(
        self, given: Input, options: Options, skipped: Callable[[str | int], None]
    ) -> None:
        self.says_none = False
        self._given, self._options, self._skipped = given, options, skipped

    def read(self) -> Iterator[Row]:
        given, stream = self._given, self._given.stream
        head = stream.read(4096)
        stream.seek(0)
        if not given.named and _DOCUMENT.fullmatch(PurePath(given.name).name):
            raise Unreadable("by its name it is a document; name it to have it read")
        if given.bundle == "npz":
            return workspaces.npz_rows(given, self._skip_variable)
        if given.bundle == "office" or head.startswith(OLD_OFFICE):
            return self._workbook_rows()
        if head.startswith(b"\x93NUMPY"):
            return matrix_rows(npy_blocks(stream), Group(Setting.DECLARED), None)
        is_matlab = re.match(rb"MATLAB \d\.\d MAT-file", head) is not None
        if head.startswith(workspaces.HDF5, 512 if is_matlab else 0):
            return workspaces.hdf5_rows(stream, is_matlab, self._skip_variable)
        if is_matlab or workspaces.is_mat_4(head):
            return workspaces.mat_rows(stream, not is_matlab, self._skip_variable)
        if encoding := encoding_of(head):
            return self._text_rows(encoding, head.decode(encoding, "ignore").lstrip())
        reasons = (reason for mark, reason in _NOT_READ.items() if re.match(mark, head))
        raise Unreadable(next(reasons, "it is not text, nor a format that docs/files.md lists"))

    def _skip_variable(self, name: str) -> None:
        self._skipped(f"variable {name!r}")

    def _workbook_rows(self) -> Iterator[Row]:
        try:
            yield from workbook_rows(self._given.stream, self._options, self._skipped)
        except NoWorkbook as reason:
            raise Unreadable(str(reason)) from None

    def _text_rows(self, encoding: str, start: str) -> Iterator[Row]:
        stream = self._given.stream
        must_be_json = re.match(r'[\[\s]*\{\s*"[^"]*"\s*:', start)
        # R prints [1] 7 5 2, which would pass for JSON Lines.
        is_from_r = re.match(r'(\[\[1\]\]\s*)?\[[0-9]+\] +[-0-9"]', start)
        if must_be_json or (start.startswith("[") and not is_from_r):
            try:
                with as_text(stream, encoding) as text:
                    named = names_its_arrays(text)
            except NotJSON:
                if must_be_json:
                    raise
            else:
                with as_text(stream, encoding) as text:
                    yield from JSONRows(named, self._options, self._skipped).read(text)
                return
        rows = TextRows(self._skipped, self._options)
        with as_text(stream, encoding) as text:
            yield from rows.read(enumerate(lines_of(text), 1))
        self.says_none = rows.says_none
