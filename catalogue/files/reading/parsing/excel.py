"""Reading an Excel workbook through calamine, including the cells that it would report as empty."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import IO

from catalogue.errors import InputError
from catalogue.files.reading.lists import Faulty
from catalogue.files.reading.parsing.opendocument import NO_VALUE, SheetRow
from catalogue.limits import MAX_SHEET_CELLS

# A cell of an .xlsx sheet that holds something: its prefix, its attributes and its content.
_CELL = re.compile(rb"<((?:\w+:)?)c(\s[^<>]*+)(?<!/)>((?:<(?!/?\1c[\s>])[^<]*+|\s++)++)</\1c>")
_ADDRESS = re.compile(rb"""\br=["']([A-Z]{1,3})([0-9]{1,9})["']""")
_FORMULA = re.compile(rb"[<:]f[> ]")
_VALUE = re.compile(rb"<(?:\w+:)?v\b[^<>]*>([^<]*)")


def sheet_rows(stream: IO[bytes]) -> Iterator[SheetRow]:
    """The rows of each worksheet. A sheet that is a chart has none."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    try:
        stream.seek(0)
        book = CalamineWorkbook.from_filelike(stream)
        for about in book.sheets_metadata:
            if about.typ == SheetTypeEnum.WorkSheet:
                sheet = book.get_sheet_by_name(about.name)
                for line, cells in enumerate(sheet.to_python(), (sheet.start or (0, 0))[0] + 1):
                    yield about.name, line, list(cells) if cells.count("") < len(cells) else []
    except (KeyboardInterrupt, GeneratorExit):
        raise
    except BaseException as error:  # a panic in Rust does not derive from Exception
        has_password = "password" in repr(error).lower()
        cause = "has a password" if has_password else "is damaged, or no workbook"
        raise Faulty(f"this office document {cause}: save its arrays as .xlsx or CSV") from None


def with_hidden_cells_as_text(archive: zipfile.ZipFile) -> IO[bytes]:
    """Rewrite error cells and formulas with no value as text. Calamine would read them as empty."""
    parts = {name: archive.read(name) for name in archive.namelist()}
    # A program that cannot calculate formulas stores 0 for them, and sets this flag.
    is_stale = b'fullCalcOnLoad="1"' in parts.get("xl/workbook.xml", b"")
    with zipfile.ZipFile(copy := io.BytesIO(), "w") as changed:
        while parts:
            name, data = parts.popitem()
            if name.startswith("xl/worksheets/") and name.endswith(".xml"):
                _check_span(data)
                if _FORMULA.search(data):
                    data = _CELL.sub(lambda cell: _shown(cell, is_stale), data)
                data = data.replace(b' t="e"', b' t="str"')
            changed.writestr(name, data)
    return copy


def _shown(cell: re.Match[bytes], is_stale: bool) -> bytes:
    prefix, attributes, content = cell.groups()
    value, address = _VALUE.search(content), _ADDRESS.search(attributes)
    if value and b't="str"' in attributes:  # a text, which may be empty
        return cell[0]
    stored = value[1].strip() if value else b""
    if not _FORMULA.search(content) or (stored and not (is_stale and stored == b"0")):
        return cell[0]
    where, text = address[0] if address else b"", NO_VALUE.encode()
    return b'<%sc %s t="str"><%sv>%s</%sv></%sc>' % (prefix, where, prefix, text, prefix, prefix)


def _check_span(sheet: bytes) -> None:
    """Refuse a sheet that is too large. Calamine holds the whole rectangle of its filled cells."""
    rows, names = set(), set()
    for cell in _CELL.finditer(sheet):
        if address := _ADDRESS.search(cell[2]):
            names.add(address[1][::-1])
            rows.add(int(address[2]))
    columns = {sum((c - ord("@")) * 26**at for at, c in enumerate(name)) for name in names}
    if rows and (max(rows) - min(rows) + 1) * (max(columns) - min(columns) + 1) > MAX_SHEET_CELLS:
        raise InputError(f"a sheet is past the limit of {MAX_SHEET_CELLS:,} cells: use CSV")
