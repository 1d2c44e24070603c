"""Standard output: results as a table, JSON or CSV."""

import io
import re
import sys
import textwrap
from collections.abc import Callable, Collection, Iterable, Sequence
from decimal import Decimal
from enum import StrEnum
from itertools import chain, islice
from typing import Any, TextIO

from rich.cells import cell_len
from rich.console import Console, detect_legacy_windows
from rich.table import Table
from rich.text import Text

from catalogue.cli.terminal import TERMINAL, printable
from catalogue.files.writing.tabular import Record, as_cell, to_json, write_csv, write_json

_FIRST_PAGE = 200
_NARROWEST_FOLD = 16


class Format(StrEnum):
    TABLE = "table"
    JSON = "json"
    CSV = "csv"


def width() -> int:
    """The terminal's width; 80 in a pipe, unless COLUMNS says otherwise."""
    return _console().width


def _console(**options: Any) -> Console:
    """It lays text out for `print`.

    Rich takes a pipe on Windows for the old console, which loses a column and has no styles.
    """
    styles: Any = None if detect_legacy_windows() else "auto"
    return Console(legacy_windows=False, color_system=styles, highlight=False, **options)


def emit(
    style: Format,
    columns: Sequence[str],
    records: Iterable[Any],
    as_table: Callable[[Iterable[Any]], object] | None = None,
) -> int:
    """Print dataclasses or mappings; returns how many. `as_table` draws them for people."""
    count = 0
    remaining = iter(records)
    first = list(islice(remaining, 1))  # any error comes before the first byte of output
    TERMINAL.end_progress()

    def counted() -> Iterable[Any]:
        nonlocal count
        for record in chain(first, remaining):
            count += 1
            yield record

    whole = (record if isinstance(record, dict) else vars(record) for record in counted())
    rows = ({column: record[column] for column in columns} for record in whole)
    if style == Format.JSON:
        write_json(sys.stdout, rows)
    elif style == Format.CSV:
        write_csv(csv_output(), columns, rows)
    elif as_table is None:
        table(columns, (list(row.values()) for row in rows))
    elif first:
        as_table(counted())
    return count


class _SpelledOut(io.StringIO):
    def write(self, text: str) -> int:
        return sys.stdout.write(printable(text))


def csv_output() -> TextIO:
    """Standard output. CSV has no escapes, so on a terminal control characters are spelled out."""
    return _SpelledOut() if sys.stdout.isatty() else sys.stdout


def emit_object(record: Record) -> None:
    """Print one JSON object."""
    TERMINAL.end_progress()
    print(to_json(record))


def table(
    headers: Sequence[str], rows: Iterable[Sequence[Any]], fold: Collection[str] = ()
) -> None:
    """A table that never cuts a value: columns wrap at spaces, or at commas if named in `fold`.

    Rich lays out the first page. Any more rows follow in the same widths, a hundred times faster.
    """
    remaining = iter(rows)
    page = list(islice(remaining, _FIRST_PAGE))
    cells = [[printable(as_cell(value)) for value in row] for row in page]
    texts = [[printable(header), *(row[i] for row in cells)] for i, header in enumerate(headers)]
    widths = [max(1, *map(cell_len, "\n".join(column).split("\n"))) for column in texts]
    for index in sorted(range(len(headers)), key=lambda index: -widths[index]):
        excess = sum(widths) + 2 * (len(widths) - 1) - width()
        words = [] if headers[index] in fold else " ".join(texts[index]).split()
        narrowest = max([min(widths[index], _NARROWEST_FOLD), *map(cell_len, words)])
        widths[index] = max(narrowest, widths[index] - max(0, excess))
    right = [any(_is_number(row[index]) for row in page) for index in range(len(headers))]
    drawn = Table(box=None, padding=(0, 2, 0, 0))
    for column, size, is_number in zip(texts, widths, right, strict=True):
        justify: Any = "right" if is_number else "left"
        drawn.add_column(Text(column[0]), width=size, justify=justify, overflow="fold")
    drawn.add_row(*(Text("-" * size, "dim") for size in widths))
    for row in cells:
        for index, header in enumerate(headers):
            if header in fold and len(row[index]) > widths[index]:
                row[index] = "\n".join(
                    re.findall(rf".{{1,{widths[index] - 1}}}(?:,|.?$)|.+", row[index])
                )
        drawn.add_row(*map(Text, row))
    console = _console(width=sum(widths) + 2 * len(widths), height=25)
    with console.capture() as captured:
        console.print(drawn)
    for line in captured.get().splitlines():
        print(line.rstrip())
    pads = [str.rjust if is_number else str.ljust for is_number in right]
    for later in remaining:
        spaced = zip(pads, map(as_cell, later), widths, strict=True)
        print(printable("  ".join(pad(cell, size) for pad, cell, size in spaced).rstrip()))


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float | Decimal) and not isinstance(value, bool)


def facts(pairs: Iterable[tuple[str, Any]]) -> None:
    """Names and values, one under the other. A value of None is left out."""
    shown = [(name, printable(as_cell(value))) for name, value in pairs if value is not None]
    indent = max(len(name) for name, _ in shown) + 2
    for name, value in shown:
        paragraph(value, name.ljust(indent), " " * indent)


def paragraph(text: str, first_indent: str = "", indent: str = "") -> None:
    """Text wrapped at spaces."""
    wrapper = textwrap.TextWrapper(width(), first_indent, indent, break_on_hyphens=False)
    wrapper.break_long_words = False
    print(wrapper.fill(text) or first_indent.rstrip())
