"""Populating and migrating."""

import json
import os
import timeit
from collections import Counter
from functools import partial
from pathlib import Path

import catalogue
from scripts.bench.asking import queries
from scripts.bench.baselines import direct_count_seconds, loading_seconds
from scripts.bench.measuring import (
    CATALOGUE,
    MIB,
    Cost,
    fastest,
    heading,
    measure,
    report,
)
from tests.support import postgres
from tests.support.pages import narrow_queries

LOOK_UPS = (
    "best 498",
    "show W1exp:p=499,g=7",
    "stats",
    "list --order 400-498 --max-hop 300",
    "list --q 499 --relation transpose --max-peak 6",
    "list --method Lempel",
)


def populate(max_q: int, db: object, **settings: str) -> Cost:
    return measure("populate", "--max-q", max_q, "--db", db, "--format", "json", **settings)


def base_run(folder: Path) -> tuple[Cost, Path]:
    """Populate to Q = 500 three times. Return the fastest run's cost, and the catalogue."""
    heading("Q = 500 on SQLite")
    db, costs = folder / "500.db", []
    for max_q in (60, 500, 500, 500):
        db.unlink(missing_ok=True)
        costs.append(populate(max_q, db))
    _compiling, *timed = costs
    base = min(timed)
    report("time", base.seconds, "s")
    report("processor time", base.cpu, "s")
    return base, db


def compiling(folder: Path) -> None:
    heading("First run")
    cold, warm = (
        measure("populate", "--q", 11, "--db", folder / name, NUMBA_CACHE_DIR=str(folder / "cache"))
        for name in ("cold.db", "warm.db")
    )
    report("compiling the kernels", cold.seconds - warm.seconds, "s", most=30)


def core(base: Cost, db: Path) -> None:
    heading("Populating in detail")
    report("cores busy", base.cpu / base.seconds, "")
    direct = min(direct_count_seconds(db) for _ in range(3))
    report("direct count, sampled and scaled", direct, "s")
    report("direct count / processor time", direct / base.cpu, "times")
    report("memory", base.memory / MIB, "MiB", most=1024)
    report("file", db.stat().st_size / 1e6, "MB", most=320)
    phases = json.loads(base.output)[0]["phases"]
    phases["starting, and passing results"] = base.cpu - sum(phases.values())
    for phase, seconds in Counter(phases).most_common():
        report(f"share of {phase}", 100 * seconds / base.cpu, "%")
    report(
        "floor: loading the finished rows alone", loading_seconds(500, db.with_stem("floor")), "s"
    )
    compiling(db.parent)


def sizing(db: Path) -> None:
    heading("GF(4999) alone on SQLite, for sizing Q = 5000")
    cost = measure("populate", "--q", 4999, "--db", db, "--format", "json")
    (done,) = json.loads(cost.output)
    storing = done["phases"].pop("storing")
    report(f"building {done['classes']:,} classes", sum(done["phases"].values()), "s")
    report("storing them", storing, "s")
    report("memory", cost.memory / MIB, "MiB")
    report("file", db.stat().st_size / 1e6, "MB")
    measure("family", 60, "--users", 2, "--db", db.with_stem("500"))  # compiles
    cost = measure("family", 4998, "--users", 8, "--db", db)
    report("family 4998 --users 8", cost.seconds, "s", most=12)
    report("  its memory", cost.memory / MIB, "MiB", most=1024)


def size_of(db: str) -> int:
    if "://" not in db:
        return os.path.getsize(db)
    return catalogue.sql("SELECT pg_database_size(current_database()) AS size", db=db)[0]["size"]


def larger(engine: str, base: Cost, small: str, large: str) -> None:
    heading(f"Q = 1031 on {engine}")
    foretold = catalogue.plan(1031, db=large).expected_bytes
    cost = populate(1031, large)
    report(f"time for {json.loads(cost.output)[0]['classes']:,} classes", cost.seconds, "s")
    report("time / that of Q = 500", cost.seconds / base.seconds, "times", most=16)
    report("memory", cost.memory / MIB, "MiB", most=2048)
    report("size", size_of(large) / 1e6, "MB")
    report("  / its estimate", size_of(large) / foretold, "times")
    report("verify, which passed", measure("verify", "--db", large).seconds, "s")
    for command in LOOK_UPS:
        first, second = fastest(
            *([*CATALOGUE, *command.split(), "--db", db] for db in (small, large)), rounds=5
        )
        report(command, second / first, "times", most=2)
    ratios = []
    for query in narrow_queries():
        timers = [timeit.Timer(partial(catalogue.sql, query, db=db)) for db in (small, large)]
        times = [[timer.timeit(1) for timer in timers] for _ in range(15)]
        first, second = map(min, zip(*times, strict=True))
        ratios.append(second / first)
    report(f"the worst of {len(ratios)} cookbook queries, in process", max(ratios), "times", most=2)


def on_server(folder: Path, with_large: bool) -> None:
    if not postgres.programs():
        heading("PostgreSQL is not installed, so it was not measured")
        return
    heading("Q = 500 on PostgreSQL, as an ordinary role")
    with postgres.Server(durable=True) as server:
        on_file, costs = [], []
        for _ in range(3):
            server.execute("CHECKPOINT")
            (folder / "turn.db").unlink(missing_ok=True)
            on_file.append(populate(500, folder / "turn.db"))
            costs.append(populate(500, small := server.create(role="ordinary")))
        report("time", min(costs).seconds, "s")
        report("  / that on SQLite", min(costs).seconds / min(on_file).seconds, "times", most=2.5)
        report("database", size_of(small) / 1e6, "MB")
        report("verify", measure("verify", "--db", small).seconds, "s")
        queries(small)
        if with_large:
            larger("PostgreSQL", min(costs), small, server.create(role="ordinary"))
