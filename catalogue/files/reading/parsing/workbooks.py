"""Excel and OpenDocument workbooks. Each sheet is read as the CSV that it would save."""

import re
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from operator import itemgetter
from typing import IO

from catalogue.errors import InputError
from catalogue.files.reading.lists import Faulty, RawList
from catalogue.files.reading.notes import FileNotes
from catalogue.files.reading.opening.containers import unpacking
from catalogue.files.reading.options import ReadingOptions
from catalogue.files.reading.parsing import excel, opendocument
from catalogue.files.reading.parsing.opendocument import SheetRow
from catalogue.files.reading.parsing.text.lines import TextLists
from catalogue.limits import MAX_WORKBOOK_BYTES

OLD_OFFICE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"

# The stream that holds an encrypted .xlsx, and the record after the start of an encrypted .xls.
_ENCRYPTED = re.compile(
    re.escape("EncryptedPackage".encode("utf-16-le")) + rb"|\x09\x08\x10\0.{16}(?:\x86\0{3})?/\0",
    re.DOTALL,
)
_MANIFEST = "META-INF/manifest.xml"
_HAS_PASSWORD = "this office document has a password: remove it, or save its arrays as CSV"


def workbook_lists(
    stream: IO[bytes], options: ReadingOptions, notes: FileNotes
) -> Iterator[RawList]:
    """Yield the lists of every sheet. If `select` names a sheet, its lists all get that name."""
    hides_errors, rows = _opened(stream)
    for name, sheet in groupby(rows, itemgetter(0)):
        own = replace(options, select=None) if options.selects(name) else options
        lines = ((line, ";".join(map(_as_text, cells))) for _, line, cells in sheet)
        part = f"sheet {name!r}"
        for found in TextLists(notes, own, part).read(notes.account.watched(lines, part)):
            called = name if options.select and found.name != options.select else found.name
            yield found._replace(name=called, is_full=found.is_full or hides_errors)


def _opened(stream: IO[bytes]) -> tuple[bool, Iterator[SheetRow]]:
    """Return whether this format reads error cells as empty, and the rows of all sheets."""
    with unpacking("workbook"):
        archive = zipfile.ZipFile(stream) if zipfile.is_zipfile(stream) else None
    size = sum(part.file_size for part in archive.infolist()) if archive else stream.seek(0, 2)
    if size > MAX_WORKBOOK_BYTES:
        limit = f"{MAX_WORKBOOK_BYTES >> 20} MiB"
        raise InputError(f"unpacked, it is past the limit of {limit}: use CSV")
    if archive is None:
        stream.seek(0)
        if _ENCRYPTED.search(stream.read()):
            raise Faulty(_HAS_PASSWORD)
        return True, excel.sheet_rows(stream)
    with unpacking("workbook"):
        names = archive.namelist()
        if _MANIFEST in names and b"encryption-data" in archive.read(_MANIFEST):
            raise Faulty(_HAS_PASSWORD)
        if "content.xml" in names:
            return False, opendocument.sheet_rows(archive)
        is_binary = "xl/workbook.bin" in names
        return is_binary, excel.sheet_rows(excel.with_hidden_cells_as_text(archive))


def _as_text(cell: object) -> str:
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return f"{cell:.15g}"
    text = " ".join(str(cell).replace('"', " ").replace("\\", "/").split())
    return f'"{text}"' if text else ""
