"""Targets that move: sidelobes and rankings within a window, against echoes by the definition."""

from pathlib import Path

import numpy as np
import pytest
from scipy.signal import correlate, windows

import catalogue
from catalogue import Filter, Shape
from catalogue.maths.signals import motion
from catalogue.maths.signals.echo_surfaces import Within
from catalogue.maths.signals.echoes import Echoes
from catalogue.maths.signals.shapes import PLAIN
from catalogue.maths.signals.sidelobes import response_of
from catalogue.tasks import best
from tests.support import signals
from tests.support.arrays import A_RECIPE, FT8, A
from tests.support.browsing import Warnings
from tests.support.running import answer, refusal, run, typed

SONAR = {"chip_duration": "10ms", "carrier": "12kHz", "medium": "water"}
SONAR_OPTIONS = ["--chip-duration", "10ms", "--carrier", "12kHz", "--medium", "water"]
QUIET_AT_REST = "W1exp:p=29,g=18,c=26"


def by_correlating(f, speeds, carrier, weighted, shape, points=240):
    """The delays, and |χ| [speed, delay]. Speeds are shares of the wave's."""
    n = len(f)
    times = (np.arange(-n * points // 2, 3 * n * points // 2) + 0.5) / points
    still, chips = signals.echo(f, times, 0, carrier, **shape)
    copy = still * (windows.hamming(n)[np.array(f)[chips] - 1] if weighted else 1)
    echoes = (signals.echo(f, times, speed, carrier, **shape)[0] for speed in speeds)
    rows = [np.abs(correlate(echo, copy) / np.vdot(copy, still)) for echo in echoes]
    return np.arange(1 - len(times), len(times)) / points, np.array(rows)


@pytest.mark.parametrize(
    ("f", "fastest", "carrier", "weighted", "shape"),
    [
        (FT8, 0.004, 40, False, {}),
        (FT8, 0.2, 4, False, {}),  # the longest echo lasts half as long again as the pulse
        (A, 0.01, 12, True, {}),
        (FT8, 0.02, 9, False, {"smoothing": 1, "ramp": 0.5}),
        ((2, 1, 3, 4), 0.03, 15, True, {"spacing": 2, "chirp": 4}),
    ],
)
def test_sidelobes_are_those_of_the_echoes(f, fastest, carrier, weighted, shape):
    pulse = Shape(weighting="hamming" if weighted else None, **shape)
    moving = {"max_speed": 100 * fastest, "medium": 100, "carrier": carrier}
    found = catalogue.sidelobes(f, chip_duration=1, shape=pulse, **moving)
    speeds = np.linspace(-fastest, fastest, round(64 * fastest * carrier * len(f)) | 1)
    places = [found.far_speed_m_s / 100, found.peak_speed_m_s / 100]
    delays, surface = by_correlating(f, [*places, *speeds], carrier, weighted, shape)
    levels = 20 * np.log10(surface + 1e-9)
    assert found.far_sidelobe_db == pytest.approx(levels[:, abs(delays) >= 1].max(), abs=0.03)
    for row, name in enumerate(("far", "peak")):
        there = np.interp(getattr(found, f"{name}_range_m") / 50, delays, levels[row])
        assert getattr(found, f"{name}_sidelobe_db") == pytest.approx(there, abs=0.05)
    if not (weighted or shape):
        dopplers = 2 * carrier * np.arctanh([*places, *speeds])[:, None]
        is_outside = np.maximum(abs(delays), abs(dopplers)) >= 1 / len(f) - 1e-9
        assert -0.2 < levels[is_outside].max() - found.peak_sidelobe_db < 0.03


@pytest.mark.parametrize(
    ("array", "weighting", "speed", "far"),
    [
        (QUIET_AT_REST, None, "1", -24.82),
        (QUIET_AT_REST, None, "7.2 km/h", -24.47),
        (QUIET_AT_REST, "hamming", "2m/s", -22.15),
        ("W1exp:p=31,g=3", None, "9.7192kn", -23.42),
    ],
)
def test_reference_values(array, weighting, speed, far):
    found = catalogue.sidelobes(array, max_speed=speed, shape=Shape(weighting=weighting), **SONAR)
    assert found.far_sidelobe_db == pytest.approx(far, abs=0.02)


def test_a_medium_adds_metres_and_speeds():
    still = answer("sidelobes", QUIET_AT_REST, *SONAR_OPTIONS[:2])
    found = answer("sidelobes", QUIET_AT_REST, *SONAR_OPTIONS)
    assert all(found[key] == value for key, value in still.items() if value is not None)
    assert found["speed_resolution_m_s"] == pytest.approx(0.203, abs=0.001)
    assert found["range_resolution_m"] == pytest.approx(750 * found["main_lobe_width_s"], 1e-3)
    assert (found["far_range_m"], found["far_speed_m_s"]) == pytest.approx((78.75, 0))
    shown = run("sidelobes", QUIET_AT_REST, *SONAR_OPTIONS).stdout
    assert "at rest" in shown
    assert "0.238 m in range and 0.203 m/s in speed" in shown
    assert "range_m" not in run("sidelobes", A_RECIPE, "--format", "csv").stdout


def test_a_stretch_is_left_out_only_where_it_does_not_matter(monkeypatch):
    rng = np.random.default_rng(3)
    for f in (rng.permutation(n) + 1 for n in (4, 9, 20)):
        window = rng.uniform(0.1, 0.6)
        carrier = 1.01 * window * len(f) * (len(f) + 1) / motion._NEGLIGIBLE_STRETCH
        assert not response_of(f, PLAIN, motion.Motion(window, carrier)).motion.stretches
        asked = {"max_speed": window / carrier / 2, "medium": 1, "carrier": carrier}
        shifted = catalogue.sidelobes(f, chip_duration=1, any_pattern=True, **asked)
        with monkeypatch.context() as patch:
            patch.setattr(motion, "_NEGLIGIBLE_STRETCH", 0)
            stretched = catalogue.sidelobes(f, chip_duration=1, any_pattern=True, **asked)
        for key in ("far_sidelobe_db", "peak_sidelobe_db"):
            assert getattr(shifted, key) == pytest.approx(getattr(stretched, key), abs=0.015)


@pytest.mark.slow
@pytest.mark.parametrize(
    "asked",
    [
        {"max_doppler": 0.3},
        {"max_doppler": 1.2, "shape": Shape(weighting="hann", spacing=1.5)},
        {"max_doppler": 0.2, "shape": Shape(smoothing=1)},
        {"max_speed": 3, "medium": 100, "carrier": 6, "chip_duration": 1},
        {"max_speed": 1, "medium": 100, "carrier": 9, "chip_duration": 1, "shape": Shape(chirp=2)},
        {"shape": Shape(ramp=2)},
    ],
    ids=str,
)
def test_rankings_equal_measuring_every_array(file_db, asked):
    """Each flip is measured for itself, so a ranking may not take one for another."""
    where = Filter(8, max_hop=5, imported=False)
    arrays = list(catalogue.arrays(where, db=file_db))
    measured = {a.label: catalogue.sidelobes(a, **asked) for a in arrays}
    for by, key in (("sidelobe", "far_sidelobe_db"), ("peak-sidelobe", "peak_sidelobe_db")):
        found = catalogue.best(8, where, by=by, limit=3, **asked, db=file_db)
        least = sorted(getattr(one, key) for one in measured.values())[:3]
        assert [getattr(one, key) for one in found] == pytest.approx(least, abs=0.005)
        for one in found:
            own = measured[one.label]
            assert (one.far_sidelobe_db, one.peak_sidelobe_db) == pytest.approx(
                (own.far_sidelobe_db, own.peak_sidelobe_db), abs=0.005
            )


@pytest.mark.slow
def test_reference_rankings(file_db):
    ranking = "best", 30, "--db", file_db, "--by"
    (first,) = answer(*ranking, "sidelobe", "--max-doppler", 0.25, "--jobs", 2)
    assert first["far_sidelobe_db"] == pytest.approx(-26.46, abs=0.01)
    assert first["verdict"]["claims"][0]["given"]["motion"] == {"max_doppler": 0.25}
    assert "for Doppler shifts up to 0.25 tone spacings" in first["verdict"]["text"]
    (hiding,), (flat,) = (answer(*ranking, by, "--ramp", 5) for by in ("sidelobe", "peak-sidelobe"))
    peaks = hiding["peak_sidelobe_db"], flat["peak_sidelobe_db"]
    assert peaks == pytest.approx((-10.41, -19.20), abs=0.01)
    assert "for a target at rest" in flat["verdict"]["text"]
    assert "peak_sidelobe_db -3.5" in run(*ranking, "sidelobe", "--spacing", 3).stdout
    sonar = "best", 28, "--by", "sidelobe", "--max-speed", 2, *SONAR_OPTIONS, "--db", file_db
    front = answer(*sonar, "--front", "--plot", "front.svg", "--jobs", 1)
    assert [row["far_sidelobe_db"] for row in front] == pytest.approx([-25.20, -25.24], abs=0.01)
    assert "for targets up to 2 m/s" in Path("front.svg").read_text("utf-8")


def test_a_main_lobe_wider_than_a_chip_is_warned_of(file_db):
    for shape, is_wide in (
        (Shape(spacing=0.1), True),
        (Shape(spacing=0.2), False),
        (None, False),
    ):
        for function, subject, more in (
            (catalogue.sidelobes, FT8, {}),
            (catalogue.best, 7, {"by": "sidelobe", "db": file_db}),
        ):
            function(subject, shape=shape, reporter=(told := Warnings()), **more)
            assert any("wider than a chip" in text for text in told.said) == is_wide
    assert (
        "wider than a chip"
        in run("sidelobes", typed(FT8), "--smoothing", 0.1, "--spacing", 0.3).stderr
    )


@pytest.mark.parametrize("command", ["sidelobes", "waveform"])
def test_speeds_from_a_plain_shift_are_warned_of(command):
    shifted = command, A_RECIPE, "--max-doppler", "32Hz"
    assert "give --max-speed 2m/s in its place" in run(*shifted, *SONAR_OPTIONS).stderr
    assert "--max-speed" not in run(*shifted, "--chip-duration", "10ms").stderr


def test_the_picture_is_that_of_the_echoes():
    moving = motion.Motion(2 * 9 * np.arctanh(0.05), 9)
    echoes = Echoes(np.array(FT8), PLAIN, moving)
    magnitude, delay, _ = Within(echoes, echoes, is_centre=True).surface(lambda *_: None)
    speeds = np.tanh(4 / 7 / 9 / 2) * np.array([1, 0, -0.5])  # the first row closes fastest
    delays, expected = by_correlating(FT8, speeds, 9, False, {})
    for row, values in zip(magnitude[[0, 64, 96]], expected, strict=True):
        shown = np.interp(np.linspace(-delay, delay, len(row)), delays, values)
        assert row == pytest.approx(shown, abs=0.01)
    run("plot", A_RECIPE, "--kind", "ambiguity", *SONAR_OPTIONS, "--max-speed", 2, "-o", "x.svg")
    for words in ("Range beyond the target (m)", "Closing speed (m/s)", "up to 2 m/s"):
        assert words in Path("x.svg").read_text("utf-8")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--max-speed 2", "needs --chip-duration, --carrier and --medium"),
        ("--max-speed 2 --chip-duration 10ms --medium air", "needs --carrier,"),
        ("--medium water", "needs --chip-duration"),
        ("SONAR --max-speed 2 --max-doppler 5Hz", "not both"),
        ("SONAR --max-speed -2", "without a sign"),
        ("SONAR --max-speed 2ms", "such as 2m/s"),
        ("SONAR --max-speed nan", "such as 2m/s"),
        ("SONAR --max-speed 501", "limit of 500 m/s"),
        ("SONAR --medium oil", "water, air, radio"),
        ("SONAR --max-speed 2 --carrier 12", "--carrier needs at least 500 Hz"),
        ("SONAR --max-speed 400 --carrier 12GHz", "past the limit"),
    ],
)
@pytest.mark.parametrize("command", ["sidelobes", "best", "plot", "waveform"])
def test_every_command_refuses_alike(command, options, cause, file_db):
    start = {
        "best": [10, "--by", "sidelobe", "--db", file_db],
        "plot": [A_RECIPE, "--kind", "ambiguity", "-o", "x.png"],
    }
    words = options.replace("SONAR", " ".join(SONAR_OPTIONS)).split()
    if command == "waveform" and "--chip-duration" not in words:
        cause = "--chip-duration"
    assert cause in refusal(command, *start.get(command, [A_RECIPE]), *words)


def test_other_refusals(file_db, monkeypatch):
    without_a_figure = "best", 10, *SONAR_OPTIONS, "--max-speed", 2, "--db", file_db
    assert "--max-speed belongs to --by sidelobe" in refusal(*without_a_figure)
    assert "belongs to --kind ambiguity" in refusal(
        "plot", A_RECIPE, "--medium", "air", "-o", "x.png"
    )
    wide = "sidelobes", "W1exp:p=499,g=7", *SONAR_OPTIONS, "--carrier", "90kHz", "--max-speed", 9
    assert "lower --max-speed to 0.07" in refusal(*wide)
    monkeypatch.setattr(best, "MAX_RANKED_SAMPLES", 10**6)
    ranking = "best", 30, "--by", "sidelobe", "--max-doppler", 0.5, "--db", file_db
    assert "A smaller --max-doppler" in refusal(*ranking)
