"""Measure speed, memory and size against their targets. All parts take about ten minutes."""

import argparse
import compileall
import json
import logging
import os
import platform
import sqlite3
import sys
import tempfile
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path

import catalogue
from scripts.bench.baselines import direct_count_seconds, loading_seconds
from scripts.bench.measuring import CATALOGUE, Cost, fastest, heading, measure, report
from tests.support import postgres
from tests.support.pages import narrow_queries

PARTS = ("core", "commands", "hops", "postgres", "large", "sizing")
LOOK_UPS = (
    "best 498",
    "show W1exp:p=499,g=7",
    "stats",
    "list --order 400-498 --max-hop 300",
    "list --q 499 --relation transpose --max-peak 6",
    "list --method Lempel",
)
MIB = 2**20


def populate(max_q: int, db: object) -> Cost:
    return measure("populate", "--max-q", max_q, "--db", db, "--format", "json")


def best_of_three(new_database: Callable[[], str]) -> tuple[Cost, str]:
    """The fastest of three runs to Q = 500, with its database."""
    return min((populate(500, db), db) for db in [new_database() for _ in range(3)])


def compiling(folder: Path) -> None:
    heading("First run")
    cold, warm = (
        measure("populate", "--q", 11, "--db", folder / name, NUMBA_CACHE_DIR=str(folder / "cache"))
        for name in ("cold.db", "warm.db")
    )
    report("compiling the kernels", cold.seconds - warm.seconds, "s", most=30)


def core(base: Cost, db: Path) -> None:
    heading("Q = 500 on SQLite")
    report("time", base.seconds, "s")
    report("processor time", base.cpu, "s")
    report("cores busy", base.cpu / base.seconds, "")
    direct = min(direct_count_seconds(db) for _ in range(3))
    report("direct count, sampled and scaled", direct, "s")
    report("direct count / processor time", direct / base.cpu, "times", least=25)
    report("memory", base.memory / MIB, "MiB", most=1024)
    report("file", db.stat().st_size / 1e6, "MB", most=200)
    phases = json.loads(base.output)[0]["phases"]
    phases["starting, and passing results"] = base.cpu - sum(phases.values())
    for phase, seconds in sorted(phases.items(), key=lambda item: -item[1]):
        report(f"share of {phase}", 100 * seconds / base.cpu, "%")
    report(
        "floor: loading the finished rows alone", loading_seconds(500, db.with_stem("floor")), "s"
    )
    compiling(db.parent)


def commands(base: Cost, db: Path) -> None:
    heading("Commands at Q = 500")
    imports = [sys.executable, "-c", "import sqlalchemy, typer, rich.table"]
    bare, best = fastest(imports, [*CATALOGUE, "best", "498", "--db", str(db)], rounds=15)
    report("best 498", best, "s")
    report("best 498 / importing SQLAlchemy, Typer and Rich", best / bare, "times", most=2)
    report(
        "verify / populate", measure("verify", "--db", db).seconds / base.seconds, "times", most=1
    )
    for kind in ("txt", "csv", "json", "npy", "mat", "h"):
        cost = measure(
            "export", "--order", 498, "-o", out := db.with_suffix(f".{kind}"), "--db", db
        )
        report(
            f"export order 498 to .{kind}, in {cost.seconds:.0f} s",
            cost.memory / 1e6,
            "MB",
            most=300,
        )
        out.unlink()
    measure("family", 27, "--users", 5, "--db", db)  # compiles the search
    for users in (8, 64):
        cost = measure("family", 498, "--users", users, "--db", db)
        report(f"family 498 --users {users}", cost.seconds, "s", most=10)
        report("  its memory", cost.memory / MIB, "MiB", most=1024)
    cost = measure("identify", ",".join(map(str, catalogue.permutation("W1log:p=1009,g=11,c=5"))))
    report("identify at order 1,008, with no database", cost.seconds, "s")


def reading(db: Path) -> None:
    heading("Reading long files")
    memory = []
    for name, limit in (("short.txt", 20_000), ("long.txt", 200_000)):
        catalogue.export(
            path := db.with_name(name), catalogue.Filter((100, 150)), limit=limit, db=db
        )
        memory.append((cost := measure("import", path, "--db", path.with_suffix(".db"))).memory)
    report("import of 200,000 arrays of orders 100 to 150", cost.seconds, "s")
    report("its memory / that for a tenth of them", memory[1] / memory[0], "times")


def hops() -> None:
    heading("The hop survey")
    measure("hops", "--max-q", 11)
    report("hops --max-q 5000", measure("hops", "--max-q", 5000).seconds, "s", most=60)


def sizing(db: Path) -> None:
    heading("GF(4999) alone on SQLite, for sizing Q = 5000")
    cost = measure("populate", "--q", 4999, "--db", db, "--format", "json")
    (done,) = json.loads(cost.output)
    storing = done["phases"].pop("storing")
    report(f"building {done['classes']:,} classes", sum(done["phases"].values()), "s")
    report("storing them", storing, "s")
    report("memory", cost.memory / MIB, "MiB")
    report("file", db.stat().st_size / 1e6, "MB")


def larger(engine: str, base: Cost, small: str, large: str) -> None:
    heading(f"Q = 1031 on {engine}")
    cost = populate(1031, large)
    report(f"time for {json.loads(cost.output)[0]['classes']:,} classes", cost.seconds, "s")
    report("time / that of Q = 500", cost.seconds / base.seconds, "times", most=16)
    report("memory", cost.memory / MIB, "MiB", most=2048)
    if engine == "SQLite":
        report("file", os.path.getsize(large) / 1e6, "MB")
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


def on_server(server: postgres.Server, base: Cost, with_large: bool) -> None:
    heading("Q = 500 on PostgreSQL")
    for name, role in (("an ordinary role", "ordinary"), ("a superuser", "tester")):
        server.execute("CHECKPOINT")
        cost, small = best_of_three(partial(server.create, role=role))
        report(f"time as {name}", cost.seconds, "s")
        report("  / that on SQLite", cost.seconds / base.seconds, "times", most=2)
    size = catalogue.sql("SELECT pg_database_size(current_database()) AS size", db=small)[0]["size"]
    report("database", size / 1e6, "MB")
    if with_large:
        larger("PostgreSQL", cost, small, server.create())


def main() -> None:
    parser = argparse.ArgumentParser("scripts/benchmark", description=__doc__)
    parser.add_argument(
        "parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)}; by default all"
    )
    parts = parser.parse_args().parts or PARTS
    if unknown := set(parts).difference(PARTS):
        parser.error(f"there is no part {min(unknown)}")
    print(
        f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}, "
        f"SQLite {sqlite3.sqlite_version}"
    )
    logging.getLogger("catalogue").setLevel(logging.ERROR)
    compileall.compile_dir(Path(catalogue.__file__).parent, quiet=1)  # as an installation is
    with tempfile.TemporaryDirectory(prefix="catalogue-benchmark-") as name:
        populate(60, Path(name, "warming.db"))
        base, path = best_of_three(lambda: os.path.join(tempfile.mkdtemp(dir=name), "500.db"))
        db = Path(path)
        if "core" in parts:
            core(base, db)
        if "postgres" in parts and not postgres.programs():
            heading("PostgreSQL is not installed, so it was not measured")
        elif "postgres" in parts:
            with postgres.Server(durable=True) as server:
                on_server(server, base, "large" in parts)
        if "large" in parts:
            larger("SQLite", base, str(db), str(db.with_stem("1031")))
        if "commands" in parts:
            commands(base, db)
            reading(db)
        if "hops" in parts:
            hops()
        if "sizing" in parts:
            sizing(db.with_stem("4999"))


if __name__ == "__main__":
    main()
