"""Taking arrays out of the catalogue."""

import os
from collections.abc import Generator
from contextlib import closing, nullcontext
from pathlib import Path
from typing import IO

from catalogue.errors import InputError, NotFoundError
from catalogue.files.writing.array_formats import FORMATS, write_arrays
from catalogue.files.writing.atomic import replacing
from catalogue.files.writing.tabular import Record
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.database import Location
from catalogue.tasks import listing
from catalogue.tasks.listing import EVERYTHING, Filter

_ALIASES = {"txt": "text", "table": "text", "c": "h", "hpp": "h"}


def export(
    output: str | os.PathLike[str] | IO[bytes],
    where: Filter = EVERYTHING,
    *,
    format: str | None = None,
    classes: bool = False,
    zero_based: bool = False,
    sort: str = "order",
    limit: int | None = None,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> int:
    """Write the arrays, or each class's canonical member, to a path or a binary stream.

    `format` is text, csv, json, npy, mat or h; by default the path's extension decides. Returns
    how many were written. A path is left as it was if the export fails.
    """
    is_path = isinstance(output, str | os.PathLike)
    suffix = Path(output).suffix[1:].lower() if isinstance(output, str | os.PathLike) else ""
    kind = _ALIASES.get(spelled := (format or suffix).lower(), spelled)
    if kind not in FORMATS and (format or suffix in ("xls", "xlsx", "npz", "zip", "gz", "parquet")):
        raise InputError(f"cannot export as {spelled!r}: choose from {', '.join(FORMATS)}")

    def records() -> Generator[Record, None, None]:
        find = listing.classes if classes else listing.arrays
        for count, found in enumerate(
            find(where, sort=sort, limit=limit, db=db, reporter=reporter)
        ):
            record = {k: v for k, v in vars(found).items() if k != "peak" or where.relation}
            if zero_based:
                record["permutation"] = [value - 1 for value in record["permutation"]]
            if is_path and count % 5000 == 4999:
                reporter.progress(f"Exported {count + 1:,}", 0, 0)
            yield record

    target = replacing(output) if isinstance(output, str | os.PathLike) else nullcontext(output)
    with closing(records()) as rest:
        if (first := next(rest, None)) is None:
            raise NotFoundError("Nothing was exported.")
        with target as out:
            return write_arrays(out, kind if kind in FORMATS else "text", first, rest)
