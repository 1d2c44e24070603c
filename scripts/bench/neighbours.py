"""Ranking against given patterns, families beside the release's, and near misses."""

import json
import time
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

import catalogue
from catalogue.maths.arrays.kernels import peaks
from scripts.bench.measuring import LAST_RELEASE, MIB, Cost, heading, measure, release, report

_ARRAYS_COUNTED = 2000
_REPEATS_TO_MATCH = {32: 2, 33: 5, 48: 4, 63: 8, 120: 12, 200: 36}
_FAMILIES = (
    "497 --users 17",
    "497 --max-peak 6",
    "13 --synchronous --max-peak 0",
    "11 --synchronous --max-peak 0",
    "14 --synchronous --max-peak 0",
    "13 --users 16",
    "30 --users 40",
    "58 --users 10",
    "100 --users 8",
    "100 --max-peak 5",
    "126 --users 28",
    "209 --users 4",
    "281 --users 26",
    "345 --max-peak 5",
    "400 --users 30 --synchronous",
    "419 --users 100",
    "498 --users 8",
    "498 --users 64",
    *("70 --users 30", "82 --max-peak 5", "100 --users 40", "150 --users 50", "178 --users 40"),
    *("197 --max-peak 6", "237 --max-peak 6", "256 --users 16", "329 --users 60"),
    *("420 --users 16", "432 --max-peak 7", "455 --max-peak 7", "477 --users 5"),
)
# For each order, the users that a greedy clique finds in one line, at the peaks 5, 6 and 7.
_USERS_IN_A_LINE = {
    165: (26, 82, 82),
    345: (16, 172, 172),
    381: (23, 80, 190),
    417: (10, 10, 10),
    477: (19, 86, 238),
    497: (4, 48, 82),
}
_PEAKS_OF_LARGE_FAMILIES = {(478, 238): 7, (345, 172): 6, (165, 82): 6}
_ASKED_BOTH_WAYS = {100: 5, 209: 6, 225: 5, 310: 6, 345: 5, 497: 6}
_ORDERS_FOR_250_USERS = 419, 460, 477, 478, 486, 497, 498


def interference(base: Cost, db: Path) -> None:
    heading("Ranking by interference")
    against = "W1exp:p=491,g=2"  # of another field, so that no array is much quieter than the rest
    best = "best", 498, "--by", "interference", "--against", against, "--db", db
    cost = min(measure(*best) for _ in range(3))
    report("best 498 --by interference", cost.cpu, "s")
    report("  / populating, in processor time", cost.cpu / base.cpu, "times", most=1)
    report("  its memory", cost.memory / MIB, "MiB", most=1024)
    some = islice(catalogue.arrays(catalogue.Filter(498), db=db), _ARRAYS_COUNTED + 1)
    rows = np.array([array.permutation for array in some], np.int16)
    peaks(rows[:1], rows[:1])  # compile before the clock starts
    started = time.process_time()
    peaks(rows[1:], rows[:-1])
    each = (time.process_time() - started) / _ARRAYS_COUNTED
    report("every pair in full, scaled", whole := each * catalogue.coverage(498, db=db).arrays, "s")
    report("  / best 498 --by interference", whole / cost.cpu, "times")


def _family(db: Path, *options: object) -> tuple[dict[str, Any], Cost]:
    cost = measure("family", *options, "--db", db, "--format", "json")
    return json.loads(cost.output), cost


def lines(db: Path) -> None:
    heading("Families from lines")
    _family(db, 60, "--users", 2, "--time-limit", 0.1)  # compiles
    for n, targets in _USERS_IN_A_LINE.items():
        for peak, least in enumerate(targets, 5):
            users = _family(db, n, "--max-peak", peak)[0]["users"]
            report(f"users of order {n} within peak {peak}", users, "", least=least)
    for (n, users), most in _PEAKS_OF_LARGE_FAMILIES.items():
        peak = _family(db, n, "--users", users)[0]["worst_peak"]
        report(f"the peak of {users} users of order {n}", peak, "", most=most)
    for n, most in _ASKED_BOTH_WAYS.items():
        users = _family(db, n, "--max-peak", most)[0]["users"]
        peak = _family(db, n, "--users", users)[0]["worst_peak"]
        report(f"the peak of the {users} users of order {n} within {most}", peak, "", most=most)
    costs = [_family(db, n, "--users", 250)[1] for n in _ORDERS_FOR_250_USERS]
    report("the longest command for 250 users", max(cost.seconds for cost in costs), "s", most=15)
    report("  the most memory", max(cost.memory for cost in costs) / MIB, "MiB", most=1024)


def families(folder: Path) -> None:
    heading("Families: users, worst peak and hop, beside the release's")
    db, versions = folder / "families.db", (release(LAST_RELEASE), {})
    measure("populate", "--max-q", 500, "--db", db, **release(LAST_RELEASE))
    measure("search", "11-14", "--db", db, **release(LAST_RELEASE))
    for settings in versions:  # these compile
        for options in ("4 --synchronous --max-peak 0", "6 --users 2", "60 --users 2"):
            measure("family", *options.split(), "--time-limit", 0.1, "--db", db, **settings)
    worse, longest = 0, 0.0
    for options in _FAMILIES:
        command = "family", *options.split(), "--db", db, "--format", "json"
        costs = [measure(*command, **settings) for settings in versions]
        answers = (json.loads(cost.output) for cost in costs)
        old, new = ((-one["users"], one["worst_peak"], one["max_hop"]) for one in answers)
        worse, longest = worse + (new > old), max(longest, costs[-1].seconds)
        shown = " -> ".join(f"{-users}, {peak}, {hop}" for users, peak, hop in (old, new))
        print(f"  family {options:<34}{shown}", flush=True)
    report("answers that are worse", worse, "", most=0)
    report("the longest command", longest, "s")


def near_misses(db: Path) -> None:
    heading("Near misses")
    measure("near", 32, "--db", db)  # compiles
    stored = {order.n for order in catalogue.stats(db=db).orders if order.arrays}
    every_fourth = [n for n in range(1, 498) if n not in stored][::4]
    empty = sorted({*every_fourth, *_REPEATS_TO_MATCH})
    costs = {n: measure("near", n, "--db", db, "--format", "json") for n in empty}
    found = {n: json.loads(cost.output) for n, cost in costs.items()}
    for n, most in _REPEATS_TO_MATCH.items():
        report(f"repeats at order {n}", found[n]["repeats"], "", most=most)
    report(f"the worst peak at {len(empty)} orders", max(f["peak"] for f in found.values()), "")
    report("the most repeats", max(one["repeats"] for one in found.values()), "")
    report("the longest command", max(cost.seconds for cost in costs.values()), "s", most=10)
    report("the most memory", max(cost.memory for cost in costs.values()) / MIB, "MiB", most=1024)
