"""Populating and migrating."""

import json
import os
import timeit
from functools import partial
from pathlib import Path

import catalogue
from scripts.bench.asking import queries
from scripts.bench.baselines import direct_count_seconds, loading_seconds
from scripts.bench.measuring import (
    CATALOGUE,
    FIRST_RELEASE,
    MIB,
    Cost,
    fastest,
    heading,
    measure,
    release,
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


def beside_the_release(folder: Path) -> tuple[Cost, Path]:
    """The fastest of three runs to Q = 500, taking turns with the release's, and the catalogue."""
    heading("Q = 500 on SQLite")
    first = release(FIRST_RELEASE)
    versions = {"500.db": {}} | ({"old.db": first} if first else {})
    costs: dict[str, list[Cost]] = {name: [] for name in versions}
    for max_q in (60, 500, 500, 500):  # the first compiles
        for name, settings in versions.items():
            (folder / name).unlink(missing_ok=True)
            costs[name].append(populate(max_q, folder / name, **settings))
    base = min(costs["500.db"][1:])
    report("time", base.seconds, "s")
    report("processor time", base.cpu, "s")
    if first:
        new, old = (min(cost.cpu for cost in own[1:]) for own in costs.values())
        report("  / the first release's", new / old, "times", most=1.3)
        report(
            "migrating that release's file",
            measure("migrate", "--db", folder / "old.db").seconds,
            "s",
        )
    return base, folder / "500.db"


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
    for phase, seconds in sorted(phases.items(), key=lambda item: -item[1]):
        report(f"share of {phase}", 100 * seconds / base.cpu, "%")
    report(
        "floor: loading the finished rows alone", loading_seconds(500, db.with_stem("floor")), "s"
    )
    compiling(db.parent)


def verifying(folder: Path) -> None:
    """Each version checks a catalogue that it wrote, and they take turns."""
    if not release():
        return
    heading("verify at Q = 500, beside the release")

    def compare(engine: str, new: object, old: object) -> None:
        populate(500, old, **release())
        turns = [
            (measure("verify", "--db", new), measure("verify", "--db", old, **release()))
            for _ in range(5)
        ]
        ours, theirs = (min(costs).seconds for costs in zip(*turns, strict=True))
        report(f"time on {engine}", ours, "s")
        report("  / the release's", ours / theirs, "times", most=1.5)

    compare("SQLite", folder / "500.db", folder / "released.db")
    if postgres.programs():
        with postgres.Server(durable=True) as server:
            populate(500, new := server.create())
            compare("PostgreSQL", new, server.create())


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
        queries(small)
        if with_large:
            larger("PostgreSQL", min(costs), small, server.create(role="ordinary"))
