"""Rows from JSON of any shape and length, or from JSON Lines."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, TextIO

import ijson

from catalogue.errors import InputError
from catalogue.files.reading.cells import cell_value, longest_run, rows_in
from catalogue.files.reading.headers import ARRAY_KEYS
from catalogue.files.reading.rows import Row, check_length, row_of
from catalogue.limits import MAX_LINE_CHARACTERS, MAX_ORDER

_DEEPEST = 100


class NotJSON(InputError):
    """The text does not parse as JSON."""


def _events(text: TextIO) -> Iterator[tuple[int, str, Any]]:
    """The parser's events, each with its line."""
    events = ijson.sendable_list()
    parser = ijson.basic_parse_coro(events, multiple_values=True, use_float=True)
    line, silent = 1, 0
    try:
        while chunk := text.readline(2**16):
            parser.send(chunk.encode("utf-8", "replace"))
            silent = 0 if events else silent + len(chunk)
            if silent > MAX_LINE_CHARACTERS:
                raise InputError(f"line {line} holds a value past the limit of a line's length")
            for event, value in events:
                yield line, event, value
            del events[:]
            line += chunk.endswith("\n")
        parser.close()
    except (ijson.JSONError, UnicodeError, OverflowError):
        raise NotJSON(f"line {line} is not valid JSON, or the file is cut short") from None
    finally:
        with suppress(ijson.JSONError):
            parser.close()


def names_its_arrays(text: TextIO) -> bool:
    """Whether some key is `permutation` or the like. Raises NotJSON at the first flaw before it."""
    return any(
        event == "map_key" and value.lower() in ARRAY_KEYS for _, event, value in _events(text)
    )


def json_rows(text: TextIO, named: bool, skipped: Callable[[int], None]) -> Iterator[Row]:
    """Each innermost list of numbers; if `named`, only those under a key such as `permutation`."""
    wanted = [not named]  # for each open container, whether its current value may hold arrays
    cells: list[Any] | None = None
    start = 0
    for line, event, value in _events(text):
        if event in ("start_array", "start_map"):
            if cells and sum(isinstance(cell, float) for cell in cells) > 1:
                skipped(start)
            if len(wanted) > _DEEPEST:
                raise InputError(f"line {line} is nested more than {_DEEPEST} deep")
            wanted.append(wanted[-1])
            cells, start = [] if event == "start_array" else None, line
        elif event in ("end_array", "end_map"):
            if cells and wanted[-1]:
                yield from _rows_of_list(start, cells)
            elif cells and sum(isinstance(cell, float) for cell in cells) > 1:
                skipped(start)
            wanted.pop()
            cells = None
        elif event == "map_key":
            wanted[-1] = not named or value.lower() in ARRAY_KEYS
        elif event == "string" and wanted[-1] and longest_run(value) > 1:
            yield from rows_in(line, value.strip("[](){} "))
        elif cells is not None:
            cells.append(float(value) if event == "number" else cell_value(str(value)))
            check_length(start, len(cells) - 2 if wanted[-1] else 0)
            del cells[MAX_ORDER + 3 :]


def _rows_of_list(line: int, cells: list[Any]) -> Iterator[Row]:
    numbers = [cell for cell in cells if isinstance(cell, float)]
    stray = [cell for cell in cells[1:] if isinstance(cell, str)]  # a name may come first
    if numbers and stray:
        yield Row(line, problem=f"{stray[0][:20]!r} stands among the numbers")
    elif numbers:
        yield from (row_of(line, numbers), Row(line))
