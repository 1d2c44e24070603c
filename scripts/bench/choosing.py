"""Ranking, families and the exhaustive search."""

import json
import time
import timeit
from functools import partial
from pathlib import Path

import numpy as np

import catalogue
from catalogue.maths.search.search import search_piece
from catalogue.maths.search.search_kernels import backtrack
from scripts.bench.baselines import fft_ranking_seconds
from scripts.bench.measuring import CATALOGUE, MIB, Cost, fastest, heading, measure, report


def ranking(base: Cost, db: Path) -> None:
    heading("Ranking by the far sidelobe")
    cost = min(measure("best", 498, "--by", "sidelobe", "--db", db) for _ in range(3))
    report("best 498 --by sidelobe", cost.cpu, "s")
    report("  / populating, in processor time", cost.cpu / base.cpu, "times", most=0.5)
    report("  its memory", cost.memory / MIB, "MiB", most=1024)
    report("by FFT correlation, sampled and scaled", by_fft := fft_ranking_seconds(498, db), "s")
    report("  / best 498 --by sidelobe", by_fft / cost.cpu, "times")
    best = [*CATALOGUE, "best", "100", "--db", str(db)]
    by_hop, by_sidelobe = fastest(best, [*best, "--by", "sidelobe"], rounds=5)
    report("best 100 --by sidelobe / best 100", by_sidelobe / by_hop, "times", most=4)


def _search(db: Path, *arguments: object) -> tuple[Cost, float]:
    """Run a search. Return its cost, and the time that its plan predicted."""
    command = "search", *arguments, "--db", db, "--format", "json"
    cost = measure(*command)
    amount, unit = cost.notes.partition("about ")[2].split()[:2]
    return cost, float(amount) * {"seconds": 1, "minutes": 60}[unit]


def searching(folder: Path) -> None:
    heading("Searching")
    found = np.zeros((17_252, 14), np.int16)
    # compile before the clock starts
    backtrack(1, 0, found), search_piece(5, 4), search_piece(17, 1)
    kernel = min(timeit.repeat(partial(search_piece, 14, 13), number=1, repeat=2))
    started = time.perf_counter()
    assert backtrack(14, 13, found) == len(found)
    plain = time.perf_counter() - started
    kernel = min(kernel, *timeit.repeat(partial(search_piece, 14, 13), number=1, repeat=2))
    report("the kernel at order 14", kernel, "s")
    report("plain backtracking / that", plain / kernel, "times", least=15)
    measure("search", 5, "--db", folder / "first.db")
    cost, foretold = _search(db := folder / "small.db", "1-16")
    report("search 1-16", cost.seconds, "s", most=60)
    report("  / its estimate", cost.seconds / foretold, "times", most=2)
    one, two = (_search(folder / f"17-{jobs}.db", 17, "--jobs", jobs)[0] for jobs in (1, 2))
    report("order 17 on one core", one.seconds, "s")
    report("  / on two", one.seconds / two.seconds, "times", least=1.8)
    catalogue.family(4, max_peak=0, synchronous=True, db=db)
    for n in (11, 12):
        cost = measure(
            "family", n, "--synchronous", "--max-peak", 0, "--db", db, "--format", "json"
        )
        users = json.loads(cost.output)["users"]
        report(f"{users} disjoint arrays of order {n}", cost.seconds, "s", most=60)


def order_18(folder: Path) -> None:
    heading("Order 18")
    cost, foretold = _search(folder / "18.db", 18)
    (found,) = json.loads(cost.output)
    report(f"{found['arrays']:,} arrays, with least hop {found['min_hop']}", cost.seconds, "s")
    report("  / its estimate", cost.seconds / foretold, "times", most=2)
    report("  processor time", cost.cpu, "s")
    for plan in catalogue.plan_search((20, 26), db=folder / "none.db"):
        report(f"order {plan.n} on one core, as estimated", plan.expected_seconds / 3600, "hours")
