"""Look-ups, SQL and reading files."""

import shutil
import sys
import tempfile
import timeit
from functools import partial
from pathlib import Path

import catalogue
from catalogue.maths.arrays.symmetry import NAMES
from scripts.bench.measuring import (
    CATALOGUE,
    MIB,
    Cost,
    fastest,
    heading,
    measure,
    report,
)
from tests.support.databases import execute


def commands(base: Cost, db: Path) -> None:
    heading("Commands at Q = 500")
    imports = [sys.executable, "-c", "import sqlalchemy, typer, rich.table"]
    bare, best = fastest(imports, [*CATALOGUE, "best", "498", "--db", str(db)], rounds=15)
    report("best 498", best, "s")
    report("best 498 / importing SQLAlchemy, Typer and Rich", best / bare, "times", most=2)
    report("verify", seconds := measure("verify", "--db", db).seconds, "s")
    report("  / populate", seconds / base.seconds, "times", most=1)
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
    short, long = memory
    report("its memory / that for a tenth of them", long / short, "times")


def hops() -> None:
    heading("The hop survey")
    measure("hops", "--max-q", 11)
    report("hops --max-q 5000", measure("hops", "--max-q", 5000).seconds, "s", most=60)


def queries(db: str) -> None:
    """Time SQL queries through the engine's plain driver."""

    def seconds(query: str) -> float:
        return min(timeit.repeat(partial(execute, db, query), number=1, repeat=3))

    label = "label = 'C100-0hakbwe5cfcw-0'"
    report("a pass over arrays", whole := seconds("SELECT max(max_hop) FROM arrays"), "s")
    for name, query in (
        ("arrays by label", f"SELECT * FROM arrays WHERE {label}"),
        ("flip_correlations by label", f"SELECT * FROM flip_correlations WHERE {label}"),
        (
            "their join at order 100",
            "SELECT * FROM arrays a JOIN flip_correlations f ON f.label = a.label WHERE a.n = 100",
        ),
    ):
        report(name, 1000 * seconds(query), "ms")
    maxima = ", ".join(f"max({relation}_peak)" for relation in NAMES[1:])
    for name, query in (
        ("a maximum", "SELECT max(transpose_peak) FROM array_metrics"),
        ("a count", "SELECT count(*) FROM array_metrics WHERE transpose_peak < 7"),
        ("seven maxima", f"SELECT {maxima} FROM array_metrics"),
    ):
        report(f"{name} of array_metrics / that pass", seconds(query) / whole, "times", most=2)


def sql(db: Path) -> None:
    heading("SQL at Q = 500 on SQLite")
    queries(str(db))
    query = "SELECT * FROM arrays LIMIT 1000000"
    ours = ["sql", query, "--format", "csv", "--db", str(db)]
    if shutil.which("sqlite3"):
        shell, own = fastest(["sqlite3", "-csv", str(db), query], [*CATALOGUE, *ours], rounds=5)
        report("a million rows as CSV / sqlite3 -csv", own / shell, "times", most=2.5)
    report("  its memory", measure(*ours).memory / MIB, "MiB")


def largest() -> None:
    heading("The largest arrays")
    pair = "W1exp:p=9973,g=11", "W1log:p=9973,g=11"
    report("correlate at order 9,972", measure("correlate", *pair).memory / 1e6, "MB", most=300)
    with tempfile.TemporaryDirectory() as folder:
        picture = "-o", f"{folder}/x.png"
        report("its plot", measure("plot", *pair, *picture).memory / 1e6, "MB", most=300)
        plot = "plot", "W1exp:p=1409,g=3", "--kind", "ambiguity", *picture
        report("the ambiguity plot at order 1,408", measure(*plot).seconds, "s")
    report("sidelobes at order 9,972", measure("sidelobes", pair[0]).seconds, "s")
