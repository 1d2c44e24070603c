"""Pulses of patterns that are not Costas."""

from pathlib import Path

import numpy as np
import pytest
import sigmf
from scipy.io import loadmat

import catalogue
from tests.support import signals
from tests.support.arrays import A_RECIPE
from tests.support.running import answer, refusal, run

MODEM = "4,7,5,12,13,1,9,15"


@pytest.mark.parametrize(("pattern", "code"), [(MODEM, 2), ("1,1,2", 2), ("1,2,3,4", 1)])
def test_the_refusal_names_the_way_round(pattern, code):
    for command in (["sidelobes"], ["waveform", "--chip-duration", 1]):
        assert "add --any-pattern" in run(*command, pattern, code=code).stderr
        assert "Label" not in run(*command, pattern, "--any-pattern").stdout
    assert "--any-pattern" not in refusal("sidelobes", "1,2,x,4")


@pytest.mark.parametrize(
    ("pattern", "tones"),
    [
        (MODEM, [4, 7, 5, 12, 13, 1, 9, 15]),
        ("[2 4 8 6]", [1, 3, 7, 5]),  # without the option, a permutation of tones 2 apart
        ("0220", [1, 3, 3, 1]),
        ("3-1-9", [3, 1, 9]),
        ("0, \u22121; 2.0", [2, 1, 4]),
        (np.array([7.0, 7.0]), [1, 1]),
    ],
)
def test_tones_count_from_the_lowest(pattern, tones):
    made = catalogue.waveform(pattern, 1, any_pattern=True)
    assert [chip.frequency for chip in made.schedule] == tones
    assert made.bandwidth_hz == max(tones)
    x = catalogue.samples(pattern, 1, 64, any_pattern=True)
    assert np.abs(x - signals.pulse(tones, np.arange(len(x)) / 64)).max() < 1e-6


@pytest.mark.parametrize(
    ("pattern", "shape", "window"),
    [
        (MODEM, "", 0.2),
        ("1,2,3,4,5,6,7,8", "--weighting hamming", 0),
        ("1,3,3,1,6,1,3", "--spacing 1.5", 0.3),
        ("1,3,3,1,9,4,3", "--weighting taylor:25 --smoothing 1", 0),
    ],
)
def test_the_figures_are_those_of_our_files(pattern, shape, window):
    options = pattern, "--any-pattern", "--chip-duration", 1, *shape.split()
    run("waveform", *options, "--sample-rate", 2000, "-o", "x.npy", "--filter", "h.npy")
    found = answer("sidelobes", *options, "--max-doppler", window)
    for key, expected in signals.figures(np.load("x.npy"), np.load("h.npy"), 2000, window).items():
        tolerance = {"abs": 0.05} if key.endswith("_db") else {"rel": 0.015}
        assert found[key] == pytest.approx(expected, **tolerance), key


def test_files_of_a_pattern_have_no_label():
    command = "waveform", MODEM, "--any-pattern", "--chip-duration", 1, "--sample-rate", 64
    run(*command, "-o", "x.sigmf-meta", "--filter", "h.mat")
    (recording := sigmf.fromfile("x.sigmf-meta")).validate()
    assert recording.get_global_field("costas:label") is None
    assert loadmat("h.mat")["permutation"].tolist() == [[4, 7, 5, 12, 13, 1, 9, 15]]
    assert answer("sidelobes", A_RECIPE, "--any-pattern") == answer("sidelobes", A_RECIPE)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["dots", "correlation", "ambiguity", "cuts", "spectrogram"])
def test_pictures(kind):
    other = [A_RECIPE] if kind in ("dots", "correlation", "ambiguity") else []
    assert "--any-pattern" in refusal("plot", MODEM, *other, "--kind", kind, "-o", "x.svg")
    run("plot", MODEM, *other, "--kind", kind, "--any-pattern", "-o", "x.svg")
    assert MODEM in Path("x.svg").read_text()


def test_limits():
    assert "not hertz" in refusal("sidelobes", "1000,99000", "--any-pattern")
    assert "limit of 10,000" in refusal("sidelobes", "1," * 10_001, "--any-pattern")
    assert "leaves no tone" in refusal("sidelobes", "1,5,1", "--any-pattern", "--weighting", "hann")
