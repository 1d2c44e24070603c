"""Formatting numbers, lists and commands for messages."""

import re
import shlex
import sys
from collections.abc import Sequence


def counted(count: int, noun: str) -> str:
    """A count with its noun.

    >>> counted(1, "class"), counted(1200, "class")
    ('1 class', '1,200 classes')
    """
    if count == 1:
        return f"1 {noun}"
    return f"{count:,} {noun}{'es' if noun.endswith('s') else 's'}"


def listed(items: Sequence[object], most: int = 8) -> str:
    """The first few items, joined as in a sentence.

    >>> listed([1, 2, 3]), listed(range(9), most=2)
    ('1, 2 and 3', '0, 1 and 7 more')
    """
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        words.append(f"{len(items) - most:,} more")
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def with_full_stop(message: str) -> str:
    """End a message with a full stop, unless it is empty or has ended already.

    >>> with_full_stop("the file is cut short"), with_full_stop("is a cell empty?")
    ('the file is cut short.', 'is a cell empty?')
    """
    return message if not message or message.endswith((".", "?")) else f"{message}."


def problem_in_words(problem: str) -> str:
    """Turn the problem of a row into a sentence. Some problems only say what the row is not.

    >>> problem_in_words("not a permutation: 3 is missing")
    'this is not a permutation: 3 is missing.'
    """
    return with_full_stop(f"this is {problem}" if problem.startswith("not ") else problem)


def place_in_file(part: str | None, line: int) -> str:
    """Name a line of a file, or a row of the sheet or variable that `part` names.

    >>> place_in_file(None, 3), place_in_file("sheet 'A'", 3)
    ('line 3', "sheet 'A', row 3")
    """
    return f"{part}, row {line}" if part else f"line {line}"


def byte_size(size: float) -> str:
    """A size in decimal units.

    >>> byte_size(118_400_000)
    '118 MB'
    """
    for unit in ("bytes", "kB", "MB", "GB"):
        if size < 999.5:
            return f"{size:.3g} {unit}"
        size /= 1000
    return f"{size:,.1f} TB"


def duration(seconds: float) -> str:
    """Format a time with two significant digits, in a unit that suits its size.

    >>> duration(0.3), duration(150), duration(4e12)
    ('0.3 seconds', '2.5 minutes', '130,000 years')
    """
    for unit, size, most in (
        ("second", 1, 90),
        ("minute", 60, 90),
        ("hour", 3600, 48),
        ("day", 86_400, 400),
    ):
        if seconds / size < most:
            return f"{float(f'{max(0.1, seconds / size):.2g}'):g} {unit}s"
    return f"{float(f'{seconds / 31_557_600:.2g}'):,.10g} years"


def shell_word(text: str) -> str:
    """Quote one argument of a command, if this system's shell needs that.

    cmd.exe knows only double quotes. Inside them, each quote is doubled, and so is each backslash
    that comes before a quote.
    """
    if sys.platform != "win32":
        return shlex.quote(text)
    if re.fullmatch(r"[\w+=:./-]+", text):
        return text
    inside = re.sub(r'(\\+)(?="|\Z)', r"\1\1", text).replace('"', '""')
    return f'"{inside}"'
