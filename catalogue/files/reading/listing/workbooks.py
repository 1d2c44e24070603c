"""Excel and OpenDocument workbooks. Each sheet is read as the CSV that it would save."""

import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from operator import itemgetter
from typing import IO
from xml.etree.ElementTree import ParseError

from catalogue.errors import InputError
from catalogue.files.reading.listing.opendocument import NO_VALUE, SheetRow, sheet_rows
from catalogue.files.reading.listing.text.lines import TextLists
from catalogue.files.reading.lists import Listed, Unreadable
from catalogue.files.reading.notes import FileNotes
from catalogue.files.reading.opening.containers import UNPACKING_ERRORS
from catalogue.files.reading.options import Options
from catalogue.limits import MAX_SHEET_CELLS, MAX_WORKBOOK_BYTES

OLD_OFFICE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"

# A cell of an .xlsx sheet that holds something: its prefix, its attributes and its content.
_CELL = re.compile(rb"<((?:\w+:)?)c(\s[^<>]*+)(?<!/)>(?!</)(.*?)</\1c>", re.DOTALL)
_ADDRESS = re.compile(rb"""\br=["']([A-Z]{1,3})([0-9]{1,9})["']""")
_FORMULA = re.compile(rb"<(?:\w+:)?f\b.*?(?:<(?:\w+:)?v>([^<]+)<.*)?", re.DOTALL)
# The stream that holds an encrypted .xlsx, and the record after the start of an encrypted .xls.
_ENCRYPTED = re.compile(
    re.escape("EncryptedPackage".encode("utf-16-le")) + rb"|\x09\x08\x10\0.{16}(?:\x86\0{3})?/\0",
    re.DOTALL,
)
_REMEDY = "save its arrays as .xlsx or CSV"


def workbook_lists(stream: IO[bytes], options: Options, notes: FileNotes) -> Iterator[Listed]:
    """The lists of every sheet. If `select` names a sheet, they are all called so."""
    hides_errors, rows = _opened(stream)
    for name, sheet in groupby(rows, itemgetter(0)):
        own = replace(options, select=None) if options.selects(name) else options
        lines = ((line, ";".join(map(_as_text, cells))) for _, line, cells in sheet)
        for found in TextLists(notes, own, f"sheet {name!r}").read(lines):
            is_named_by_its_sheet = options.select and found.name != options.select
            yield found._replace(
                name=name if is_named_by_its_sheet else found.name,
                is_full=found.is_full or hides_errors,
            )


def _opened(stream: IO[bytes]) -> tuple[bool, Iterator[SheetRow]]:
    """Whether the format's error cells read as empty, and the rows of all sheets."""
    if not zipfile.is_zipfile(stream):
        _check_size(stream.seek(0, 2))
        stream.seek(0)
        if _ENCRYPTED.search(stream.read()):
            raise Unreadable(f"this office document has a password: remove it, or {_REMEDY}")
        return True, _by_calamine(stream)
    try:
        archive = zipfile.ZipFile(stream)
        _check_size(sum(member.file_size for member in archive.infolist()))
        names = archive.namelist()
        if "content.xml" in names:
            return False, _of_opendocument(archive)
        return "xl/workbook.bin" in names, _by_calamine(_with_hidden_cells_as_text(archive))
    except InputError:
        raise
    except UNPACKING_ERRORS:
        raise Unreadable("the workbook is damaged") from None


def _of_opendocument(archive: zipfile.ZipFile) -> Iterator[SheetRow]:
    try:
        if "META-INF/manifest.xml" in archive.namelist() and b"encryption-data" in archive.read(
            "META-INF/manifest.xml"
        ):
            raise Unreadable(f"this office document has a password: remove it, or {_REMEDY}")
        with archive.open("content.xml") as content:
            yield from sheet_rows(content)
    except InputError:
        raise
    except (*UNPACKING_ERRORS, ParseError, LookupError):
        raise Unreadable("the workbook is damaged") from None


def _by_calamine(stream: IO[bytes]) -> Iterator[SheetRow]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    try:
        stream.seek(0)
        book = CalamineWorkbook.from_filelike(stream)
        for name in [
            sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet
        ]:
            sheet = book.get_sheet_by_name(name)
            for line, cells in enumerate(sheet.to_python(), (sheet.start or (0, 0))[0] + 1):
                yield name, line, list(cells) if cells.count("") < len(cells) else []
    except (KeyboardInterrupt, GeneratorExit):
        raise
    except BaseException as error:  # a panic in Rust is no Exception
        has_password = "password" in repr(error).lower()
        cause = "has a password" if has_password else "is damaged, or no workbook"
        raise Unreadable(f"this office document {cause}: {_REMEDY}") from None


def _as_text(cell: object) -> str:
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return f"{cell:.15g}"
    text = " ".join(str(cell).replace('"', " ").replace("\\", "/").split())
    return f'"{text}"' if text else ""


def _check_size(size: int) -> None:
    if size > MAX_WORKBOOK_BYTES:
        limit = f"{MAX_WORKBOOK_BYTES >> 20} MiB"
        raise InputError(f"unpacked, it is past the limit of {limit}: use CSV")


def _with_hidden_cells_as_text(archive: zipfile.ZipFile) -> IO[bytes]:
    """Calamine gives an error like #N/A, or a formula with no value, as an empty cell."""
    names = archive.namelist()
    # A program that cannot calculate stores a 0, and asks for a calculation on loading.
    is_stale = "xl/workbook.xml" in names and b'fullCalcOnLoad="1"' in archive.read(
        "xl/workbook.xml"
    )
    with zipfile.ZipFile(copy := io.BytesIO(), "w") as changed:
        for name in dict.fromkeys(names):
            data = archive.read(name)
            if name.startswith("xl/worksheets/") and name.endswith(".xml"):
                _check_span(data)
                if b"f>" in data or b"<f " in data:
                    data = _CELL.sub(lambda cell: _shown(cell, is_stale), data)
                data = data.replace(b' t="e"', b' t="str"')
            changed.writestr(name, data)
    return copy


def _shown(cell: re.Match[bytes], is_stale: bool) -> bytes:
    prefix, attributes, content = cell.groups()
    formula, address = _FORMULA.fullmatch(content.strip()), _ADDRESS.search(attributes)
    is_empty_text = b't="str"' in attributes and b"v" in content.rpartition(b"f>")[2]
    if formula is None or not (
        (formula[1] == b"0" and is_stale) or not (formula[1] or is_empty_text)
    ):
        return cell[0]
    where, value = address[0] if address else b"", NO_VALUE.encode()
    return b'<%sc %s t="str"><%sv>%s</%sv></%sc>' % (prefix, where, prefix, value, prefix, prefix)


def _check_span(sheet: bytes) -> None:
    """A sheet is held in memory as the whole rectangle that its filled cells span."""
    rows, columns = set(), set()
    for cell in _CELL.finditer(sheet):
        if address := _ADDRESS.search(cell[2]):
            columns.add(address[1])
            rows.add(int(address[2]))
    numbers = [
        sum((letter - 64) * 26**at for at, letter in enumerate(name[::-1])) for name in columns
    ]
    if rows and (max(rows) - min(rows) + 1) * (max(numbers) - min(numbers) + 1) > MAX_SHEET_CELLS:
        raise InputError(f"a sheet is past the limit of {MAX_SHEET_CELLS:,} cells: use CSV")
