"""Rows from Excel and OpenDocument workbooks. Each sheet is read as the CSV that it would save."""

import io
import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import IO, Any

from catalogue.errors import InputError
from catalogue.files.reading.listing.text.lines import TextRows
from catalogue.files.reading.opening.containers import UNPACKING_ERRORS
from catalogue.files.reading.options import Options
from catalogue.files.reading.rows import Row
from catalogue.limits import MAX_SHEET_CELLS, MAX_WORKBOOK_BYTES

OLD_OFFICE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_IS_ERROR = b' t="e"'
_CELL = re.compile(rb"""c r=["']([A-Z]{1,3})([0-9]{1,9})["']""")


class NoWorkbook(InputError):
    """An office document of another kind, or one that cannot be opened."""


def workbook_rows(
    stream: IO[bytes], options: Options, skipped: Callable[[str], None]
) -> Iterator[Row]:
    """The rows of every sheet, or of the one that is selected."""
    try:
        _check_size(stream)
        stream = _with_errors_as_text(stream)
    except InputError:
        raise
    except UNPACKING_ERRORS:
        raise NoWorkbook("the workbook is damaged") from None
    for name, first, cells in _sheets(stream):
        is_selected = options.selects(name)
        part = f"sheet {name!r}"
        own = replace(options, select=None) if is_selected else options
        text = TextRows(lambda _, part=part: skipped(part), own, part)  # type: ignore[misc]
        lines = (";".join(map(_as_text, row)) for row in cells)
        for row in text.read(enumerate(lines, first)):
            yield row._replace(name=name) if options.select and row.name != options.select else row


def _sheets(stream: IO[bytes]) -> Iterator[tuple[str, int, list[list[Any]]]]:
    """Each sheet's name, the number of its first row, and its cells."""
    from python_calamine import CalamineWorkbook

    try:
        stream.seek(0)
        book = CalamineWorkbook.from_filelike(stream)
        for name in book.sheet_names:
            sheet = book.get_sheet_by_name(name)
            yield name, (sheet.start or (0, 0))[0] + 1, sheet.to_python()
    except (KeyboardInterrupt, GeneratorExit):
        raise
    except BaseException as error:  # a panic in Rust is no Exception
        cause = (
            "has a password" if "password" in repr(error).lower() else "is damaged, or no workbook"
        )
        raise NoWorkbook(f"this office document {cause}: save its arrays as .xlsx or CSV") from None


def _as_text(cell: Any) -> str:
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return f"{cell:.15g}"
    text = " ".join(str(cell).replace('"', " ").split())
    return f'"{text}"' if text else ""


def _check_size(stream: IO[bytes]) -> None:
    """A sheet is held in memory as the whole rectangle that its cells span."""
    size = stream.seek(0, 2)
    if zipfile.is_zipfile(stream):
        with zipfile.ZipFile(stream) as archive:
            size = sum(member.file_size for member in archive.infolist())
            for name in archive.namelist() if size <= MAX_WORKBOOK_BYTES else ():
                if (
                    name.startswith("xl/worksheets/")
                    and _span(archive.read(name)) > MAX_SHEET_CELLS
                ):
                    raise InputError(
                        f"a sheet is past the limit of {MAX_SHEET_CELLS:,} cells: use CSV"
                    )
    if size > MAX_WORKBOOK_BYTES:
        raise InputError(
            f"unpacked, it is past the limit of {MAX_WORKBOOK_BYTES >> 20} MiB: use CSV"
        )


def _with_errors_as_text(stream: IO[bytes]) -> IO[bytes]:
    """Calamine gives a cell like #N/A as an empty one, which at a row's end would go unseen."""
    if not zipfile.is_zipfile(stream):
        return stream
    with zipfile.ZipFile(stream) as archive:
        sheets = [name for name in archive.namelist() if name.startswith("xl/worksheets/")]
        if not any(_IS_ERROR in archive.read(name) for name in sheets):
            return stream
        with zipfile.ZipFile(copy := io.BytesIO(), "w") as changed:
            for name in archive.namelist():
                changed.writestr(name, archive.read(name).replace(_IS_ERROR, b' t="str"'))
    return copy


def _span(sheet: bytes) -> int:
    height, last = 0, (0, b"")
    for cell in _CELL.finditer(sheet):
        height, last = max(height, int(cell[2])), max(last, (len(cell[1]), cell[1]))
    width = 0
    for letter in last[1]:
        width = 26 * width + letter - ord("A") + 1
    return height * width
