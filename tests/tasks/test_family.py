import random
import re
from itertools import combinations, count

import numpy as np
import pytest

import catalogue
from catalogue.maths.arrays import definitions
from catalogue.store import flip_groups
from tests.support import plain
from tests.support.arrays import ALL_ARRAYS
from tests.support.running import NEGATIVE_ANSWER, answer, refusal, run

OPTIONS_OF = {plain.peak: [], plain.at_origin: ["--synchronous"]}


def checked(found, measure=plain.peak):
    arrays = [tuple(array["permutation"]) for array in found["arrays"]]
    assert len(set(arrays)) == found["users"]
    assert found["matrix"] == [[measure(f, g) for g in arrays] for f in arrays]
    assert found["worst_peak"] == max(
        (measure(*pair) for pair in combinations(arrays, 2)), default=0
    )
    assert found["max_hop"] == max(map(plain.hop, arrays))
    return found


@pytest.mark.parametrize(
    ("n", "users", "peak"),
    [(27, 4, 2), (27, 5, 4), (27, 16, 4), (29, 12, 4), (29, 16, 5), (62, 4, 2)],
)
def test_known_optima(file_db, n, users, peak):
    found = checked(answer("family", n, "--users", users, "--time-limit", 60, "--db", file_db))
    assert (found["worst_peak"], found["optimal"]) == (peak, True)


@pytest.mark.parametrize("measure", [plain.peak, plain.at_origin])
@pytest.mark.parametrize(
    ("n", "users"), [(2, 2), (3, 4), (4, 5), (4, 7), (5, 3), (9, 4), (14, 1), (20, 5)]
)
def test_the_choice_equals_trying_every_subset(db, n, users, measure):
    arrays = [tuple(a.permutation) for a in catalogue.arrays(catalogue.Filter(n), db=db)]
    values = {pair: measure(*pair) for pair in combinations(arrays, 2)}
    hops = {f: plain.hop(f) for f in arrays}
    best = min(
        (max(map(values.get, combinations(chosen, 2)), default=0), max(map(hops.get, chosen)))
        for chosen in combinations(arrays, users)
    )
    found = checked(
        answer("family", n, "--users", users, *OPTIONS_OF[measure], "--db", db), measure
    )
    assert (found["worst_peak"], found["max_hop"], found["optimal"]) == (*best, True)


def test_a_hop_limit_and_a_seed(file_db):
    options = "family", 28, "--users", 6, "--max-hop", 20, "--seed", 3, "--time-limit", 60
    found = checked(answer(*options, "--db", file_db))
    assert found["max_hop"] <= 20
    assert found == answer(*options, "--db", file_db)


@pytest.mark.slow
def test_an_unfinished_search_claims_nothing(file_db):
    options = "family", 70, "--users", 30, "--time-limit", 0.05, "--db", file_db
    found = checked(answer(*options))
    assert (found["optimal"], found["lower_bound"]) == (False, 2)
    assert "the best found" in run(*options).stdout


def test_a_slow_machine_is_stopped_by_the_clock(file_db, clock):
    clock.monotonic = count(0, 100).__next__
    for command in (["family", 70, "--users", 30], ["near", 32]):
        assert "The clock ended the search" in run(*command, "--db", file_db).stderr


def test_an_incomplete_order_proves_nothing():
    catalogue.populate(q=[29])
    assert not catalogue.family(27, 5).optimal


def test_impossible_requests_name_the_limit(file_db):
    def advice(*options):
        return run("family", *options, "--db", file_db, code=NEGATIVE_ANSWER).stderr

    assert "raise --max-hop to 18" in advice(24, "--users", 2, "--max-hop", 17)
    assert "lower --users" in advice(24, "--users", 9)
    assert "31 and 34" in advice(32, "--users", 2)
    assert "--users" in refusal("family", 10, "--users", 0, "--db", file_db)
    assert "--time-limit" in refusal("family", 10, "--users", 2, "--time-limit", "nan")


def test_a_family_says_among_what_it_is_optimal(file_db):
    command = "family", 11, "--users", 10, "--synchronous", "--db", file_db
    found = answer(*command)
    assert (found["optimal"], found["among"]) == (True, "constructed")
    constructed = catalogue.coverage(11, db=file_db).arrays
    assert (found["stored_arrays"], found["known_arrays"]) == (constructed, ALL_ARRAYS[11])
    assert "optimal among constructed arrays" in run(*command).stdout
    assert catalogue.family(29, 12, db=file_db).among == "all"


@pytest.mark.parametrize(
    ("n", "peak", "measure"),
    [
        (4, 2, plain.peak),
        (14, 3, plain.peak),
        (20, 1, plain.at_origin),
        (9, 1, plain.peak),
        (3, 9, plain.peak),
    ],
)
def test_as_many_users_as_fit(file_db, n, peak, measure):
    arrays = [tuple(a.permutation) for a in catalogue.arrays(catalogue.Filter(n), db=file_db)]
    fits = {(f, g) for f, g in combinations(arrays, 2) if measure(f, g) <= peak}

    def most(candidates):
        best = 0
        for at, f in enumerate(candidates):
            if len(candidates) - at > best:
                best = max(best, 1 + most([g for g in candidates[at + 1 :] if (f, g) in fits]))
        return best

    command = "family", n, "--max-peak", peak, *OPTIONS_OF[measure]
    found = checked(answer(*command, "--db", file_db), measure)
    assert (found["users"], found["users_optimal"]) == (most(arrays), True)
    assert "proven the most" in run(*command, "--db", file_db).stdout


@pytest.mark.slow
def test_a_range_of_orders_puts_the_best_first(file_db):
    command = "family", "57-60", "--users", 16, "--time-limit", 0.2, "--db", file_db
    for jobs in (2, 1):  # workers have a real clock, which may end their searches anywhere
        found = list(map(checked, answer(*command, "--jobs", jobs)))
        ratios = [one["worst_peak"] / one["n"] for one in found]
        assert (ratios == sorted(ratios), len(found)) == (True, 4)
    assert answer("family", 57, *command[2:]) in found
    assert (
        "no arrays, and were passed over: 54"
        in run("family", "54-56", "--users", 2, "--jobs", 1, "--db", file_db).stderr
    )
    assert "either --users" in refusal("family", 10, "--db", file_db)


def test_a_large_order_is_read_in_part_and_claims_less(db, monkeypatch):
    whole = catalogue.family(60, 5, max_hop=50, db=db)
    monkeypatch.setattr(flip_groups, "_MOST_CLASSES", 40)
    part = checked(answer("family", 60, "--users", 5, "--max-hop", 50, "--db", db))
    assert (whole.optimal, part["optimal"], part["candidates"]) == (True, False, whole.candidates)


def test_advice_names_what_may_do_better(file_db):
    said = run("family", 70, "--users", 24, "--time-limit", 0.2, "--db", file_db).stderr
    assert "not proven best: a longer --time-limit, another --seed" in said
    assert "not proven" not in run("family", 27, "--users", 5, "--db", file_db).stderr
    words = "family", 70, "--max-peak", 2, "--against", "W1exp:p=61,g=2", "--time-limit", 0.001
    said = run(*words, "--db", file_db, code=NEGATIVE_ANSWER).stderr
    assert ("raise --time-limit" in said, "raise --max-peak" in said) == (True, False)


def test_a_few_users_fewer_are_named_if_they_do_much_better(file_db):
    said = run("family", 60, "--users", 36, "--time-limit", 0.5, "--db", file_db).stderr
    users, peak = map(int, re.search(r"(\d+) can have a worst peak of (\d+)", said).groups())
    more, fewer = (catalogue.family(60, k, time_limit=0.5, db=file_db) for k in (36, users))
    assert 27 <= users < 36
    assert fewer.worst_peak <= peak <= 0.7 * more.worst_peak


@pytest.mark.parametrize(("n", "peak"), [(46, 5), (57, 5), (70, 6), (60, 6)])
def test_the_two_ways_of_asking_agree(file_db, n, peak):
    most = catalogue.family(n, max_peak=peak, time_limit=0.3, db=file_db)
    assert catalogue.family(n, most.users, time_limit=0.3, db=file_db).worst_peak <= peak


def exact(found):
    """Some of the peaks of a large family, by the definition."""
    chance, arrays = random.Random(1), [array.permutation for array in found.arrays]
    for i, j in (chance.sample(range(found.users), 2) for _ in range(20)):
        assert found.matrix[i][j] == definitions.peak(np.array(arrays[i]), np.array(arrays[j]))
    assert found.worst_peak >= np.triu(found.matrix, 1).max()
    assert len(set(map(tuple, [*arrays, *found.against]))) == found.users + len(found.against)
    return found


@pytest.mark.slow
def test_lines_give_large_families_in_no_time():
    catalogue.populate(q=[128, 167])

    def quickly(*question, **options):
        return exact(catalogue.family(*question, **options, time_limit=0.05))

    assert [quickly(165, max_peak=peak).users for peak in (5, 6)] == [26, 82]
    assert [quickly(n, 82).worst_peak for n in (165, 166)] == [6, 6]
    assert quickly(126, 28).worst_peak <= 4
    within = quickly(166, max_peak=6, max_hop=140)
    low = catalogue.arrays(catalogue.Filter(166, method="W1exp", max_hop=140))
    assert within.users >= len({array.recipe.partition(",c=")[0] for array in low}) >= 10
    assert within.max_hop <= 140
    old = [array.permutation for array in quickly(165, 10).arrays]
    grown = exact(catalogue.family(165, 40, against=old, time_limit=2))
    assert grown.worst_peak <= 6
    first = np.array(grown.arrays[0].permutation)
    assert grown.against_matrix[0] == [definitions.peak(first, np.array(f)) for f in old]
