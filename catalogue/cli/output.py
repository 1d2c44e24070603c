"""Standard output: results as a table, JSON or CSV."""

import io
import sys
from collections.abc import Callable, Iterable, Sequence
from enum import StrEnum
from itertools import chain, islice
from typing import Any, TextIO

from catalogue.cli.messages import printable
from catalogue.cli.tables import table
from catalogue.cli.terminal import TERMINAL
from catalogue.files.writing.tabular import Record, to_json, write_csv, write_json


class Format(StrEnum):
    TABLE = "table"
    JSON = "json"
    CSV = "csv"


def emit(
    style: Format,
    columns: Sequence[str],
    records: Iterable[Any],
    as_table: Callable[[Iterable[Any]], object] | None = None,
) -> int:
    """Print dataclasses or mappings, and return their number. `as_table` draws a custom table."""
    count = 0
    remaining = iter(records)
    # Read one record first, so that an error comes before any output.
    first = list(islice(remaining, 1))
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
    """Return standard output for CSV. On a terminal it escapes control characters."""
    return _SpelledOut() if sys.stdout.isatty() else sys.stdout


def emit_object(record: Record) -> None:
    """Print one JSON object."""
    TERMINAL.end_progress()
    print(to_json(record))
