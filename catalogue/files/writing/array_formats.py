"""Writing arrays: as lines, CSV, JSON, .npy, .mat or a C header."""

import csv
import io
import json
from collections.abc import Callable, Iterable
from tempfile import TemporaryFile
from typing import IO, NamedTuple

from catalogue.errors import InputError
from catalogue.files.writing import matlab
from catalogue.files.writing.npy import write_npy_header
from catalogue.files.writing.spelling import spelled
from catalogue.files.writing.spool import DTYPE, Spool
from catalogue.files.writing.tabular import Record
from catalogue.maths.arrays.definitions import Ints

FORMATS = ("text", "csv", "json", "npy", "mat", "h")


class ArrayBatch(NamedTuple):
    """Permutations of one order, a row each. Only CSV and JSON ask for their other fields.

    Those hold no text of users', so none needs more care than the quotes around a recipe.
    """

    permutations: Ints
    records: Callable[[], list[Record]]


def write_arrays(out: IO[bytes], kind: str, batches: Iterable[ArrayBatch]) -> None:
    """Write one batch or more in one of the FORMATS."""
    if kind in _STREAMED:
        _STREAMED[kind](out, batches)
        return
    with TemporaryFile() as file:  # it has no name, so not even a kill leaves it behind
        spool = Spool(file, by_column=kind == "mat")
        for batch in batches:
            spool.add(batch.permutations)
            if kind == "npy" and len(spool.counts) > 1:
                raise InputError(
                    "a .npy file holds arrays of one order: add --order N, or use .mat"
                )
        _SPOOLED[kind](out, spool)


def _write_text(out: IO[bytes], batches: Iterable[ArrayBatch]) -> None:
    for batch in batches:
        out.write(spelled(batch.permutations, b" ", b"", b"\n").ravel().data)


def _joined(starts: list[bytes], ends: Ints) -> bytes:
    return b"".join(part for pair in zip(starts, ends, strict=True) for part in pair)


def _write_csv(out: IO[bytes], batches: Iterable[ArrayBatch]) -> None:
    """As `tabular.write_csv` would."""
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
    """As `tabular.write_json` would. One list is far quicker to encode than its objects apart."""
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


def _write_mat(out: IO[bytes], spool: Spool) -> None:
    matlab.write_header(out)
    for n, count in sorted(spool.counts.items()):
        matlab.write_variable(out, f"costas_{n}", (count, n), "i2", spool.columns(n))


def _write_header(out: IO[bytes], spool: Spool) -> None:
    first = int(next(spool.rows(min(spool.counts))).min())
    out.write(b"/* Costas arrays: a row gives each slot's frequency, from %d. */\n" % first)
    out.write(b"#include <stdint.h>\n")
    for n, count in sorted(spool.counts.items()):
        macro, kind = f"COSTAS_{n}_COUNT", "uint8_t" if n < 256 else "uint16_t"
        out.write(f"\n#ifndef {macro}\n#define {macro} {count}\n".encode())
        out.write(f"static const {kind} costas_{n}[{macro}][{n}] = {{\n".encode())
        for block in spool.rows(n):
            out.write(spelled(block, b", ", b"    {", b"},\n").ravel().data)
        out.write(b"};\n#endif\n")


_STREAMED = {"text": _write_text, "csv": _write_csv, "json": _write_json}
_SPOOLED = {"npy": _write_npy, "mat": _write_mat, "h": _write_header}
