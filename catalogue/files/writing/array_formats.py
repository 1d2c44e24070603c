"""Writing arrays: as lines, CSV, JSON, .npy, .mat or a C header."""

import io
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain, groupby
from tempfile import TemporaryFile
from typing import IO, TextIO

import numpy as np

from catalogue.errors import InputError
from catalogue.files.writing import matlab
from catalogue.files.writing.npy import write_npy_header
from catalogue.files.writing.tabular import Record, write_csv, write_json
from catalogue.limits import MAX_ORDER
from catalogue.maths.arrays.definitions import Ints

FORMATS = ("text", "csv", "json", "npy", "mat", "h")

_NUMBERS_PER_BLOCK = 2**22
_NUMBERS_PER_STRIP = 2**24


def write_arrays(out: IO[bytes], kind: str, first: Record, rest: Iterable[Record]) -> int:
    """Write records that have a `permutation`; returns how many."""
    records = chain([first], rest)
    if kind in ("npy", "mat", "h"):
        with TemporaryFile() as file:  # it has no name, so not even a kill leaves it behind
            spool = _Spool(file, records, one_order=kind == "npy")
            {"npy": _write_npy, "mat": _write_mat, "h": _write_header}[kind](out, spool)
            return spool.counts.total()
    with _as_text(out) as text:
        if kind == "json":
            return write_json(text, records)
        spelled = [str(value) for value in range(MAX_ORDER + 1)].__getitem__
        rows = (
            {**row, "permutation": " ".join(map(spelled, row["permutation"]))} for row in records
        )
        if kind == "csv":
            return write_csv(text, list(first), rows)
        return sum(text.write(row["permutation"] + "\n") > 0 for row in rows)


@contextmanager
def _as_text(out: IO[bytes]) -> Iterator[TextIO]:
    text = io.TextIOWrapper(out, "utf-8", newline="")
    try:
        yield text
    finally:
        text.detach()


class _Spool:
    """The permutations on disk: these formats begin with their sizes."""

    def __init__(self, file: IO[bytes], records: Iterable[Record], one_order: bool) -> None:
        self._file, self.counts = file, Counter[int]()
        self._stretches: dict[int, list[tuple[int, int]]] = {}
        for n, permutations in groupby((record["permutation"] for record in records), len):
            if one_order and self.counts:
                raise InputError(
                    "a .npy file holds arrays of one order: add --order N, or use .mat"
                )
            start = file.tell()
            for permutation in permutations:
                file.write(np.array(permutation, "<i2").tobytes())
                self.counts[n] += 1
            self._stretches.setdefault(n, []).append((start, file.tell()))

    def blocks(self, n: int) -> Iterator[Ints]:
        size = _NUMBERS_PER_BLOCK // n * n * 2
        for start, end in self._stretches[n]:
            for at in range(start, end, size):
                self._file.seek(at)
                yield np.frombuffer(self._file.read(min(size, end - at)), "<i2").reshape(-1, n)

    def columns(self, n: int) -> Iterator[Ints]:
        """The matrix column by column, gathered in strips that fit in memory."""
        width = max(1, _NUMBERS_PER_STRIP // self.counts[n])
        for left in range(0, n, width):
            strips = [block[:, left : left + width].T.copy() for block in self.blocks(n)]
            for column in zip(*strips, strict=True):
                yield from column
            del strips, column

    def names(self) -> dict[int, str]:
        return {n: f"costas_{n}" for n in sorted(self.counts)}


def _write_npy(out: IO[bytes], spool: _Spool) -> None:
    ((n, count),) = spool.counts.items()
    write_npy_header(out, "<i2", (count, n))
    for block in spool.blocks(n):
        out.write(block.tobytes())


def _write_mat(out: IO[bytes], spool: _Spool) -> None:
    matlab.write_header(out)
    for n, name in spool.names().items():
        matlab.write_variable(out, name, (spool.counts[n], n), "i2", spool.columns(n))


def _write_header(out: IO[bytes], spool: _Spool) -> None:
    with _as_text(out) as text:
        first = int(next(spool.blocks(min(spool.counts)))[0].min())
        text.write(f"/* Costas arrays: a row gives each slot's frequency, from {first}. */\n")
        text.write("#include <stdint.h>\n")
        for n, name in spool.names().items():
            macro, kind = name.upper(), "uint8_t" if n < 256 else "uint16_t"
            text.write(f"\n#ifndef {macro}_COUNT\n#define {macro}_COUNT {spool.counts[n]}\n")
            text.write(f"static const {kind} {name}[{macro}_COUNT][{n}] = {{\n")
            for permutation in chain.from_iterable(spool.blocks(n)):
                text.write(f"    {{{str(permutation.tolist())[1:-1]}}},\n")
            text.write("};\n#endif\n")
