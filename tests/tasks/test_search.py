import itertools
import os
import shutil
from collections import defaultdict

import numpy as np
import pytest

import catalogue
from catalogue.maths.constructions.counts import PUBLISHED_TOTALS
from catalogue.maths.search.pieces import pieces_that_find
from catalogue.maths.search.search import search_piece
from catalogue.tasks import search as search_module
from tests.support import plain
from tests.support.arrays import ALL_ARRAYS, FT8_CLASS
from tests.support.databases import contents, execute
from tests.support.running import (
    KILLED,
    NEGATIVE_ANSWER,
    answer,
    finish,
    kill,
    refusal,
    run,
    start,
    wait_for,
)


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    """Every array up to order 12. No test may change it."""
    catalogue.search((1, 12), db=(location := str(tmp_path_factory.mktemp("search") / "c.db")))
    return location


@pytest.fixture
def small_pieces(monkeypatch):
    monkeypatch.setattr(search_module, "_CHILDREN_PER_PIECE", 1000)


@pytest.mark.slow
def test_every_array_is_found_and_merged_either_way(empty, own_db):
    found = answer("search", "1-8", "--db", empty)
    assert [(o["arrays"], o["is_finished"]) for o in found] == [
        (PUBLISHED_TOTALS[n], True) for n in range(1, 9)
    ]
    every = {f for f in itertools.permutations(range(1, 8)) if plain.is_costas(f)}
    assert {tuple(a.permutation) for a in catalogue.arrays(catalogue.Filter(7), db=empty)} == every
    catalogue.populate(80, db=empty)
    before = contents(own_db)
    catalogue.search((1, 8), db=own_db)
    assert contents(own_db) == contents(empty)
    assert execute(empty, "SELECT * FROM searches WHERE n = 8") == [
        (8, None, True, ALL_ARRAYS[8], None, None)
    ]
    assert [order.classes_added for order in catalogue.search(8, db=empty)] == [0]
    run("verify", "--sample", 20, "--db", empty)
    run("remove-source", "search", "--db", own_db)
    assert contents(own_db) == before


def test_a_bounded_search_proves_the_least_hop(own_db):
    def verdict(*options):
        (found,) = answer("best", 8, *options, "--db", own_db)
        return found["max_hop"], found["among"], found["proof"]

    assert verdict() == (5, "constructed", None)
    assert answer("search", 8, "--max-hop", 4, "--db", own_db)[0]["arrays"] == 0
    assert verdict() == (5, "all", "search")
    assert verdict("--by", "hits")[1:] == ("constructed", None)
    assert (
        "proven that none"
        in run("best", 8, "--max-hop", 4, "--db", own_db, code=NEGATIVE_ANSWER).stderr
    )
    run("remove-source", "search", "--db", own_db)
    assert verdict() == (5, "constructed", None)
    catalogue.search(8, max_hop=5, db=own_db)
    within, beyond = (catalogue.family(8, 12, max_hop=hop, db=own_db) for hop in (5, None))
    assert (within.proof, within.among, beyond.among) == ("search", "all", "constructed")
    catalogue.search(8, db=own_db)
    assert verdict("--by", "hits")[1:] == ("all", "whole order")
    found = catalogue.family(8, 6, db=own_db)
    assert (found.worst_peak, found.among) == (2, "all")


def test_order_14_hops_7():
    (found,) = catalogue.search(14, max_hop=7)
    assert (found.arrays, found.min_hop) == (8, 7)


@pytest.mark.usefixtures("small_pieces")
def test_a_partial_search_proves_nothing_and_resumes(empty):
    with pytest.raises(KeyboardInterrupt):
        catalogue.search(9, db=empty, reporter=Interrupter(5, interrupt))
    assert execute(empty, "SELECT is_finished, pieces_done FROM searches") == [(False, 5)]
    assert catalogue.coverage(9, db=empty).searched_hop is None
    assert catalogue.plan_search(9, db=empty)[0].pieces_done == 5
    run("verify", "--sample", 3, "--db", empty)
    assert catalogue.search(9, db=empty)[0].arrays == ALL_ARRAYS[9]


@pytest.mark.parametrize(("n", "bound", "pieces"), [(1, 0, 1), (7, 6, 11), (8, 5, 13), (9, 8, 211)])
def test_the_pieces_that_find_a_class(n, bound, pieces):
    finders = defaultdict(set)
    for piece in range(pieces):
        for f in search_piece(n, bound, piece, pieces).tolist():
            finders[plain.canonical(f)].add(piece)
    assert finders
    assert finders == {f: pieces_that_find(np.array(f), bound, pieces) for f in finders}


class Interrupter(catalogue.Reporter):
    def __init__(self, at, act):
        self.at, self.act, self.warnings = at, act, []

    def progress(self, activity, done, total):
        if done == self.at and self.act:
            act, self.act = self.act, None
            act()

    def warn(self, message):
        self.warnings.append(message)


def interrupt():
    raise KeyboardInterrupt


RENUMBER = "UPDATE search_piece SET piece = (SELECT pieces - 1 FROM search_run) WHERE piece = 1"
WITHIN_HOP_7 = 536  # of the arrays of order 9, by trying every permutation


@pytest.mark.slow
@pytest.mark.usefixtures("small_pieces")
@pytest.mark.parametrize(
    "damage",
    [
        RENUMBER,
        f"{RENUMBER}; UPDATE search_run SET checksum = NULL",
        "UPDATE search_run SET pieces = pieces + 2",
        "UPDATE search_run SET pieces = 0",
        "UPDATE search_run SET pieces = NULL, pieces_done = NULL, arrays = 8",
    ],
)
def test_a_damaged_record_fails_verify_and_proves_nothing(damage):
    with pytest.raises(KeyboardInterrupt):
        catalogue.search(9, max_hop=7, reporter=Interrupter(5, interrupt))
    for statement in damage.split(";"):
        execute("catalogue.db", statement)
    assert "order 9, hop 7" in run("verify", "--sample", 0, code=NEGATIVE_ANSWER).stdout
    assert catalogue.coverage(9).searched_hop is None
    (found,) = catalogue.search(9, max_hop=7, reporter=(told := Interrupter(0, None)))
    assert (found.is_finished, found.arrays) == (True, WITHIN_HOP_7)
    assert "damaged" in told.warnings[0]
    run("verify", "--sample", 0)


@pytest.mark.usefixtures("small_pieces")
def test_nor_does_one_that_is_changed_while_the_search_runs(empty):
    reporter = Interrupter(5, lambda: execute(empty, RENUMBER))
    (found,) = catalogue.search(9, max_hop=7, db=empty, reporter=reporter)
    assert (found.is_finished, found.arrays) == (True, WITHIN_HOP_7)


def test_the_time_limit_ends_even_a_long_piece():
    result = run("search", 32, "--time-limit", 0.2, "--jobs", 1)
    assert ("years" in result.stderr, "proves nothing" in result.stderr) == (True, True)
    assert "unfinished" in result.stdout


@pytest.mark.slow
def test_a_kill_and_then_two_searches_at_once(empty):
    def pieces_done():
        try:
            return catalogue.sql("SELECT max(pieces_done) AS k FROM searches", db=empty)[0]["k"]
        except catalogue.CatalogueError:
            return 0

    command = "search", 15, "--max-hop", 11, "--jobs", 1, "--format", "csv", "--db", empty
    process = start(*command)
    wait_for(pieces_done)
    kill(process)
    finish(process, KILLED)
    outputs = [finish(process)[0] for process in [start(*command) for _ in range(2)]]
    (counts,) = {tuple(output.splitlines()[1].split(",")[:5]) for output in outputs}
    assert counts == ("15", "11", "true", "5392", "8")
    run("verify", "--sample", 3, "--db", empty)


def test_disagreeing_with_the_literature_is_an_error(monkeypatch):
    monkeypatch.setitem(PUBLISHED_TOTALS, 6, 124)
    assert "116 arrays, but 124 are known" in refusal("search", 6)
    assert catalogue.coverage(6).searched_hop is None


@pytest.mark.slow
@pytest.mark.parametrize(
    "damage",
    [
        f"DELETE FROM class_source WHERE class_label = '{FT8_CLASS}'",
        "UPDATE search_run SET max_hop = 5 WHERE n = 9",
        "INSERT INTO search_run VALUES (14, 8, NULL, NULL, 0, 0)",
    ],
)
def test_verify_checks_the_claims(small, damage):
    execute(shutil.copy(small, "catalogue.db"), damage)
    failed = [check.check for check in catalogue.verify(sample=0) if not check.passed]
    assert "finished searches have their arrays" in failed


def test_a_dry_run_and_refusals_make_nothing():
    harder, easier = (
        answer("search", 16, *bound, "--dry-run")[0] for bound in ([], ["--max-hop", 8])
    )
    assert harder["pieces"] > 10 * easier["pieces"] > 0
    for options, cause in (
        ("33", "limit of 32"),
        ("0", "at least 1"),
        ("9 --max-hop -1", "--max-hop"),
        ("9 --time-limit 0", "--time-limit"),
        ("9 --db no/c.db", "does not exist"),
    ):
        assert cause in refusal("search", *options.split())
    assert os.listdir() == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("n", "most"), [(3, 2), (5, 4), (6, 6), (7, 6), (8, 8), (11, 10), (12, 12)]
)
def test_the_published_packings(small, n, most):
    # Proving the 10 takes long.
    goal = {"users": most} if n == 11 else {"max_peak": 0}
    found = catalogue.family(n, **goal, synchronous=True, time_limit=6, db=small)
    arrays = [array.permutation for array in found.arrays]
    assert len(arrays) == most
    assert all(len(set(tones)) == most for tones in zip(*arrays, strict=True))
    assert (found.users_optimal and found.users_among == "all") or n == 11


def test_coverage_tells_what_the_stored_arrays_are_best_among():
    catalogue.populate(11)
    assert [catalogue.coverage(n).among() for n in (4, 7, 10)] == ["all", "constructed", "stored"]
    catalogue.search(7, max_hop=4)
    searched = catalogue.coverage(7)
    assert [searched.among(max_hop=hop) for hop in (4, 5)] == ["all", "constructed"]
    assert searched.among(imported=False, max_hop=4) == "constructed"
