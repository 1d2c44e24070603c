"""Records as JSON and CSV, streamed. Every command and `export` write them this way."""

import csv
import json
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import is_dataclass
from decimal import Decimal
from typing import Any, TextIO

Record = Mapping[str, Any]


def _jsonable(value: Any) -> Any:
    if is_dataclass(value):
        return vars(value)
    if isinstance(value, Decimal) and value.is_finite():
        return int(value) if value == int(value) else float(value)
    return bytes(value).hex() if isinstance(value, bytes | memoryview) else str(value)


def to_json(record: Record) -> str:
    """One object on one line. JSON has no infinity, so that becomes text."""
    finite = {
        key: str(value) if isinstance(value, float) and not math.isfinite(value) else value
        for key, value in record.items()
    }
    return json.dumps(finite, default=_jsonable)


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
            return json.dumps(value, default=_jsonable)
        return " ".join(map(str, value))
    if isinstance(value, bool):
        return "true" if value else "false"
    return "" if value is None else value.hex() if isinstance(value, bytes) else str(value)


def _csv_cell(value: Any) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe, which keeps it text."""
    cell, first = as_cell(value), value[0] if isinstance(value, list) and value else value
    is_formula = isinstance(first, str) and cell.startswith(("=", "+", "-", "@", "\t", "\r"))
    return f"'{cell}" if is_formula else cell


def write_csv(out: TextIO, columns: Sequence[str], records: Iterable[Record]) -> int:
    """Write a header and the records; returns how many."""
    writer, count = csv.writer(out, lineterminator="\n"), 0
    writer.writerow(map(_csv_cell, columns))
    for record in records:
        writer.writerow([_csv_cell(record[column]) for column in columns])
        count += 1
    return count
