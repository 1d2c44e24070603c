"""The figures of shaped pulses and weighted receivers, and ranking by them."""

import random
import re
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from scipy.signal.windows import taylor

import catalogue
from catalogue import Filter, Shape
from catalogue.maths.ranking.lobes import far_sidelobe
from catalogue.maths.ranking.sidelobe_merits import FarSidelobe
from catalogue.maths.signals import spectrum
from catalogue.maths.signals.closed_form import ClosedForm
from catalogue.maths.signals.motion import Motion
from catalogue.maths.signals.sampled import Sampled
from catalogue.maths.signals.shapes import PulseShape
from catalogue.maths.signals.sidelobes import decibels, response_of
from catalogue.maths.signals.windows import Window
from catalogue.tasks import best
from catalogue.tasks.questions.shapes import in_chips
from tests.support import signals
from tests.support.arrays import A_RECIPE, FT8, A
from tests.support.running import answer, refusal, run, typed

WELCH_30 = "W1exp:p=31,g=3"


@pytest.mark.parametrize(
    ("array", "shape", "peak", "far", "width", "loss"),
    [
        (WELCH_30, "", -13.48, -26.28, 0.0296, 0),
        (WELCH_30, "--weighting hamming", -24.86, -24.86, 0.0443, 1.45),
        (WELCH_30, "--weighting taylor:35", -25.21, -25.21, 0.0395, 0.91),
        (WELCH_30, "--smoothing 2", -14.30, -22.90, 0.0303, 0),
        (WELCH_30, "--spacing 5", -1.94, -40.26, 0.0059, 0),
        (WELCH_30, "--spacing 5 --chirp 12.5", -13.48, -31.44, 0.0059, 0),
        (WELCH_30, "--spacing 5kHz --chirp 12500 --chip-duration 1ms", -13.48, -31.44, 0.0059, 0),
        ("W1exp:p=101,g=2", "--weighting hamming", -34.63, -34.63, 0.0131, 1.38),
        (typed(FT8), "--smoothing 2 --ramp 1/8", -14.39, -17.53, 0.1326, 0),
    ],
)
def test_reference_values(array, shape, peak, far, width, loss):
    found = answer("sidelobes", array, *shape.split())
    levels = [found[key] for key in ("peak_sidelobe_db", "far_sidelobe_db", "loss_db")]
    assert levels == pytest.approx([peak, far, loss], abs=0.01)
    assert found["main_lobe_width"] == pytest.approx(width, abs=6e-5)


def test_the_occupied_band(monkeypatch):
    shapes = Shape(), Shape(smoothing=2, ramp=0.125)
    bands = [catalogue.sidelobes(FT8, shape=shape).occupied_bandwidth for shape in shapes]
    assert bands == pytest.approx([8.15, 7.10], abs=0.005)
    f = np.array(catalogue.permutation("W1exp:p=211,g=2"))
    whole = spectrum.occupied_band(f, PulseShape())
    monkeypatch.setattr(spectrum, "_SAMPLES_AT_ONCE", 2**16)
    assert spectrum.occupied_band(f, PulseShape()) == pytest.approx(whole, rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("array", "shape", "window"),
    [
        (A, "--weighting hamming", 0.3),
        (A, "--weighting chebyshev:50 --spacing 0.7", 0),
        (A, "--weighting kaiser:4 --smoothing 0.5 --ramp 2", 0.05),
        (FT8, "--weighting hann --chirp 4 --spacing 2", 0.3),
        (FT8, "--smoothing 2 --ramp 0.125", 0),
        (FT8, "--ramp 3.5 --chirp 1.3 --weighting taylor:30", 0),
        ((4, 3, 5, 1, 2), "--weighting hann", 1.2),  # highest on the main lobe's Doppler edge
        ((6, 3, 2, 4, 5, 1), "--spacing 2.5 --chirp 4 --smoothing 0.1", 1.2),
    ],
)
def test_the_figures_are_those_of_our_files(array, shape, window):
    options, rate = [typed(array), "--chip-duration", 1, *shape.split()], 1500
    run("waveform", *options, "--sample-rate", rate, "-o", "x.npy", "--filter", "h.npy")
    x, taps = np.load("x.npy"), np.load("h.npy")
    found = answer("sidelobes", *options, "--max-doppler", window)
    for key, expected in signals.figures(x, taps, rate, window).items():
        tolerance = {"abs": 0.05} if key.endswith("_db") else {"rel": 0.015}
        assert found[key] == pytest.approx(expected, **tolerance), key
    for name in ("peak", "far"):
        echo = x * np.exp(-2j * np.pi * found[f"{name}_doppler_hz"] * np.arange(len(x)) / rate)
        lag = round(found[f"{name}_delay_s"] * rate)
        heard = np.pad(echo, len(x))[len(x) + lag :][: len(x)] @ taps[::-1]
        assert 20 * np.log10(abs(heard)) == pytest.approx(found[f"{name}_sidelobe_db"], abs=0.1)


def test_sampling_equals_the_closed_form():
    rng = np.random.default_rng(1)
    for n, spacing in ((2, 1), (5, 3), (12, Fraction(7, 5)), (25, 1)):
        f, shape = rng.permutation(n) + 1, PulseShape(spacing, window=Window("kaiser", 3))
        delays, dopplers = rng.uniform(0, n, 9), rng.uniform(-2, 2, 3)
        for sign in (1, -1):
            exact, sampled = (kind(f, shape, Motion(2), sign) for kind in (ClosedForm, Sampled))
            expected = exact.patch(delays, dopplers)
            assert sampled.patch(delays, dopplers) == pytest.approx(expected, abs=3e-4)
            for response in (exact, sampled):
                _, second_chip, *_ = response.scan(dopplers)
                on_the_grid = exact.patch(1 + response.delay_step * np.arange(20), dopplers)
                assert second_chip[:, :20] == pytest.approx(on_the_grid, abs=3e-4)


SHAPES = [
    Shape(weighting="hamming"),
    Shape(weighting="taylor:30", spacing=3),
    Shape(weighting="hann", spacing=1.5),
    Shape(smoothing=1, ramp=0.5),
    Shape(chirp=4, spacing=2, weighting="kaiser:3"),
]


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
def test_bounds_and_fast_figures_agree_with_the_general_one(file_db, shape):
    arrays = [a.permutation for a in catalogue.arrays(Filter((4, 40)), db=file_db)]
    for f in map(np.array, random.Random(2).sample(arrays, 5)):
        merit = FarSidelobe(len(f), in_chips(shape, None, catalogue.Reporter()))
        expected = catalogue.sidelobes(f, shape=shape).far_sidelobe_db
        assert merit.figure(f, -np.inf, np.inf) == pytest.approx(expected, abs=0.002)
        assert merit.figure(f, -np.inf, expected + 0.002) < expected + 0.002
        assert merit.floors(np.array([f] * 4), np.zeros(4)).max() <= expected


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
def test_rankings_equal_measuring_every_array(file_db, shape):
    """Each flip is measured for itself, so a ranking may not take one for another."""
    pulse = in_chips(shape, None, catalogue.Reporter())
    for where in (Filter(13, max_hop=10), Filter(9, method="Lempel")):
        figures = {}
        for array in catalogue.arrays(where, db=file_db):
            level = decibels(far_sidelobe(response_of(np.array(array.permutation), pulse)))
            figures[array.label] = level, array.max_hop
        options = {"by": "sidelobe", "shape": shape, "db": file_db}
        n, unbound = where.order, replace(where, order=None)
        found = catalogue.best(n, unbound, limit=7, **options)
        least = sorted(level for level, _ in figures.values())[:7]
        assert len({a.label for a in found}) == len(least) > 0
        assert [figures[a.label][0] for a in found] == pytest.approx(least, abs=0.002)
        assert [a.far_sidelobe_db for a in found] == pytest.approx(least, abs=0.002)
        front = catalogue.best(n, unbound, front=True, **options)
        for level, hop in figures.values():
            assert any(a.max_hop <= hop and a.far_sidelobe_db <= level + 0.002 for a in front)


@pytest.mark.parametrize(
    ("n", "shape", "least"),
    [
        (16, "--weighting hamming", -22.79),
        (27, "--weighting hamming", -26.15),
        (30, "--weighting hamming", -27.10),
        (27, "--smoothing 2", -25.94),
        (30, "--smoothing 2", -26.86),
    ],
)
def test_reference_rankings(file_db, n, shape, least):
    (found,) = answer("best", n, "--by", "sidelobe", *shape.split(), "--db", file_db)
    assert found["far_sidelobe_db"] == pytest.approx(least, abs=0.01)


def test_an_answer_names_its_pulse(db):
    options = [
        "--by",
        "sidelobe",
        "--chip-duration",
        "1us",
        "--spacing",
        "2MHz",
        "--chirp",
        "4MHz",
        "--ramp",
        "0.5",
        "--db",
    ]
    (found,) = answer("best", 13, *options, db, "--plot", "x.svg")
    assert found["verdict"]["claims"][0]["given"]["shape"] == {
        "ramp": 0.5,
        "chirp": 4,
        "spacing": 2,
    }
    words = "with ramp 0.5, chirp 4 and spacing 2 cycles per chip"
    assert words in found["verdict"]["text"]
    assert words in Path("x.svg").read_text()
    assert words in " ".join(run("best", "1-2", *options, db).stdout.split())


@pytest.mark.parametrize(
    ("options", "chirp"),
    [
        ("--spacing 2", "4"),
        ("--spacing 3 --chirp 8", "9"),
        ("--spacing 2.5", "12.5"),
        ("--spacing 1.37", "5.0727"),
        ("--spacing 5MHz --chip-duration 1us", "12.5MHz"),
        ("--spacing 1MHz --chip-duration 3us", "1.5MHz"),
        ("--spacing 666.667kHz --chip-duration 3us", "1.33333MHz"),
    ],
)
def test_the_chirp_that_is_named_nulls_the_grating_lobes(options, chirp):
    warning = run("sidelobes", WELCH_30, *options.split()).stderr
    assert re.search(r"--chirp (\S+) nulls them", warning)[1] == chirp
    mended = run("sidelobes", WELCH_30, *options.split(), "--chirp", chirp)
    assert mended.stderr == ""
    assert float(re.search(r"Peak sidelobe +(\S+)", mended.stdout)[1]) < -13


def test_taylors_window_takes_its_nbar(file_db):
    for weighting, nbar in (("taylor:60", 4), ("Taylor:-60dB:10", 10)):
        taps = catalogue.coefficients(A, 1, 10, shape=Shape(weighting=weighting))
        weights = taylor(10, nbar, 60)[np.array(A) - 1]
        assert np.allclose(np.abs(taps[::-10]), weights / weights.sum() / 10)
    for command in (
        ["sidelobes", A_RECIPE],
        ["best", 10, "--by", "sidelobe", "--db", file_db],
        ["waveform", A_RECIPE, "--chip-duration", 1],
    ):
        warning = run(*command, "--weighting", "taylor:60").stderr
        assert ("at -49 dB" in warning, "--weighting taylor:60:9." in warning) == (True, True)
        for enough in ("taylor:35", "taylor:60:9"):
            assert "nbar" not in run(*command, "--weighting", enough).stderr
    assert "taylor:150:" in run("sidelobes", A_RECIPE, "--weighting", "taylor:150").stderr
    assert catalogue.waveform(A, 1, shape=Shape(weighting="taylor:60:9")).weighting == "taylor:60:9"


def test_an_awkward_spacing_gets_an_easier_one():
    assert (
        "--spacing 2 needs only --chirp 4" in run("sidelobes", A_RECIPE, "--spacing", 2.37).stderr
    )


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--weighting blackman", "choose from hamming"),
        ("--weighting hamming:3", "takes no number"),
        ("--weighting taylor", "from 10 to 150, like taylor:35"),
        ("--weighting taylor:60:0", "NBAR from 1 to 100"),
        ("--weighting taylor:60:4.5", "NBAR from 1 to 100"),
        ("--weighting kaiser:6:4", "from 0 to 40"),
        ("--weighting chebyshev:1e9", "from 10 to 150"),
        ("--weighting kaiser:-1", "from 0 to 40"),
        ("--smoothing 0", "from 0.1 to 100"),
        ("--smoothing nan", "from 0.1 to 100"),
        ("--ramp -1", "from 0 to half the order"),
        ("--ramp 1ms", "is in chips"),
        ("--ramp 5.1", "limit of 5 chips"),
        ("--chirp -4", "--chirp"),
        ("--chirp 1e5", "limit of 10,000"),
    ],
)
def test_every_command_refuses_a_bad_shape_alike(file_db, options, cause):
    for command in (
        ["sidelobes", A_RECIPE],
        ["best", 10, "--by", "sidelobe", "--db", file_db],
        ["waveform", A_RECIPE, "--chip-duration", 1],
        ["plot", A_RECIPE, "--kind", "spectrum", "-o", "x.png"],
    ):
        assert cause in refusal(*command, *options.split())


def test_other_refusals(file_db, monkeypatch):
    assert "give --chip-duration" in refusal("sidelobes", A_RECIPE, "--chirp", "4MHz")
    assert "leaves no tone" in refusal("sidelobes", "1,2", "--weighting", "hann")
    assert "limit of 8,000,000" in refusal("sidelobes", "W1exp:p=1499,g=2", "--ramp", 1)
    advice = refusal("sidelobes", A_RECIPE, "--spacing", 2, "--ramp", 1, "--max-doppler", 1e6)
    window = float(advice.split()[-1].removesuffix(".")) * 2
    assert 8e8 < Sampled(np.array(A), PulseShape(Fraction(2), ramp=1), Motion(window)).size <= 1e9
    assert "belong to --by sidelobe" in refusal("best", 10, "--smoothing", 2, "--db", file_db)
    with pytest.raises(catalogue.InputError, match="give the spacing once"):
        catalogue.sidelobes(A, spacing=2, shape=Shape(spacing=2))
    monkeypatch.setattr(best, "MAX_RANKED_SAMPLES", 100_000)
    ranking = "best", 30, "--by", "sidelobe", "--smoothing", 2, "--db", file_db
    assert "limit of 100,000" in refusal(*ranking)
    assert answer(*ranking, "--max-hop", 19)[0]["max_hop"] == 19
