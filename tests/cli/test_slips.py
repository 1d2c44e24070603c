"""What a new user types gets the next step."""

import re
import shlex
from pathlib import Path

import pytest

import catalogue
from catalogue import InputError, Shape
from tests.support.arrays import FT8
from tests.support.browsing import Warnings
from tests.support.running import NEGATIVE_ANSWER, answer, refusal, run

MEANT = {
    "family 27 4": "family 27 --users 4",
    "family 10 12": "family 10 --users 12",
    "family 10 12 --users 3": "family 10-12 --users 3",
    "family --order 27 --users 4": "family 27 --users 4",
    "list 16": "list --order 16",
    "list 16-18 --max-hop 9": "list --order 16-18 --max-hop 9",
    "populate 40": "populate --max-q 40",
    "hops 40": "hops --max-q 40",
    "best --order 16": "best 16",
    "best -n 16 --limit 3": "best 16 --limit 3",
    "best 28 30": "best 28-30",
    "best 28 5": "best 28 --limit 5",
    "best 9 --by interference --against 2 1 3": "best 9 --by interference --against 2,1,3",
    "lempel --q=8": "lempel 8",
    "stats my.db": "stats --db my.db",
    "export out.csv": "export --output out.csv",
    "--db my.db best 10": "best 10 --db my.db",
    "--format json --db=my.db stats": "stats --format json --db=my.db",
    "--db postgresql://me:secret@localhost/x best 10": "best 10 --db URL",
    "'--db=host=localhost password=secret' stats": "stats --db=URL",
    "sidelobes 3 1 4 0 6 5 2": "sidelobes 3,1,4,0,6,5,2",
    "show [2, 1, 3] --full": "show 2,1,3 --full",
    "plot 2 1 3 -o a.png": "plot 2,1,3 -o a.png",
}


@pytest.mark.parametrize(("typed", "meant"), MEANT.items())
def test_a_slip_gets_the_command_that_was_meant(typed, meant):
    message = refusal(*shlex.split(typed))
    assert shlex.split(re.search(r"Did you mean `catalogue (.*)`", message)[1]) == meant.split()
    assert "secret" not in message
    assert not list(Path().iterdir())


@pytest.mark.parametrize("typed", ["best", "best 10 --loud", "stats 3", "family 9 --users x", "-x"])
def test_nothing_is_suggested_at_random(typed):
    assert "Did you mean `" not in refusal(*typed.split())


def test_an_order_in_place_of_an_array_points_to_best():
    for command, n in (("show", 100), ("sidelobes", 28), ("show", 7), ("sidelobes", 1224)):
        assert refusal(command, n).endswith(f"`catalogue best {n}` gives an array of it.\n")
    assert "catalogue best 100" in run("identify", 100, code=NEGATIVE_ANSWER).stderr
    assert "catalogue best 28" in run("sidelobes", 28, "--any-pattern").stderr
    shown = run("show", 10)
    assert "Permutation    2 1" in shown.stdout
    assert "catalogue best 10" in shown.stderr
    assert run("show", 3140652).stderr == ""
    assert "'1,0,0' names no array: zeros and ones" in refusal("show", "1,0,0")


def test_a_time_limit_takes_a_unit(file_db):
    asked = "family", 12, "--users", 3, "--db", file_db, "--time-limit"
    assert answer(*asked, "6s") == answer(*asked, "0.1min") == answer(*asked, 6)
    assert "--time-limit must be a number of seconds" in refusal(*asked, "soon")


def test_a_bare_number_that_cannot_mean_hertz_is_warned_of():
    def said(chip, shape=None, **options):
        told = Warnings()
        catalogue.sidelobes(FT8, chip_duration=chip, shape=shape, **options, reporter=told)
        return " ".join(told.said)

    assert "For 0.5 tone spacings, use max_doppler='500kHz'" in said("1us", max_doppler=0.5)
    assert "For 3 cycles per chip, use chirp='3MHz'" in said("1us", Shape(chirp=3))
    assert said("1us", max_doppler="0.5Hz") == said("1us", max_doppler=100) == ""
    assert said(0.16, spacing=6.25, max_doppler=0.5) == ""  # FT8 itself
    sent = run("waveform", 3140652, "--chip-duration", "1us", "--spacing", 2)
    assert "use --spacing 2MHz" in sent.stderr
    both = refusal(
        "sidelobes", 2134, "--chip-duration", "1us", "--spacing", 2, "--max-doppler", 0.5
    )
    assert "--max-doppler 0.5 is in hertz" in both
    assert "use --max-doppler" not in both
    with pytest.raises(InputError, match="max_doppler is a positive number in tone spacings"):
        said(None, max_doppler=-1)
