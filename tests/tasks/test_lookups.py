"""best, list and stats."""

import csv
import io
import random
import shlex
from collections import defaultdict
from dataclasses import replace

import pytest

import catalogue
from catalogue import Filter
from catalogue.store import queries
from tests.support import plain
from tests.support.arrays import ALL_ARRAYS
from tests.support.databases import execute
from tests.support.running import NEGATIVE_ANSWER, answer, refusal, run


def known_arrays(file_db):
    """Each array up to order 16, with its class's (method, q) and its peaks."""
    ways = defaultdict(set)
    for label, *way in execute(file_db, "SELECT class_label, method, q FROM constructions"):
        ways[label].add(tuple(way))
    welch = {p: plain.welch_arrays(p) for p in (2, 3, 5, 7, 11, 13, 17)}
    found = []
    for array in catalogue.arrays(Filter((1, 16)), db=file_db):
        f, own = tuple(array.permutation), set(ways[array.class_label])
        images, p = plain.images(f), array.n + 1
        own -= {("W1exp", p)} if f not in welch.get(p, ()) else set()
        own -= {("W1log", p)} if images["transpose"] not in welch.get(p, ()) else set()
        own |= {("Lempel", p + 1)} if array.is_lempel else set()
        found.append((array, own, {name: plain.peak(f, g) for name, g in images.items()}))
    return found


@pytest.fixture(scope="module")
def known(file_db):
    return known_arrays(file_db)


def random_filter(chance):
    low = chance.randint(1, 16)
    relation = chance.choice(list(plain.images((1,))))
    methods = ["W1exp", "W1log", "G2", "Lempel", "W2", "G3", "G1", "Rickard-Golomb", "T4"]
    options = [
        {"q": chance.sample([5, 7, 8, 9, 11, 13, 16, 17], chance.randint(1, 3))},
        {"method": chance.sample(methods, chance.randint(1, 2))},
        {"max_hop": chance.randint(2, 12)},
        {"symmetric": chance.random() < 0.5},
        {"relation": relation, chance.choice(["min_peak", "max_peak"]): chance.randint(2, 5)},
    ]
    chosen = {
        k: v for option in chance.sample(options, chance.randint(0, 3)) for k, v in option.items()
    }
    return Filter(chance.choice([low, (low, 16), (1, 16)]), **chosen)


def passes(where, array, ways, peaks):
    peak = peaks.get(where.relation, 0)
    return (
        where.orders[0] <= array.n <= where.orders[1]
        and any(m in (where.method or [m]) and q in (where.q or [q]) for m, q in ways)
        and array.max_hop <= (where.max_hop or 99)
        and where.symmetric in (None, len(plain.members(array.permutation)) < 8)
        and (where.min_peak or 0) <= peak <= (where.max_peak or 99)
    )


@pytest.mark.slow
def test_filters_and_sorts_equal_a_plain_search(db, engine, known):
    chance = random.Random(engine)  # each engine draws other filters
    for _ in range(30):
        where, limit = random_filter(chance), chance.choice([None, 1, 7, 60])
        sorts = ["order", "hop", "label"]
        sort = chance.choice([*sorts, "peak"] if where.relation else sorts)
        rows = [
            (a, peaks.get(where.relation))
            for a, ways, peaks in known
            if passes(where, a, ways, peaks)
        ]
        key = {
            "order": lambda a, _: (a.n, a.max_hop, a.label),
            "hop": lambda a, _: (a.max_hop, a.n, a.label),
            "peak": lambda a, peak: (peak, a.max_hop, a.n, a.label),
            "label": lambda a, _: (a.n, a.label),
        }[sort]
        expected = [(a.label, peak) for _, a, peak in sorted((key(*row), *row) for row in rows)]
        found = list(catalogue.arrays(where, sort=sort, limit=limit, db=db))
        assert [(a.label, a.peak) for a in found] == expected[:limit], (where, sort)
        classes = [c.class_label for c in catalogue.classes(where, sort=sort, db=db)]
        assert sorted(classes) == sorted({a.class_label for a, _ in rows}), where
        limited = catalogue.classes(where, sort=sort, limit=limit, db=db)
        assert [c.class_label for c in limited] == classes[:limit]


def test_the_construction_shown_is_the_one_asked_for(db):
    where = Filter((3, 12), method="Rickard-Golomb")
    assert {array.method for array in catalogue.arrays(where, db=db)} == {"Rickard-Golomb"}
    assert {array.q for array in catalogue.arrays(replace(where, method=(), q=9), db=db)} == {9}


def test_best(db):
    result = run("best", 10, "--db", db)
    assert "all Costas arrays is 5, which meets the lower bound" in " ".join(result.stdout.split())
    assert "of the 2,160 Costas arrays of order 10" in result.stderr
    found = answer("best", 29, "--limit", 3, "--db", db)
    assert [plain.hop(row["permutation"]) for row in found] == [20, 20, 20]
    assert (found[0]["max_hop"], found[0]["lower_bound"]) == (20, 15)
    assert answer("best", 10, "--method", "w1log", "--db", db)[0]["max_hop"] == 6


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (
            "best 32",
            "No known construction reaches order 32. The nearest orders with arrays are 31 and 34",
        ),
        ("best 90", "No known construction reaches order 90"),
        ("best 100", "`catalogue populate --q 101 --q 103 --db "),
        ("best 10 --max-hop 4", "The smallest hop there is 5"),
        ("list --q 101", "lacks GF(101)"),
        ("list --order 100-200", "populate --max-q 199"),
    ],
)
def test_an_empty_answer_says_why(db, arguments, said):
    result = run(*arguments.split(), "--db", db, "--format", "json", code=NEGATIVE_ANSWER)
    assert (result.stdout, said in result.stderr) == ("[]\n", True), result.stderr


def test_the_advice_completes_the_order(own_db):
    advice = run("best", 78, "--db", own_db).stderr
    assert "Order 78 is incomplete" in advice
    run(*shlex.split(advice.split("`")[1])[1:])
    assert catalogue.coverage(78, db=own_db).status == "complete"


def test_list_formats(file_db):
    options = "list", "--min-order", 28, "--max-order", 29, "--db", file_db
    as_json = answer(*options)
    as_csv = list(csv.DictReader(io.StringIO(run(*options, "--format", "csv").stdout)))
    assert len(as_json) == ALL_ARRAYS[28] + ALL_ARRAYS[29]
    assert [row["permutation"] for row in as_json] == [
        list(map(int, row["permutation"].split())) for row in as_csv
    ]
    capped = run(*options)
    assert (len(capped.stdout.splitlines()), "--limit" in capped.stderr) == (54, True)
    whole = run(*options, "--limit", 0).stdout
    assert all(row["label"] in whole for row in as_json)
    assert len(answer(*options, "--classes")) == 89 + 23


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("best 0", "at least 1"),
        ("best 10001", "limit"),
        ("best 10 --limit 0", "--limit"),
        ("list --order 9-3", "swap"),
        ("list --order many", "such as 20-30"),
        ("list --q 12", "not a prime power"),
        ("list --method X", "choose from W1exp"),
        ("list --max-peak 2", "needs --relation"),
        ("list --relation mirror", "unknown relation"),
        ("list --sort peak", "needs --relation"),
        ("list --sort 1;DROP", "cannot be sorted"),
        ("list --symmetric --no-symmetric", "exclude each other"),
        ("list --source x", "no source"),
    ],
)
def test_bad_filters(file_db, arguments, cause):
    assert cause in refusal(*arguments.split(), "--db", file_db)


def test_stats(db):
    (totals,) = answer("stats", "--db", db)
    counted = execute(db, "SELECT count(*), sum(size) FROM classes")[0]
    assert (totals["classes"], totals["arrays"], totals["complete_to_order"]) == (*counted, 75)
    orders = {row["n"]: row for row in answer("stats", "--by", "order", "--db", db)}
    assert (orders[28]["classes"], orders[28]["arrays"]) == (ALL_ARRAYS[28] // 8, ALL_ARRAYS[28])
    assert [orders[n]["status"] for n in (31, 32, 78)] == [
        "complete",
        "no known construction",
        "incomplete",
    ]
    fields = {row["q"]: row for row in answer("stats", "--by", "field", "--db", db)}
    assert (len(fields), fields[16]["polynomial"]) == (totals["fields"], "x^4+x+1")


@pytest.mark.parametrize(
    ("arguments", "among", "proof", "counts", "said"),
    [
        ("19", "constructed", None, (16, 10_240), "among constructed arrays is 11"),
        ("10", "all", "lower bound", (None, 2160), "among all Costas arrays is 5"),
        ("29", "all", "whole order", (164, 164), "holds all 164 Costas arrays"),
        ("29 --max-hop 25", "all", "whole order", (164, 164), "that pass the filters"),
        ("69", "constructed", None, (None, None), "Others may exist"),
        ("78", "stored", None, (None, None), "among stored arrays"),
    ],
)
def test_best_says_among_what(file_db, arguments, among, proof, counts, said):
    command = "best", *arguments.split(), "--db", file_db
    (found,) = answer(*command)
    assert (found["among"], found["proof"], found["known_arrays"]) == (among, proof, counts[1])
    assert counts[0] in (None, found["stored_arrays"])
    assert said in " ".join(run(*command).output.split())
    assert "among" not in run(*command, "--format", "csv").stdout


def test_the_best_array_equals_the_listed_one(file_db):
    listed = next(catalogue.arrays(Filter(19), db=file_db))
    assert catalogue.best(19, db=file_db) == [listed] == catalogue.best(19, db=file_db)


@pytest.mark.slow
@pytest.mark.parametrize("far", [False, True])
def test_an_offset_leaves_out_the_first(far, db, engine, monkeypatch):
    if far:
        monkeypatch.setattr(queries, "_FARTHEST_PROBE", 0)
    chance = random.Random(f"{engine} {far}")  # each case draws other filters
    for _ in range(5):
        where, sort = random_filter(chance), chance.choice(["order", "hop", "label"])
        find, offset = chance.choice([catalogue.arrays, catalogue.classes]), chance.randint(1, 20)
        whole = list(find(where, sort=sort, db=db))
        assert list(find(where, sort=sort, offset=offset, db=db)) == whole[offset:]
        assert list(find(where, sort=sort, offset=offset, limit=5, db=db)) == whole[offset:][:5]
    whole = list(catalogue.arrays(Filter(28), db=db))
    for offset in (*range(1, len(whole), 101), len(whole) - 1, len(whole), len(whole) + 9):
        assert (
            list(catalogue.arrays(Filter(28), offset=offset, limit=30, db=db))
            == whole[offset:][:30]
        )
    for by in ("hop", "sidelobe"):
        best = "best", 30, "--by", by, "--db", db
        assert answer(*best, "--limit", 3, "--offset", 6) == answer(*best, "--limit", 9)[6:]
    assert (
        "lower --offset"
        in run("list", "-n", 5, "--offset", 99, "--db", db, code=NEGATIVE_ANSWER).stderr
    )
    assert "at least 0" in refusal("best", 5, "--offset", -1, "--db", db)
