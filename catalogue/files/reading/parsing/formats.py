"""Telling a file's format by its content, and getting its lists."""

import re
from collections.abc import Iterator
from pathlib import PurePath
from typing import IO

from catalogue.errors import InputError
from catalogue.files.reading.lists import RawList, Unreadable
from catalogue.files.reading.notes import FileNotes
from catalogue.files.reading.opening.containers import Input
from catalogue.files.reading.opening.encodings import as_text, encoding_of, lines_of
from catalogue.files.reading.options import ReadingOptions
from catalogue.files.reading.parsing import json_values, matlab, matrices, tags, workbooks
from catalogue.files.reading.parsing.text.lines import TextLists

_DOCUMENT = re.compile(r"(read_?me|licen[cs]e|copying)\b.*|.*\.(md|html?|pdf|docx?)", re.IGNORECASE)
_NOT_READ = {
    (b"%PDF-",): "it is a PDF file: copy the arrays into a text file",
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF8"): "it is a picture, not text",
    (b"7z\xbc\xaf", b"Rar!\x1a", b"\x28\xb5\x2f\xfd"): "it is 7-Zip, RAR or Zstandard: unpack it",
    (b"PAR1\x15", b"ARROW1"): "it is a Parquet or Arrow file: save it as CSV",
    (b"SQLite format 3",): "it is a database: use `catalogue export`, or save a table as CSV",
    (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"): (
        "it is a pickle, which is never loaded: save the arrays with numpy.save"
    ),
}


def lists_in(given: Input, options: ReadingOptions, notes: FileNotes) -> Iterator[RawList]:
    """Every list of one file, in its order."""
    if given.damage:
        raise InputError(given.damage)
    stream = given.stream
    head = stream.read(4096)
    is_hdf5 = False  # its signature is at the start, or after a block of 512, 1024, ... bytes
    for offset in (0, *(2**power for power in range(9, stream.seek(0, 2).bit_length()))):
        stream.seek(offset)
        is_hdf5 |= stream.read(8) == b"\x89HDF\r\n\x1a\n"
    stream.seek(0)
    if not given.named and _DOCUMENT.fullmatch(PurePath(given.name).name):
        if encoding := encoding_of(head):
            with as_text(stream, encoding) as text:
                notes.account.look_through(enumerate(lines_of(text), 1))
        raise Unreadable("by its name it is a document; name it to have it read")
    if given.bundle == "npz":
        return matrices.npz_lists(given, notes)
    if given.bundle == "office" or head.startswith(workbooks.OLD_OFFICE):
        return workbooks.workbook_lists(stream, options, notes)
    if head.startswith(b"\x93NUMPY"):
        return matrices.npy_lists(stream)
    is_matlab = head.startswith(b"MATLAB ") and head.startswith(b" MAT-file", len("MATLAB 5.0"))
    if is_hdf5:
        from catalogue.files.reading.parsing.hdf5 import hdf5_lists  # h5py is slow to load

        return hdf5_lists(stream, is_matlab, notes)
    if is_matlab or matlab.is_version_4(head):
        return matlab.mat_lists(stream, not is_matlab, notes)
    if encoding := encoding_of(head):
        return _text_lists(stream, encoding, head, options, notes)
    reasons = (reason for marks, reason in _NOT_READ.items() if head.startswith(marks))
    raise Unreadable(next(reasons, "it is not text, nor a format that docs/files.md lists"))


def _text_lists(
    stream: IO[bytes], encoding: str, head: bytes, options: ReadingOptions, notes: FileNotes
) -> Iterator[RawList]:
    start = head.decode(encoding, "ignore").lstrip()
    with as_text(stream, encoding) as text:
        is_json = json_values.is_json(text, start, notes)
        text.seek(0)
        if is_json:
            yield from json_values.JsonLists(options, notes).read(text)
            return
        lines = notes.account.watched(enumerate(lines_of(text), 1))
        if re.match(r"<[A-Za-z?!]", start):
            lines = tags.lines_between_tags(lines)
        yield from TextLists(notes, options).read(lines)
