"""Records as JSON and CSV, streamed. Every command and `export` write them this way."""

import csv
import json
import math
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import is_dataclass
from decimal import Decimal
from itertools import chain, islice
from typing import Any, TextIO

import numpy as np

Record = Mapping[str, Any]

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_PLAIN = {str, int, float}
# Text that shows a value which `str` spells unlike CSV. The last two mark bytes and lists.
_SPELLED_BY_PYTHON = ("None", "True", "False", "'", "[")
_BYTES_PER_BATCH = 2**17


def _jsonable(value: Any) -> Any:
    if is_dataclass(value):
        return vars(value)
    if isinstance(value, Decimal) and value.is_finite():
        return int(value) if value == int(value) else float(value)
    return bytes(value).hex() if isinstance(value, bytes | memoryview) else str(value)


def _finite(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _finite(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_finite, value))
    if is_dataclass(value):
        return _finite(vars(value))
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def to_json(value: Any) -> str:
    """One value on one line. JSON has no infinity and no NaN, so those become text."""
    try:
        return json.dumps(value, default=_jsonable, allow_nan=False)
    except ValueError:
        return json.dumps(_finite(value), default=_jsonable)


def write_json(out: TextIO, records: Iterable[Record]) -> int:
    """Write one list of objects, an object a line; returns how many."""
    count = 0
    for count, record in enumerate(records, 1):
        out.write(f"{'[' if count == 1 else ','}\n{to_json(record)}")
    out.write("\n]\n" if count else "[]\n")
    return count


def as_cell(value: Any) -> str:
    """A value as a table shows it. A list becomes its items with spaces between them."""
    if isinstance(value, list):
        if value and not isinstance(value[0], int | str):
            return to_json(value)
        return " ".join(map(str, value))
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, bytes):
        return value.hex()
    return "" if value is None else str(value)


def _csv_cell(value: Any) -> str:
    """Format a cell. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    cell, first = as_cell(value), value[0] if isinstance(value, list) and value else value
    is_formula = isinstance(first, str) and cell.startswith(_FORMULA_STARTS)
    return f"'{cell}" if is_formula else cell


def write_csv(out: TextIO, columns: Sequence[str], records: Iterable[Record]) -> int:
    """Write a header and the records; returns how many."""
    writer, count = csv.writer(out, lineterminator="\n"), 0
    writer.writerow(map(_csv_cell, columns))
    for record in records:
        writer.writerow([_csv_cell(record[column]) for column in columns])
        count += 1
    return count


def write_csv_rows(out: TextIO, columns: Sequence[str], rows: Iterable[tuple[Any, ...]]) -> None:
    """Write tuples as `write_csv` would, but faster if no cell needs quotes or an apostrophe."""
    writer, remaining, count = csv.writer(out, lineterminator="\n"), iter(rows), 1
    writer.writerow(map(_csv_cell, columns))
    while batch := list(islice(remaining, count)):
        if (text := _plain_lines(batch)) is None:
            writer.writerows(map(_csv_cell, row) for row in batch)
        else:
            out.write(text)
        # Batches grow up to a limit in bytes, so that long rows do not use more memory.
        size = sum(map(sys.getsizeof, batch[-1])) + 1
        count = max(1, min(2 * count, _BYTES_PER_BATCH // size))


def _plain_lines(rows: list[tuple[Any, ...]]) -> str | None:
    """The rows as CSV, formatted in one go; None if a cell needs quotes or an apostrophe."""
    width = len(rows[0])
    line = ",".join(["%s"] * width) + "\n"
    text = "".join(map(line.__mod__, rows))
    # Looking for a single character first is many times faster.
    if any(sign[0] in text and sign in text for sign in _SPELLED_BY_PYTHON):
        rows = [tuple([c if type(c) in _PLAIN else _csv_cell(c) for c in row]) for row in rows]
        text = "".join(map(line.__mod__, rows))
    # A cell starts after each separator. NumPy finds those faster than str's methods.
    codes = np.frombuffer(f"\n{text}".encode("utf-8", "replace"), np.uint8)
    is_separator = (codes[:-1] == ord(",")) | (codes[:-1] == ord("\n"))
    firsts = codes[1:].take(np.flatnonzero(is_separator)).tobytes().decode("latin-1")
    if len(firsts) != width * len(rows) or '"' in text or "\r" in text:
        return None
    if width < 2 and "\n" in firsts:  # an empty line would not be read as a row
        return None
    if any(start in firsts for start in _FORMULA_STARTS):
        # A negative number starts with the same character, so check the types.
        texts = (cell for cell in chain.from_iterable(rows) if isinstance(cell, str))
        return None if any(cell.startswith(_FORMULA_STARTS) for cell in texts) else text
    return text
