"""Exporting order 498, compared with NumPy and a release; and exporting everything as Parquet."""

import os
import re
import time
import timeit
from collections.abc import Callable
from pathlib import Path

import numpy as np

import catalogue
from scripts.bench.measuring import MIB, Cost, heading, measure, release, report

_ROUNDS = 2
_ROWS_BY_SAVETXT = 5000
# The target for each format: how many times as fast as the release it must be.
_SPEEDUPS = {
    "export --format npy": 4,
    "export --format mat": 4,
    "export --format text": 4,
    "export --format h": 4,
    "export --format csv": 3,
    "export --format json": 3,
    "list --format csv": 3,
    "list --format json": 3,
}


def _as_released(path: Path) -> bytes:
    """Read a file, and put a C header's include guard back to the form that the release wrote."""
    guard = rb"#ifndef (COSTAS_H_\w+)\n#define \1\n#ifdef (\w+)\n#error .*\n#endif\n"
    return re.sub(guard, rb"#ifndef \2\n", path.read_bytes(), count=1)


def _least_seconds(call: Callable[[], object]) -> float:
    return min(timeit.repeat(call, number=1, repeat=3))


def _save(path: Path, matrix: np.ndarray) -> None:
    with path.open("wb") as out:
        np.save(out, matrix.copy())
        out.flush()
        os.fsync(out.fileno())  # as `export` does


def exporting(db: Path) -> None:
    heading("Taking out order 498")
    ours, theirs = db.with_name("ours"), db.with_name("theirs")
    report("catalogue.matrix", _least_seconds(lambda: catalogue.matrix(498, db=db)), "s")
    matrix = catalogue.matrix(498, db=db)
    report("floor: NumPy copies and saves it", _least_seconds(lambda: _save(ours, matrix)), "s")
    started = time.perf_counter()
    np.savetxt(ours, matrix[:_ROWS_BY_SAVETXT], "%d")
    scale = len(matrix) / _ROWS_BY_SAVETXT
    report("peer: numpy.savetxt, scaled", (time.perf_counter() - started) * scale, "s")

    # The release cannot read a later format, so both read a catalogue that it wrote.
    measure("populate", "--q", 499, "--db", released := db.with_stem("499"), **release())

    def run(command: str, path: Path, **settings: str) -> Cost:
        arguments = [*command.split(), "--order", 498, "--db", released]
        path.unlink(missing_ok=True)
        if command.startswith("export"):
            return measure(*arguments, "-o", path, **settings)
        return measure(*arguments, into=path, **settings)

    for command, least in _SPEEDUPS.items():
        turns = [(run(command, ours), run(command, theirs, **release())) for _ in range(_ROUNDS)]
        new, old = map(min, zip(*turns, strict=True))
        report(f"{command}: {ours.stat().st_size / 1e6:.0f} MB", new.seconds, "s")
        report("  its memory", new.memory / MIB, "MiB", most=300)
        if release():
            report("  the release's / that", old.seconds / new.seconds, "times", least=least)
            assert _as_released(ours) == theirs.read_bytes(), "the bytes differ"
    export = "export", "--format", "mat", "-o", ours, "--db", db, "--order"
    one, more = (measure(*export, orders).memory for orders in (498, "440-498"))
    report("memory for orders 440 to 498 / for 498 alone", more / one, "times", most=1.5)
    ours.unlink(), theirs.unlink()


def parquet(base: Cost, db: Path) -> None:
    import duckdb

    heading("Parquet")
    export = "export", "-o", (path := db.with_name("arrays.parquet")), "--db", db
    one = measure(*export, "--order", 498)
    cost = min(measure(*export) for _ in range(_ROUNDS))
    report(f"all of Q = 500: {path.stat().st_size / 1e6:.0f} MB", cost.seconds, "s")
    report("  / populating, in processor time", cost.cpu / base.cpu, "times", most=1)
    report("  its memory", cost.memory / MIB, "MiB", most=1024)
    report("  / that for order 498 alone", cost.memory / one.memory, "times", most=1.5)
    query = "SELECT max(quarter_turn_peak), max(max_hop) FROM "
    in_duckdb = _least_seconds(lambda: duckdb.sql(f"{query} '{path}'").fetchall())
    report("two maxima over all arrays, in DuckDB", in_duckdb, "s")
    in_sqlite = _least_seconds(lambda: catalogue.sql(f"{query} array_metrics", db=db))
    report("  SQLite's time / that", in_sqlite / in_duckdb, "times")
    cost = measure(*export, "--order", 498, "--permutations")
    report(f"order 498 with permutations: {path.stat().st_size / 1e6:.0f} MB", cost.seconds, "s")
    report("  its memory", cost.memory / MIB, "MiB", most=1024)
    path.unlink()
