"""The fields of each result that go into JSON and CSV. Commands and pages both use them."""

from collections.abc import Callable
from dataclasses import fields
from typing import Any

from catalogue.tasks.answers.figures import FIGURE_OF_KEY, HOP, Figure, shown_with
from catalogue.tasks.answers.records import Array, Best


def columns_of(record_type: Any, *without: str) -> list[str]:
    """Return the names of a dataclass's fields, except those in `without`."""
    return [field.name for field in fields(record_type) if field.name not in without]


def listing_columns(record_type: Any, relation: str | None) -> list[str]:
    """Return the columns for arrays or classes.

    `peak` is among them only if a relation is given.
    """
    return columns_of(record_type) if relation else columns_of(record_type, "peak")


def ranking_columns(figure: Figure, relation: str | None, with_verdict: bool) -> list[str]:
    """Return the columns of `best`. They end with the figures that were asked for."""
    columns = listing_columns(Best if with_verdict else Array, relation)
    columns = [name for name in columns if name == HOP.key or name not in FIGURE_OF_KEY]
    return columns + [own.key for own in shown_with(figure)]


def rows_of(columns: list[str]) -> Callable[[list[Any]], list[dict[str, Any]]]:
    """Return a function that turns records into dictionaries with these columns."""
    return lambda records: [{key: getattr(record, key) for key in columns} for record in records]


def family_object(family: Any) -> dict[str, Any]:
    """Return a `Family` as the dictionary that its JSON holds."""
    as_rows = rows_of(listing_columns(Array, None))
    return vars(family) | {"arrays": as_rows(family.arrays)}


def family_columns(with_users: bool, with_against: bool) -> list[str]:
    """Return the columns of a family's CSV, which has a row for each array."""
    columns = [*listing_columns(Array, None), "worst_peak", "optimal"]
    if with_users:
        columns.append("users_optimal")
    columns.append("peaks")
    if with_against:
        columns.append("against_peaks")
    return columns


def family_rows(family: Any) -> list[dict[str, Any]]:
    """Return a row for each array of a family, with the family's figures and the array's peaks."""
    columns, rows = family_columns(family.max_peak is not None, bool(family.against)), []
    for index, array in enumerate(family.arrays):
        row = vars(family) | vars(array) | {"peaks": family.matrix[index]}
        if family.against:
            row["against_peaks"] = family.against_matrix[index]
        rows.append({column: row[column] for column in columns})
    return rows
