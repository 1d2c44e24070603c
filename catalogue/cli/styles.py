"""The colours, each with one meaning, and the test of whether a stream can show them.

Colour never carries information alone, so plain text loses nothing.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from rich.console import Console
from rich.text import Text

GOOD = "green"  # a verdict proven among all Costas arrays, or a value at its lower bound
LARGEST_HOP = "bold magenta"
WARM, HOT = "black on yellow", "bright_white on red"  # the higher values of a matrix
WARNING, FAILURE = "yellow", "bold red"
FAINT = "dim"

GREEN_VALUES = "Green marks a value at its lower bound."
GREEN_VERDICTS = "Green marks a value at its lower bound, or a proof among all Costas arrays."

# For each regular expression, the style of the text that it matches.
Marks = Mapping[str, str]


class Styled(NamedTuple):
    """A value of a table, with its style."""

    value: Any
    style: str


def as_styled(value: Any) -> Styled:
    return value if isinstance(value, Styled) else Styled(value, "")


def good_if(condition: bool, value: Any) -> Styled:
    return Styled(value, GOOD if condition else "")


def can_draw(console: Console) -> bool:
    """Whether the console gets colours and line drawing.

    Pipes, NO_COLOR and old consoles do not.
    """
    is_plain = console.no_color or console.is_dumb_terminal or console.legacy_windows
    return console.is_terminal and not is_plain and console.encoding.startswith("utf")


def marked(text: str, marks: Marks) -> Text:
    found = Text(text)
    for pattern, style in marks.items():
        found.highlight_regex(pattern, style)
    return found
