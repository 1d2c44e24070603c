import random
import shlex

import numpy as np
import pytest

import catalogue
from catalogue.maths.arrays import definitions
from catalogue.maths.near import swap_kernels
from catalogue.maths.near.frame_kernels import UNFIT, estimate_frames
from tests.support import plain
from tests.support.arrays import A
from tests.support.databases import contents
from tests.support.running import NEGATIVE_ANSWER, answer, refusal, run, typed


def checked(found, db):
    f = found["permutation"]
    assert sorted(f) == list(range(1, found["n"] + 1))
    assert (found["peak"], found["repeats"]) == plain.peak_and_repeats(f)
    assert (found["max_hop"], found["is_costas"]) == (plain.hop(f), plain.is_costas(f))
    if found["made_from"]:
        source = catalogue.permutation(found["made_from"], db=db)
        assert source == catalogue.permutation(found["made_from_recipe"])
        assert plain.peak(f, source) >= found["kept_dots"] > 0
    return found


@pytest.mark.parametrize(("n", "repeats"), [(32, 2), (33, 5), (48, 4), (63, 8)])
def test_reference_values(file_db, n, repeats):
    found = checked(answer("near", n, "--time-limit", 3, "--db", file_db), file_db)
    assert (found["peak"], found["label"]) == (2, None)
    assert found["repeats"] <= repeats


def test_larger_reference_values():
    catalogue.populate(q=[121, 199])
    assert catalogue.near(120).repeats <= 12
    assert catalogue.near(200).repeats <= 36


def test_both_engines_agree_and_store_nothing(file_db, server_db):
    before, command = contents(file_db), ("near", 54, "--time-limit", 0.1, "--seed", 3, "--db")
    assert answer(*command, file_db) == answer(*command, server_db)
    assert contents(file_db) == before


def test_it_says_what_it_is(file_db):
    shown = " ".join(run("near", 32, "--time-limit", 1, "--db", file_db).stdout.split())
    assert "not a Costas array" in shown
    assert "not proven best" in shown
    assert "Made from 30 dots of C30-" in shown
    advice = run("best", 32, "--db", file_db, code=NEGATIVE_ANSWER).stderr
    assert shlex.split(advice.split("`")[1]) == ["catalogue", "near", "32", "--db", file_db]
    assert "catalogue near" not in run("best", 100, "--db", file_db, code=NEGATIVE_ANSWER).stderr
    f = answer("near", 32, "--time-limit", 1, "--db", file_db)["permutation"]
    assert answer("sidelobes", typed(f), "--any-pattern")["label"] is None


@pytest.mark.parametrize("n", [1, 2, 30])
def test_an_order_with_arrays_gives_the_best(file_db, n):
    found, (best,) = (answer(name, n, "--db", file_db) for name in ("near", "best"))
    assert [checked(found, file_db)[key] for key in ("label", "verdict")] == [
        best["label"],
        best["verdict"],
    ]


@pytest.mark.parametrize(("n", "hop"), [(32, 20), (32, 9), (48, 2), (30, 16), (9, 1), (4, 1)])
def test_a_bound_on_the_hop_holds(file_db, n, hop):
    found = answer("near", n, "--max-hop", hop, "--time-limit", 0.2, "--db", file_db)
    assert checked(found, file_db)["max_hop"] <= hop
    assert found["peak"] < n - 1 or hop == 1
    assert f"within hop {hop}" in found["verdict"]["text"]


def test_missing_fields_are_named():
    catalogue.populate(q=[2])
    result = run("near", 32, "--time-limit", 0.1)
    assert "populate --max-q 43" in result.stderr
    assert "from no array" in result.stdout
    found = checked(answer("near", 7, "--time-limit", 0.5), None)
    assert (found["is_costas"], found["label"]) == (True, None)
    assert "is a Costas array that is not stored" in found["verdict"]["text"]


def test_refusals(file_db):
    for options, cause in (
        ("0", "at least 1"),
        ("5001", "limit of 5,000"),
        ("32 --max-hop -1", "at least 0"),
        ("32 --time-limit 0", "above 0"),
    ):
        assert cause in refusal("near", *options.split(), "--db", file_db)
    assert (
        "raise --max-hop"
        in run("near", 32, "--max-hop", 0, "--db", file_db, code=NEGATIVE_ANSWER).stderr
    )


def test_counting_and_exchanging_equal_the_definition():
    chance = random.Random(1)
    for n in (1, 2, 3, 9, 30):
        f = np.array(chance.sample(range(n), n), np.int16)
        before = plain.peak_and_repeats(f.tolist())
        assert swap_kernels.peak_and_repeats(f) == definitions.peak_and_repeats(f) == before
        if n > 3:  # with a price of 1 for each repeat, three slots end in their best order
            trials = [f.copy() for _ in range(30)]
            for trial in trials:
                trial[:3] = chance.sample(f[:3].tolist(), 3)
            prices = (np.arange(n + 2) > 1).astype(np.int64)
            swap_kernels.swap_tones(f, np.arange(3), n, prices, 10**6, 50, 1)
            assert f[3:].tolist() == trials[0][3:].tolist()
            fewest = min(plain.peak_and_repeats(trial.tolist())[1] for trial in trials)
            assert plain.peak_and_repeats(f.tolist())[1] == fewest


def test_a_frame_with_one_corner_dot_is_estimated_exactly():
    estimates, _ = estimate_frames(np.array([A], np.int16) - 1, 11, np.arange(-1, 3), 1, 11)
    for left, top in np.ndindex(2, 2):
        tones, corner = [y + top for y in A], 1 if top else 11
        f = [corner, *tones] if left else [*tones, corner]
        assert estimates[0, left + 1, top + 1] == plain.peak_and_repeats(f)[1]
    assert estimates[0, 3, 1] == UNFIT  # a dot is cut off, which leaves two empty columns
