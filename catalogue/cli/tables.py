"""Tables for people, which never cut a value short."""

import re
from collections.abc import Collection, Iterable, Sequence
from decimal import Decimal
from itertools import islice
from typing import Any

from rich import box
from rich.cells import cell_len
from rich.color import ColorSystem
from rich.style import Style
from rich.table import Table
from rich.text import Text

from catalogue.cli.messages import printable
from catalogue.cli.screen import is_drawing, layout_console, print_marked, width
from catalogue.cli.styles import Styled, as_styled
from catalogue.files.writing.tabular import as_cell

FIRST_PAGE = 200
GAP = 2
_NARROWEST_FOLD = 16


def table(
    headers: Sequence[str],
    rows: Iterable[Sequence[Any]],
    fold: Collection[str] = (),
    above: tuple[str, str] | None = None,
) -> None:
    """Print a table. Cells wrap at spaces, or at commas in the columns that `fold` names.

    A value may be `Styled`. `above` is a column's header and a caption, which is printed over the
    table from that column on.

    Rich lays out the first page. Later rows reuse its widths, which is a hundred times faster.
    """
    remaining = iter(rows)
    page = [list(map(as_styled, row)) for row in islice(remaining, FIRST_PAGE)]
    widths = _widths(headers, page, fold)
    is_right = [any(_is_number(row[i].value) for row in page) for i in range(len(headers))]
    if above and above[0] in headers:
        before = widths[: headers.index(above[0])]
        print_marked(" " * (sum(before) + GAP * len(before)) + above[1], {r"\S.*": "bold"})
    _print_first_page(headers, page, widths, is_right, fold)
    _print_later_rows(remaining, widths, is_right, bool(headers) and headers[-1] in fold)


def column_width(header: str, values: Iterable[Any]) -> int:
    """Return the width that a column needs if nothing in it wraps."""
    texts = [printable(header), *(_text(as_styled(value)) for value in values)]
    return max(1, *map(cell_len, "\n".join(texts).split("\n")))


def _text(cell: Styled) -> str:
    return printable(as_cell(cell.value))


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float | Decimal) and not isinstance(value, bool)


def _widths(headers: Sequence[str], page: list[list[Styled]], fold: Collection[str]) -> list[int]:
    """Fit the columns to the screen.

    The widest shrink first, but never below their longest word.
    """
    columns = [[row[index] for row in page] for index in range(len(headers))]
    widths, room = list(map(column_width, headers, columns)), width()
    for index in sorted(range(len(headers)), key=lambda index: -widths[index]):
        excess = sum(widths) + GAP * (len(widths) - 1) - room
        words = " ".join([printable(headers[index]), *map(_text, columns[index])]).split()
        unbroken = [] if headers[index] in fold else words
        narrowest = max([min(widths[index], _NARROWEST_FOLD), *map(cell_len, unbroken)])
        widths[index] = max(narrowest, widths[index] - max(0, excess))
    return widths


def _folded(text: str, size: int) -> str:
    if len(text) <= size:
        return text
    return "\n".join(re.findall(rf".{{1,{size - 1}}}(?:,|.?$)|.+", text))


def _print_first_page(
    headers: Sequence[str],
    page: list[list[Styled]],
    widths: list[int],
    is_right: list[bool],
    fold: Collection[str],
) -> None:
    # Only the words get a style. The padding stays plain, so that `rstrip` can remove it.
    drawn = Table(box=None, padding=(0, GAP, 0, 0), header_style="")
    if has_rule := is_drawing():  # a box takes one space of each gap for itself
        drawn.box, drawn.show_edge, drawn.pad_edge = box.SIMPLE_HEAD, False, False
        drawn.padding = (0, GAP - 1, 0, 0)
    for header, size, right in zip(headers, widths, is_right, strict=True):
        words = Text.assemble((printable(header), "bold"))
        drawn.add_column(words, width=size, justify="right" if right else "left", overflow="fold")
    if not has_rule:
        drawn.add_row(*("-" * size for size in widths))
    for row in page:
        cells = []
        for header, size, cell in zip(headers, widths, row, strict=True):
            text = _folded(_text(cell), size) if header in fold else _text(cell)
            cells.append(Text.assemble((text, cell.style)))
        drawn.add_row(*cells)
    console = layout_console(width=sum(widths) + GAP * len(widths), height=25)
    with console.capture() as captured:
        console.print(drawn)
    for line in captured.get().splitlines():
        print(line.rstrip())


def _print_later_rows(
    rows: Iterable[Sequence[Any]], widths: list[int], is_right: list[bool], folds_last: bool
) -> None:
    pads = [str.rjust if right else str.ljust for right in is_right]
    has_colours, indent = is_drawing(), sum(widths[:-1]) + GAP * len(widths[:-1])
    room_of_the_last = max(width() - indent, _NARROWEST_FOLD)
    for row in rows:
        cells = []
        for value, size, pad in zip(row, widths, pads, strict=True):
            value, style = value if isinstance(value, Styled) else (value, "")
            cells.append(pad(printable(as_cell(value)), size))
            if style and has_colours:
                cells[-1] = Style.parse(style).render(cells[-1], color_system=ColorSystem.STANDARD)
        if folds_last:
            folded = _folded(cells[-1].rstrip(), room_of_the_last)
            cells[-1] = folded.replace("\n", "\n" + " " * indent)
        print((" " * GAP).join(cells).rstrip())
