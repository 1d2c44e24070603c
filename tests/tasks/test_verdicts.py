"""Every claim of `best` and `family`, held to brute force at small orders."""

import itertools
import random
from collections import Counter
from functools import cache
from pathlib import Path

import pytest

import catalogue
from catalogue import Filter
from tests.support import plain
from tests.support.running import NEGATIVE_ANSWER, answer, run, typed
from tests.tasks.test_lookups import known_arrays

ORDERS = (5, 6, 7)
FIELDS = (5, 7, 8, 9, 11)
STATES = 6


@cache
def every_array(n):
    return list(filter(plain.is_costas, itertools.permutations(range(1, n + 1))))


peak, at_origin = cache(plain.peak), cache(plain.at_origin)
images, members = cache(plain.images), cache(plain.members)


def hits(f):
    return sum(
        0 < abs(i - j) <= 2 and abs(a - b) <= 2 for i, a in enumerate(f) for j, b in enumerate(f)
    )


FIGURES = {"max_hop": plain.hop, "hits": hits, "wrap_hop": lambda f: plain.hop((*f, f[0]))}


@pytest.fixture(scope="module")
def ways(file_db):
    """Each constructed array's methods and fields."""
    return {tuple(array.permutation): own for array, own, _ in known_arrays(file_db)}


class State:
    """A catalogue with some fields, searches and imports, and the truth about it."""

    def __init__(self, chance, ways):
        self.ways, self.fields = ways, chance.sample(FIELDS, chance.choice([0, 2, 4, 5, 5]))
        catalogue.populate(q=[2, *self.fields])
        for n in ORDERS:
            if chance.random() < 0.6:
                catalogue.search(n, max_hop=chance.choice([None, None, 3, 4]))
        mine = [f for n in ORDERS for f in chance.sample(every_array(n), 2)]
        Path("mine").write_text("\n".join(map(typed, mine)))
        catalogue.import_files("mine")
        self.mine = {member for f in mine for member in members(f)}
        self.stored = {tuple(array.permutation) for array in catalogue.arrays()}

    def ways_of(self, f, stored_only):
        return {(m, q) for m, q in self.ways.get(f, ()) if q in self.fields or not stored_only}

    def rivals(self, n, rivals):
        """The arrays that a claim is about, from the claim alone."""
        found = every_array(n)
        if rivals.among == "stored":
            found = [f for f in found if f in self.stored]
        elif rivals.among == "constructed":
            found = [f for f in found if f in self.ways or (rivals.with_added and f in self.stored)]
        return [f for f in found if self.passes(f, rivals.filters, rivals.among == "stored")]

    def passes(self, f, filters, stored_only):
        ways, is_added = self.ways_of(f, stored_only), not self.ways_of(f, True)
        tests = {
            "q": lambda sizes: any(q in sizes for _, q in ways),
            "method": lambda names: any(m in names and q in filters.get("q", [q]) for m, q in ways),
            "max_hop": lambda hop: plain.hop(f) <= hop,
            "symmetric": lambda wanted: wanted == (len(members(f)) < 8),
            "relation": lambda name: peak(f, images(f)[name]) <= filters["max_peak"],
            "max_peak": lambda _: True,
            "imported": lambda wanted: is_added if wanted else bool(ways),
            "source": lambda _: f in self.mine,
        }
        return all(tests[name](value) for name, value in filters.items())


def random_filter(chance):
    options = [
        {"q": chance.sample(FIELDS, 2)},
        {"method": chance.sample(["W1exp", "G2", "W2", "G3", "G1", "Rickard-Golomb"], 2)},
        {"max_hop": chance.randint(3, 5)},
        {"symmetric": chance.random() < 0.5},
        {"relation": "transpose", "max_peak": 3},
        {"imported": chance.random() < 0.3},
        {"source": "mine"},
    ]
    chosen = chance.sample(options, chance.randint(0, 2))
    return Filter(**{name: value for option in chosen for name, value in option.items()})


def check_ranking(state, n, rows, seen):
    for place, row in enumerate(rows):
        (claim,) = row.verdict.claims
        figure, rivals = FIGURES[claim.figure], state.rivals(n, claim.rivals)
        assert claim.value == figure(row.permutation) == getattr(row, claim.figure)
        assert tuple(row.permutation) in rivals
        if "front" in claim.given:
            rivals = [f for f in rivals if plain.hop(f) <= row.max_hop]
            assert min(map(figure, rivals)) == claim.value, claim
        else:
            assert sorted(map(figure, rivals))[place] == claim.value, claim
        assert (row.among, row.proof in (None, claim.proof)) == (claim.rivals.among, True)
        seen[claim.rivals.among, claim.proof] += 1


def has_family(arrays, users, measure, bound):
    if users == 0 or len(arrays) < users:
        return users == 0
    return any(
        has_family([g for g in arrays[at:] if measure(f, g) <= bound], users - 1, measure, bound)
        for at, f in enumerate(arrays, 1)
    )


def check_family(state, found, seen):
    for claim in found.verdict.claims:
        assert claim.value == getattr(found, claim.figure)
        if claim.proof is None:
            continue
        rivals, given = state.rivals(found.n, claim.rivals), claim.given
        measure = at_origin if given["synchronous"] else peak
        if claim.figure == "users":
            better = rivals, claim.value + 1, measure, given["max_peak"]
        elif claim.figure == "worst_peak":
            better = rivals, max(2, given["users"]), measure, claim.value - 1
        else:
            lower = [f for f in rivals if plain.hop(f) < claim.value]
            better = lower, given["users"], measure, given["worst_peak"]
        assert not has_family(*better), claim
        seen[claim.figure, claim.rivals.among, claim.proof] += 1
    about_peak = found.verdict.about("worst_peak")
    assert (found.optimal, found.among) == (bool(about_peak.proof), about_peak.rivals.among)


@pytest.mark.slow
def test_every_claim_holds(ways):
    chance, seen = random.Random(16), Counter()
    for _ in range(STATES):
        Path("catalogue.db").unlink(missing_ok=True)
        state = State(chance, ways)
        for _ in range(25):
            by = chance.choice(["hop", "hop", "hits", "wrap-hop"])
            front = by != "hop" and chance.random() < 0.3
            limit = 1 if front else chance.choice([1, 9, 70])
            orders = chance.choice([*ORDERS, (5, 7)])
            found = catalogue.best(orders, random_filter(chance), limit=limit, by=by, front=front)
            for n, rows in itertools.groupby(found, lambda row: row.n):
                check_ranking(state, n, list(rows), seen)
        for _ in range(5):
            synchronous = chance.random() < 0.3
            goal = {"users": chance.randint(2, 5)}
            if chance.random() < 0.3:
                goal = {"max_peak": 0 if synchronous else chance.randint(1, 2)}
            options = {"max_hop": chance.choice([None, 3, 4]), "imported": chance.random() < 0.7}
            options |= {"synchronous": synchronous, "jobs": 1}
            for found in catalogue.families((5, 6), **goal, **options):
                check_family(state, found, seen)
    rankings = {("all", proof) for proof in ("lower bound", "whole order", "search")}
    rankings |= {("constructed", "comparison"), ("stored", "comparison")}
    searched = itertools.product(("worst_peak", "max_hop"), ("all", "constructed"), ["search"])
    assert seen.keys() >= {*rankings, *searched, ("users", "all", "search")}


@pytest.fixture(scope="module")
def searched(tmp_path_factory):
    """All of orders 8 and 9, and no field."""
    catalogue.search((8, 9), db=(location := str(tmp_path_factory.mktemp("searched") / "c.db")))
    return location


def test_every_format_keeps_the_hop_bound(searched):
    command = "family", "8-9", "--users", 5, "--max-hop", 5, "--jobs", 1, "--db", searched
    claim = "optimal among all Costas arrays of hop 5 or less"
    assert run(*command).stdout.splitlines()[-1].endswith(claim)
    assert f"Order 9: The worst peak is 3 ({claim}" in run(*command, "--format", "csv").stderr
    verdict = answer(*command)[-1]["verdict"]
    assert verdict["claims"][0]["rivals"]["filters"] == {"max_hop": 5}
    assert claim in verdict["text"]


def test_each_row_has_the_claim_of_its_place(file_db):
    command = "best", 9, "--limit", 6, "--db", file_db
    claims = [(row["max_hop"], row["among"], row["proof"]) for row in answer(*command)]
    assert claims == [(5, "all", "lower bound")] * 4 + [(6, "constructed", None)] * 2
    said = "after the first 4, the smallest maximal hop among constructed arrays is 6"
    assert said in " ".join(run(*command).stdout.split())


@pytest.mark.parametrize(
    "command",
    [
        "best 9 --method W2",
        "best 8-9 --method W2",
        "best 9 --q 11",
        "list --order 9 --no-imported",
        "list --method G2",
        "export --order 9 --method W2",
        "family 9 --users 4 --no-imported",
        "family 8-9 --users 4 --no-imported --jobs 1",
    ],
)
def test_a_question_about_constructions_names_the_missing_fields(searched, command):
    said = run(*command.split(), "--db", searched, code=NEGATIVE_ANSWER).stderr
    assert ("--q 11" in said, "None of the" in said) == (True, False)
