"""Measure speed, memory and size against their targets. All parts take about 40 minutes."""

import argparse
import compileall
import logging
import os
import platform
import sqlite3
import tempfile
from pathlib import Path

import catalogue
from scripts.bench import asking, building, choosing, exporting, neighbours, pages, pulses, releases

PARTS = (
    "core",
    "release",
    "export",
    "parquet",
    "sql",
    "ranking",
    "shapes",
    "motion",
    "interference",
    "lines",
    "families",
    "near",
    "pages",
    "postgres",
    "large",
    "commands",
    "reading",
    "largest",
    "hops",
    "sizing",
    "search",
    "18",
)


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
    # an installed copy is compiled too
    compileall.compile_dir(Path(catalogue.__file__).parent, quiet=1)
    with tempfile.TemporaryDirectory(prefix="catalogue-benchmark-") as name:
        folder = Path(name)
        base, db = building.base_run(folder)
        steps = {
            "core": lambda: building.core(base, db),
            "release": lambda: releases.beside_the_release(folder),
            "export": lambda: exporting.exporting(db),
            "parquet": lambda: exporting.parquet(base, db),
            "sql": lambda: asking.sql(db),
            "ranking": lambda: choosing.ranking(base, db),
            "shapes": lambda: pulses.shapes(db),
            "motion": lambda: pulses.motion(base, db),
            "interference": lambda: neighbours.interference(base, db),
            "lines": lambda: neighbours.lines(db),
            "families": lambda: neighbours.families(folder),
            "near": lambda: neighbours.near_misses(db),
            "pages": lambda: pages.pages(db),
            "postgres": lambda: building.on_server(folder, "large" in parts),
            "large": lambda: building.larger("SQLite", base, str(db), str(db.with_stem("1031"))),
            "commands": lambda: asking.commands(base, db),
            "reading": lambda: asking.reading(db),
            "largest": asking.largest,
            "hops": asking.hops,
            "sizing": lambda: building.sizing(db.with_stem("4999")),
            "search": lambda: choosing.searching(folder),
            "18": lambda: choosing.order_18(folder),
        }
        for part in parts:
            steps[part]()


if __name__ == "__main__":
    main()
