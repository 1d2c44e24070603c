"""Which fields of an answer are written as JSON and CSV, alike by commands and by pages."""

from collections.abc import Callable
from dataclasses import fields
from typing import Any

from catalogue.tasks.answers.figures import FIGURE_OF_KEY, HOP, Figure, shown_with
from catalogue.tasks.answers.records import Array, Best


def columns_of(record_type: Any, *without: str) -> list[str]:
    """The fields of a dataclass."""
    return [field.name for field in fields(record_type) if field.name not in without]


def listing_columns(record_type: Any, relation: str | None) -> list[str]:
    """Those of arrays or classes, which have a peak only against a relation."""
    return columns_of(record_type) if relation else columns_of(record_type, "peak")


def ranking_columns(figure: Figure, relation: str | None, with_verdict: bool) -> list[str]:
    """Those of `best`, which end with the figures that were asked for."""
    columns = listing_columns(Best if with_verdict else Array, relation)
    columns = [name for name in columns if name == HOP.key or name not in FIGURE_OF_KEY]
    return columns + [own.key for own in shown_with(figure)]


def rows_of(columns: list[str]) -> Callable[[list[Any]], list[dict[str, Any]]]:
    """What picks these fields from each of some records."""
    return lambda records: [{key: getattr(record, key) for key in columns} for record in records]


def family_object(family: Any) -> dict[str, Any]:
    """A `Family` as JSON has it."""
    as_rows = rows_of(listing_columns(Array, None))
    return vars(family) | {"arrays": as_rows(family.arrays)}


def family_columns(with_users: bool, with_against: bool) -> list[str]:
    """Those of a family's CSV, which has a row for each array."""
    columns = [*listing_columns(Array, None), "worst_peak", "optimal"]
    if with_users:
        columns.append("users_optimal")
    columns.append("peaks")
    if with_against:
        columns.append("against_peaks")
    return columns


def family_rows(family: Any) -> list[dict[str, Any]]:
    """Each array of a `Family`, with the family's figures and its own rows of the matrices."""
    columns, rows = family_columns(family.max_peak is not None, bool(family.against)), []
    for index, array in enumerate(family.arrays):
        row = vars(family) | vars(array) | {"peaks": family.matrix[index]}
        if family.against:
            row["against_peaks"] = family.against_matrix[index]
        rows.append({column: row[column] for column in columns})
    return rows
