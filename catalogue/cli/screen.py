"""Paragraphs and lists of facts on standard output, with its width and colours."""

import sys
from collections.abc import Iterable, Mapping
from typing import Any

from rich.console import Console

import catalogue
from catalogue.cli.messages import printable, wrapped
from catalogue.cli.styles import FAINT, GOOD, HOT, LARGEST_HOP, WARM, Marks, can_draw, marked
from catalogue.files.writing.tabular import as_cell


def width() -> int:
    """Return the terminal's width. In a pipe it is 80, unless COLUMNS is set."""
    # Rich keeps the last column free on Windows' old console, and mistakes a pipe for that console.
    return Console(legacy_windows=None if sys.stdout.isatty() else False).width


def is_drawing() -> bool:
    """Whether standard output gets colours, rules and real dots."""
    return can_draw(Console())


def layout_console(**options: Any) -> Console:
    """Return a Rich console that lays text out for `print`."""
    colours: Any = "standard" if is_drawing() else None
    return Console(legacy_windows=False, color_system=colours, highlight=False, **options)


def print_marked(text: str, marks: Marks | None) -> None:
    """Print the text as it is, in colour where that can be shown."""
    if not (marks and is_drawing()):
        print(text)
        return
    console = layout_console()
    with console.capture() as captured:
        console.print(marked(text, marks), soft_wrap=True)
    print(captured.get(), end="")


def legend(words: str) -> None:
    """Say what the colours mean, if there are any."""
    if is_drawing():
        colours = {"Green": GOOD, "yellow": WARM, "red": HOT, "Magenta": LARGEST_HOP}
        marks = {rf"\b{name}\b": f"not dim {style}" for name, style in colours.items()}
        paragraph(words, marks={".+": FAINT, **marks})


def print_claim(claim: "catalogue.Claim", start: str = "") -> None:
    """One sentence of a verdict, in colour if it is proven among all Costas arrays."""
    paragraph(f"{start}{claim}", marks={".+": GOOD} if claim.is_proven_among_all else None)


def facts(pairs: Iterable[tuple[str, Any]], marks: Mapping[str, Marks] | None = None) -> None:
    """Print names and values in two columns, leaving out values that are None.

    `marks` gives the colours of some lines, by the line's name.
    """
    shown = [(name, printable(as_cell(value))) for name, value in pairs if value is not None]
    indent = max(len(name) for name, _ in shown) + 2
    for name, value in shown:
        paragraph(value, name.ljust(indent), " " * indent, (marks or {}).get(name))


def paragraph(
    text: str, first_indent: str = "", indent: str = "", marks: Marks | None = None
) -> None:
    """Print text that is wrapped at spaces."""
    lines = wrapped(text, width(), first_indent, indent) or first_indent.rstrip()
    print_marked(lines, marks)
