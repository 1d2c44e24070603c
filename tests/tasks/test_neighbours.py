"""Choosing beside signals that exist."""

import random
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

import catalogue
from catalogue import Filter
from catalogue.maths.arrays.neighbours import Neighbours
from catalogue.maths.families import choosing
from catalogue.maths.ranking.merits import SECONDS_PER_SAMPLE, Interference
from catalogue.tasks import best
from tests.support import plain
from tests.support.arrays import A_RECIPE, FT8, FT8_DIGITS, FT8_LABEL, A
from tests.support.running import NEGATIVE_ANSWER, answer, refusal, run, typed

MODEM = (4, 7, 5, 12, 13, 1, 9, 15)
JS8 = ["4256130", "0623541", "1502364", "2506413"]


def random_pattern(chance, longest=30):
    tones = [
        chance.randrange(chance.choice([3, 12, 700])) for _ in range(chance.randint(1, longest))
    ]
    return tuple(tone - min(tones) + 1 for tone in tones)


def test_the_kernel_equals_the_definition():
    chance = random.Random(1)
    for n in (1, 2, 7, 8, 40, 70):
        arrays = [chance.sample(range(1, n + 1), n) for _ in range(6)]
        patterns = [random_pattern(chance, 80) for _ in range(3)] + [arrays[0]]
        neighbours = Neighbours(list(map(np.array, patterns)))
        exact = np.array([[plain.peak(f, g) for g in patterns] for f in arrays])
        assert np.array_equal(neighbours.peaks(np.array(arrays))[0], exact)
        for limit, tolerated in ((1, 0), (2, 1), (3, 0), (4, 2)):
            for row, truth in zip(
                neighbours.peaks(np.array(arrays), limit, tolerated)[0], exact, strict=True
            ):
                assert (row <= truth).all()
                if sum(truth > limit) > tolerated:
                    assert sum(row > limit) > tolerated
                else:
                    assert np.array_equal(np.minimum(row, limit + 1), np.minimum(truth, limit + 1))


def least(n, against, db):
    """The least interference, how many arrays have it, and their least hop."""
    found = catalogue.best(n, by="interference", against=against, limit=100, db=db)
    ties = [array for array in found if array.interference == found[0].interference]
    return found[0].interference, len(ties), found[0].max_hop


def test_reference_values(file_db):
    assert least(30, ["W1exp:p=31,g=3", "G2:q=32,a=1,b=1"], file_db) == (3, 5, 20)
    catalogue.search(7)
    assert least(7, FT8, None)[:2] == (2, 57)
    assert least(7, [FT8_DIGITS, *JS8], None)[:2] == (3, 85)
    catalogue.populate(q=[101, 103])
    assert least(100, ["W1exp:p=101,g=2", "G2:q=103,a=1,b=1"], None) == (4, 24, 88)


def test_rankings_equal_measuring_every_array(db):
    chance = random.Random(2)
    for where in (
        Filter(1),
        Filter(2),
        Filter(7),
        Filter(16, max_hop=13),
        Filter(23, method="Lempel"),
        Filter(30, relation="transpose", max_peak=4),
    ):
        patterns = [random_pattern(chance, 12), A]
        rows = sorted(
            (max(plain.peak(a.permutation, g) for g in patterns), a.max_hop, a.label)
            for a in catalogue.arrays(where, db=db)
        )
        front = [
            row for row in rows if not any(rival < row and rival[1] <= row[1] for rival in rows)
        ]
        options = {"by": "interference", "against": patterns, "db": db}
        for expected, more in (
            (rows[:1], {}),
            (rows[:9], {"limit": 9}),
            (front[::-1], {"front": True}),
        ):
            found = catalogue.best(where.order, replace(where, order=None), **options, **more)
            assert [(a.interference, a.max_hop, a.label) for a in found] == expected, where


def test_a_ranking_names_its_patterns(file_db):
    Path("old codes.txt").write_text(f"{typed(FT8)}\n{typed(MODEM)}\n")
    options = "--by", "interference", "--against", "old codes.txt", "--db", file_db
    result = run("best", "10-12", *options, "--plot", "x.svg", "--against", FT8_DIGITS)
    assert "old codes.txt gave 2 patterns: line 1 (4 2 5 1 7 6 3) and" in result.stderr
    words = f"against {FT8_LABEL} and {typed(MODEM)}"
    assert words in " ".join(result.stdout.split())
    assert words in Path("x.svg").read_text()
    (found,) = answer("best", 10, *options)
    assert found["interference"] == max(plain.peak(found["permutation"], g) for g in (FT8, MODEM))
    assert found["verdict"]["claims"][0]["given"]["against"][1] == typed(MODEM)
    assert "interference" not in answer("best", 10, "--db", file_db)[0]


def test_bad_neighbours(file_db):
    Path("empty.json").write_text("[]")
    Path("none.txt").write_text("No Costas arrays.")
    Path("bad.txt").write_text("1 2 4 3\n1 2 x 4\n")
    Path("many.txt").write_text("\n".join(typed((1, 2, 4, 3, tone)) for tone in range(5, 1006)))
    for against, cause in (
        ("absent.csv", "there is no file"),
        ("empty.json", "holds no arrays"),
        ("none.txt", "holds no arrays"),
        ("bad.txt", "bad.txt, line 2"),
        ("many.txt", "limit of 1,000 patterns"),
        ("1,20000", "limit of 10,000"),
    ):
        for command in (["best", 10, "--by", "interference"], ["family", 10, "--users", 2]):
            assert cause in refusal(*command, "--against", against, "--db", file_db)
    assert "needs --against" in refusal("best", 10, "--by", "interference", "--db", file_db)
    assert "belongs to --by interference" in refusal(
        "best", 10, "--against", A_RECIPE, "--db", file_db
    )


def checked(found, measure):
    arrays = [tuple(array.permutation) for array in found.arrays]
    assert len({*arrays, *map(tuple, found.against)}) == found.users + len(found.against)
    assert found.against_matrix == [[measure(f, g) for g in found.against] for f in arrays]
    assert found.interference == max(map(max, found.against_matrix))
    pairs = [measure(*pair) for pair in combinations(arrays, 2)]
    assert found.worst_peak == max([found.interference, *pairs])
    return found


@pytest.mark.parametrize("measure", [plain.peak, plain.at_origin])
@pytest.mark.parametrize(("n", "users"), [(2, 1), (3, 2), (4, 5), (5, 3), (9, 3), (14, 1), (20, 4)])
def test_a_family_equals_trying_every_subset(file_db, n, users, measure):
    chance = random.Random(n)
    arrays = [tuple(a.permutation) for a in catalogue.arrays(Filter(n), db=file_db)]
    patterns = [arrays.pop(chance.randrange(len(arrays))), random_pattern(chance, 12)]
    values = {(f, g): measure(f, g) for f in arrays for g in arrays + patterns}
    loudness = {f: max(values[f, g] for g in patterns) for f in arrays}
    best = min(
        (
            max([*map(loudness.get, chosen), *map(values.get, combinations(chosen, 2))]),
            max(map(plain.hop, chosen)),
        )
        for chosen in combinations(arrays, users)
    )
    options = {"against": patterns, "synchronous": measure is plain.at_origin, "db": file_db}
    found = checked(catalogue.family(n, users, **options), measure)
    assert (found.worst_peak, found.max_hop, found.optimal) == (*best, True)

    def most(candidates):
        rests = (
            [g for g in candidates[at:] if values[f, g] <= best[0]]
            for at, f in enumerate(candidates, 1)
        )
        return max((1 + most(rest) for rest in rests), default=0)

    found = checked(catalogue.family(n, max_peak=best[0], **options), measure)
    assert found.users == most([f for f in arrays if loudness[f] <= best[0]])
    assert found.users_optimal


@pytest.mark.parametrize(
    "goal", [{"users": 5}, {"max_peak": 5}, {"max_peak": 1, "synchronous": True}]
)
def test_a_small_shortlist_is_renewed_and_claims_nothing(file_db, monkeypatch, goal):
    monkeypatch.setattr(choosing, "_LONGEST_SHORTLIST", 3)
    options = {"against": ["W1exp:p=61,g=2", MODEM], "time_limit": 0.5, "db": file_db}
    found = catalogue.family(60, **goal, **options)
    checked(found, plain.at_origin if found.synchronous else plain.peak)
    assert found.worst_peak <= goal.get("max_peak", 60)
    assert not found.verdict.claims[0].proof


@pytest.mark.parametrize(("time_limit", "aims"), [(0.00001, 0), (0.1, 2)])
def test_recruiting_starts_only_if_it_can_pay(file_db, monkeypatch, time_limit, aims):
    calls = []
    monkeypatch.setattr(choosing, "recruit", lambda *arguments: calls.append(arguments))
    catalogue.family(60, 8, time_limit=time_limit, db=file_db)
    assert len(calls) == aims


def test_a_network_grows_from_its_own_csv(db):
    def csv(name, *options):
        Path(name).write_text(run("family", 30, *options, "--format", "csv", "--db", db).stdout)
        return [tuple(row.permutation) for row in catalogue.identify(name)]

    old = csv("old.csv", "--users", 4)
    new = csv("new.csv", "--users", 3, "--against", "old.csv")
    assert max(plain.peak(*pair) for pair in combinations(old + new, 2)) == 3
    options = "--against", "old.csv", "--against", "new.csv", "--db", db
    found = answer("family", 30, "--users", 1, *options)
    assert list(map(tuple, found["against"])) == old + new
    shown = " ".join(run("family", 30, "--users", 2, *options).stdout.split())
    assert "peaks against the given patterns" in shown
    assert "also against the 7 given patterns (optimal among constructed" in shown
    assert "7 given patterns" in run("family", "28-29", "--users", 2, "--jobs", 1, *options).stdout


def test_neighbours_can_leave_too_few(file_db):
    def advice(*options):
        return run("family", *options, "--db", file_db, code=NEGATIVE_ANSWER).stderr

    assert "1 besides the given ones" in advice(2, "--users", 2, "--against", "1,2")
    assert "0 besides the given ones" in advice(1, "--users", 1, "--against", "1")
    assert "none of order 10 is within 1" in advice(10, "--max-peak", 1, "--against", A_RECIPE)


def test_too_long_a_ranking_is_refused_before_it_starts(file_db, monkeypatch):
    chance = random.Random(5)
    patterns = [chance.sample(range(78), 78) for _ in range(100)]
    asked = {"by": "interference", "against": patterns, "db": file_db}
    plan = catalogue.plan_best(78, **asked)
    in_full = plan.arrays * Interference(78, Neighbours(patterns)).work * SECONDS_PER_SAMPLE
    assert in_full / 20 < plan.expected_seconds < in_full / 5  # most arrays are soon refuted
    monkeypatch.setattr(best, "MAX_RANKED_SAMPLES", 10**6)
    with pytest.raises(catalogue.InputError, match=r"limit of 1,000,000.*patterns in against"):
        catalogue.best(78, **asked)
    monkeypatch.setattr(best, "_SECONDS_WORTH_A_NOTE", 0)
    answered = run("best", 78, "--by", "interference", "--against", FT8_DIGITS, "--db", file_db)
    assert "This ranking takes one core about" in answered.stderr
