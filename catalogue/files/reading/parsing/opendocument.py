"""The cells of an OpenDocument spreadsheet.

Calamine is not used here. It would read error cells as empty, and one distant cell would make it
hold a huge rectangle in memory.
"""

from collections.abc import Iterator
from typing import TypeAlias
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from catalogue.errors import InputError
from catalogue.files.reading.opening.containers import unpacking
from catalogue.limits import MAX_SHEET_CELLS

# The name of a sheet, the number of a row, and the row's cells.
SheetRow: TypeAlias = tuple[str, int, list[object]]

NO_VALUE = "#formula with no stored value"

_TABLE, _OFFICE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text")
)
_SPACES = {f"{_TEXT}{name}" for name in ("s", "tab", "line-break")}


def sheet_rows(archive: ZipFile) -> Iterator[SheetRow]:
    """Yield the rows of content.xml. A run of empty rows gives a single one."""
    name, line, cells_left = "", 1, MAX_SHEET_CELLS
    with unpacking("workbook"), archive.open("content.xml") as content:
        for event, element in iterparse(content, ("start", "end")):
            if event == "start" and element.tag == f"{_TABLE}table":
                name, line = element.get(f"{_TABLE}name", ""), 1
            elif event == "end" and element.tag == f"{_TABLE}table-row":
                cells, times = _cells(element, cells_left), _repeats(element, "rows")
                cells_left = _within_limit(cells_left - len(cells) * times)
                yield from ((name, line + more, cells) for more in range(times if cells else 1))
                line += times
                element.clear()


def _cells(row: Element, cells_left: int) -> list[object]:
    cells: list[object] = []
    blanks = 0
    for cell in row:
        value, times = _value(cell), _repeats(cell, "columns")
        if value == "":
            blanks += times
        else:
            _within_limit(cells_left - len(cells) - blanks - times)
            cells += [""] * blanks + [value] * times
            blanks = 0
    return [*cells, ""] if cells and blanks else cells


def _value(cell: Element) -> object:
    if (number := cell.get(f"{_OFFICE}value")) is not None:
        if (text := "".join(cell.itertext()).strip()).startswith(("#", "Err:")):
            return text  # older programs store an error as the number 0
        return float(number)
    for space in (element for element in cell.iter() if element.tag in _SPACES):
        space.text = " "
    text = " ".join("".join(paragraph.itertext()) for paragraph in cell.iterfind(f"{_TEXT}p"))
    if cell.get(f"{_TABLE}formula") and not (text or cell.get(f"{_OFFICE}value-type") == "string"):
        return NO_VALUE
    return text or cell.get(f"{_OFFICE}string-value", "")


def _repeats(element: Element, kind: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{kind}-repeated", 1)))


def _within_limit(cells_left: int) -> int:
    if cells_left < 0:
        raise InputError(f"it is past the limit of {MAX_SHEET_CELLS:,} cells: use CSV")
    return cells_left
