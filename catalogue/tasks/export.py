"""Taking arrays out of the catalogue: to a file, or as a matrix."""

import os
from collections.abc import Generator, Iterator
from contextlib import closing, nullcontext
from functools import partial
from itertools import chain
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from catalogue.errors import InputError, NotFoundError
from catalogue.files.writing.array_formats import FORMATS, ArrayBatch, checked_name, write_arrays
from catalogue.files.writing.atomic import replacing
from catalogue.files.writing.parquet import check_pyarrow, write_parquet
from catalogue.files.writing.tabular import Record
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.database import Database, Location
from catalogue.store.queries import Selection
from catalogue.tasks.questions.filters import EVERYTHING, Filter
from catalogue.tasks.rows.batches import MatchBatch
from catalogue.tasks.rows.found import found_batches
from catalogue.tasks.rows.stored_arrays import array_fields, class_fields

_ALIASES = {"txt": "text", "table": "text", "c": "h", "hpp": "h", "pq": "parquet"}
_MISLEADING_EXTENSIONS = ("xls", "xlsx", "npz", "zip", "gz")
_ARRAYS_BEFORE_PROGRESS = 5000


def export(
    output: str | os.PathLike[str] | IO[bytes],
    where: Filter = EVERYTHING,
    *,
    format: str | None = None,
    name: str | None = None,
    classes: bool = False,
    zero_based: bool = False,
    permutations: bool = False,
    sort: str = "order",
    limit: int | None = None,
    offset: int = 0,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> int:
    """Write the arrays that pass a filter to a file.

    If the export fails, an existing file is left as it was.

    Parameters
    ----------
    output
        A path, or a stream that is open for writing bytes.
    where
    format
        "text", "csv", "json", "npy", "mat", "h" or "parquet". With None the path's
        extension decides, and a stream gets text. Parquet has the columns of the view
        `array_metrics`, and the recipe.
    name
        In the formats "mat" and "h", the arrays of order 28 are called `costas_28`.
        This name takes the place of `costas`.
    classes, zero_based
    permutations
        Add the permutations to a Parquet file. Every other format always has them.
    sort, limit, offset, db, reporter

    Returns
    -------
    int
        The number of arrays that were written.

    Raises
    ------
    InputError
    NotFoundError
        If no array passes the filter.
    DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> catalogue.export("order10.csv", catalogue.Filter(order=10), db="small.db")
    224
    """
    is_path = isinstance(output, str | os.PathLike)
    kind = _kind(format, Path(output).suffix if isinstance(output, str | os.PathLike) else "")
    prefix, count = checked_name(name, kind), 0
    selection, database = Selection(where, sort, limit, offset, classes), Database(db)
    parts: Generator[Any, None, None]  # Arrow tables for Parquet, or else ArrayBatches
    if kind == "parquet":
        check_pyarrow()
        from catalogue.tasks.rows.metric_tables import found_tables  # it loads PyArrow

        first_tone = int(not zero_based) if permutations else None
        parts = found_tables(selection, first_tone, database, reporter)
    else:
        parts = _array_batches(selection, zero_based, database, reporter)

    def counted(first: Any) -> Iterator[Any]:
        nonlocal count
        for part in chain([first], parts):
            yield part
            count += len(part if kind == "parquet" else part.permutations)
            if is_path and count >= _ARRAYS_BEFORE_PROGRESS:
                reporter.progress(f"Exported {count:,}", 0, 0)

    target = replacing(output) if isinstance(output, str | os.PathLike) else nullcontext(output)
    with closing(parts):
        if (first := next(parts, None)) is None:
            raise NotFoundError("Nothing was exported.")
        with target as out:
            if kind == "parquet":
                write_parquet(out, counted(first))
            else:
                write_arrays(out, kind, prefix, counted(first))
            out.flush()
    return count


def _array_batches(
    selection: Selection, zero_based: bool, database: Database, reporter: Reporter
) -> Generator[ArrayBatch, None, None]:
    with closing(found_batches(selection, database, reporter)) as found:
        for batch in found:
            rows = batch.permutations - 1 if zero_based else batch.permutations
            yield ArrayBatch(rows, partial(_records, batch, selection))


def _kind(format: str | None, suffix: str) -> str:
    name = (format or suffix.removeprefix(".")).lower()
    if (kind := _ALIASES.get(name, name)) in FORMATS:
        return kind
    if format or name in _MISLEADING_EXTENSIONS:
        raise InputError(
            f"arrays cannot be exported as {name!r}: choose from {', '.join(FORMATS)}",
            parameter="format",
        )
    return "text"


def _records(batch: MatchBatch, selection: Selection) -> list[Record]:
    """Return each array's fields other than the permutation. `peak` needs a relation."""
    where, records = selection.where, list[Record]()
    fields_of = class_fields if selection.classes else array_fields
    for match, f in zip(*batch, strict=True):
        records.append(record := fields_of(match, f, where))
        if not where.relation:
            del record["peak"]
    return records


def matrix(
    where: Filter | int,
    *,
    classes: bool = False,
    zero_based: bool = False,
    sort: str = "order",
    limit: int | None = None,
    offset: int = 0,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> NDArray[np.int16]:
    """Return the permutations of one order as a NumPy matrix.

    Parameters
    ----------
    where
        The order, or a Filter that only arrays of one order pass.
    classes, zero_based, sort, limit, offset, db, reporter

    Returns
    -------
    numpy.ndarray
        An int16 matrix with a row for each array, sorted as by `arrays` or `classes`.
        It has no rows if no array passes.

    Raises
    ------
    InputError, DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> catalogue.matrix(10, db="small.db").shape
    (224, 10)
    """
    assert isinstance(where, Filter)  # the door has turned an order into a Filter
    first, last = where.orders
    # A bytearray grows in place, which a NumPy array cannot.
    numbers, n = bytearray(), first if first == last else 0
    with closing(
        found_batches(Selection(where, sort, limit, offset, classes), Database(db), reporter)
    ) as found:
        for batch in found:
            _, order = batch.permutations.shape
            if n and order != n:
                raise InputError(
                    f"a matrix holds arrays of one order, and both {n} and {order} pass: "
                    f"name one, as in Filter(order={order})"
                )
            numbers += (batch.permutations - 1 if zero_based else batch.permutations).data
            n = order
    return (
        np.frombuffer(numbers, np.int16).reshape(-1, n) if numbers else np.zeros((0, n), np.int16)
    )
