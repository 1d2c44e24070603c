"""Writing arrays: as lines, CSV, JSON, .npy, .mat or a C header."""

import csv
import hashlib
import io
import json
import re
from collections.abc import Callable, Iterable, Sequence
from tempfile import TemporaryFile
from typing import IO, NamedTuple

import numpy as np

from catalogue.errors import InputError
from catalogue.files.writing import matlab
from catalogue.files.writing.npy import write_npy_header
from catalogue.files.writing.spelling import spelled
from catalogue.files.writing.spool import DTYPE, Spool
from catalogue.files.writing.tabular import Record, write_csv, write_json
from catalogue.maths.arrays.definitions import Ints
from catalogue.parameters import named

FORMATS = ("text", "csv", "json", "npy", "mat", "h", "parquet")

_TABLE_START = """
#ifndef {guard}
#define {guard}
#ifdef {macro}
#error "Another header defines {table}. Export one of the two again with --name."
#endif
#define {macro} {count}
static const {kind} {table}[{macro}][{n}] = {{
"""


class ArrayBatch(NamedTuple):
    """Permutations of one order, a row for each.

    Only CSV and JSON call `records` for the other fields.

    Those fields hold no text from users, so they need no escaping beyond the quotes around a
    recipe.
    """

    permutations: Ints
    records: Callable[[], list[Record]]


def checked_name(name: str | None, kind: str) -> str:
    """Return the prefix for the names of a file's variables.

    It must be valid in C and in MATLAB.
    """
    if name is None:
        return "costas"
    if kind not in ("h", "mat"):
        raise InputError(
            f"{named('name')} is for the variables of a .h or .mat file, and {kind} has none"
        )
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,49}", name):
        raise InputError(
            f"{named('name')} must be a letter followed by up to 49 letters, digits or "
            f"underscores, like sync_codes, not {name[:60]!r}"
        )
    return name


def write_arrays(out: IO[bytes], kind: str, name: str, batches: Iterable[ArrayBatch]) -> None:
    """Write batches in any of the FORMATS except Parquet. `name` comes from `checked_name`."""
    if kind in _STREAMED:
        _STREAMED[kind](out, batches)
        return
    with TemporaryFile() as file:  # it has no name, so even a killed process leaves nothing behind
        spool = Spool(file, by_column=kind == "mat")
        for batch in batches:
            spool.add(batch.permutations)
            if kind == "npy" and len(spool.counts) > 1:
                raise InputError(
                    "a .npy file holds arrays of one order: ask for one order, or use .mat"
                )
        if kind == "npy":
            _write_npy(out, spool)
        elif kind == "mat":
            _write_mat(out, spool, name)
        else:
            _write_header(out, spool, name)


def write_records(out: IO[bytes], kind: str, records: Sequence[Record]) -> None:
    """Write arrays of one order that are already in memory, in any of the FORMATS but Parquet.

    Each record has a `permutation`. CSV and JSON hold its other fields too.
    """
    if kind not in ("csv", "json"):
        permutations = np.array([record["permutation"] for record in records], DTYPE)
        write_arrays(out, kind, checked_name(None, kind), [ArrayBatch(permutations, list)])
        return
    text = io.StringIO()
    if kind == "csv":
        write_csv(text, list(records[0]), records)
    else:
        write_json(text, records)
    out.write(text.getvalue().encode())


def _write_text(out: IO[bytes], batches: Iterable[ArrayBatch]) -> None:
    for batch in batches:
        out.write(spelled(batch.permutations, b" ", b"", b"\n").ravel().data)


def _joined(starts: list[bytes], ends: Ints) -> bytes:
    return b"".join(part for pair in zip(starts, ends, strict=True) for part in pair)


def _write_csv(out: IO[bytes], batches: Iterable[ArrayBatch]) -> None:
    """Write the same bytes as `tabular.write_csv`, but faster."""
    for index, batch in enumerate(batches):
        records = batch.records()
        if index == 0:
            out.write(",".join([*records[0], "permutation\n"]).encode())
        columns = list(zip(*(record.values() for record in records), strict=True))
        for at, column in enumerate(columns):
            if isinstance(column[0], bool):
                columns[at] = tuple("true" if value else "false" for value in column)
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(zip(*columns, strict=True))
        starts = text.getvalue().encode().splitlines()
        out.write(_joined(starts, spelled(batch.permutations, b" ", b",", b"\n")))


def _write_json(out: IO[bytes], batches: Iterable[ArrayBatch]) -> None:
    """Write the same bytes as `tabular.write_json`.

    Encoding a whole batch at once is far faster.
    """
    for index, batch in enumerate(batches):
        objects = json.dumps(batch.records()).encode().removeprefix(b"[{").removesuffix(b"}]")
        starts = [b",\n{" + inside for inside in objects.split(b"}, {")]
        if index == 0:
            starts[0] = b"[" + starts[0].removeprefix(b",")
        out.write(_joined(starts, spelled(batch.permutations, b", ", b', "permutation": [', b"]}")))
    out.write(b"\n]\n")


def _write_npy(out: IO[bytes], spool: Spool) -> None:
    ((n, count),) = spool.counts.items()
    write_npy_header(out, DTYPE.str, (count, n))
    for block in spool.rows(n):
        out.write(block.data.cast("B"))


def _write_mat(out: IO[bytes], spool: Spool, name: str) -> None:
    matlab.write_header(out)
    for n, count in sorted(spool.counts.items()):
        matlab.write_variable(out, f"{name}_{n}", (count, n), "i2", spool.columns(n))


def _write_header(out: IO[bytes], spool: Spool, name: str) -> None:
    """Write a C header.

    Each include guard has a digest, so that only an identical table is skipped.
    """
    first = int(next(spool.rows(min(spool.counts))).min())
    out.write(b"/* Costas arrays: a row gives each slot's frequency, from %d. */\n" % first)
    out.write(b"#include <stdint.h>\n")
    for n, count in sorted(spool.counts.items()):
        table, kind = f"{name}_{n}", "uint8_t" if n < 256 else "uint16_t"
        digest = hashlib.sha256(table.encode())
        for block in spool.rows(n):
            digest.update(block.data)
        guard, macro = f"COSTAS_H_{digest.hexdigest()[:16].upper()}", f"{table.upper()}_COUNT"
        start = _TABLE_START.format(
            guard=guard, macro=macro, count=count, kind=kind, table=table, n=n
        )
        out.write(start.encode())
        for block in spool.rows(n):
            out.write(spelled(block, b", ", b"    {", b"},\n").ravel().data)
        out.write(b"};\n#endif\n")


_STREAMED = {"text": _write_text, "csv": _write_csv, "json": _write_json}
