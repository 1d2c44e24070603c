"""sidelobes, and ranking by them."""

import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import catalogue
from catalogue import Filter
from catalogue.maths.ranking import far_sidelobes
from tests.support import plain
from tests.support.arrays import A_RECIPE, FT8, SPORADIC
from tests.support.running import NEGATIVE_ANSWER, answer, refusal, run, typed


def by_correlating(array, window=0.0, spacing=1.0):
    """The three figures from our own samples, with chips of one second."""
    n = len(catalogue.permutation(array))
    cell = 40  # samples within the main lobe
    rate = round(cell * n * max(1, spacing))
    x = catalogue.samples(array, 1, rate, spacing=spacing)
    t, spectrum = np.arange(len(x)) / rate, np.fft.fft(x, 2 * len(x))
    shifts = np.linspace(-window, window, 2 * round(window * n * 16) + 1)
    shifted = np.fft.fft(x * np.exp(2j * np.pi * shifts[:, None] * t), 2 * len(x))
    chi = np.abs(np.fft.ifft(spectrum * shifted.conj())[:, : len(x)]) / len(x)
    inside = t < 1 / (n * spacing) - 1e-12
    is_main = inside & (np.abs(shifts[:, None]) < 1 / n - 1e-12)
    energy = chi[len(shifts) // 2] ** 2
    energy[0] /= 2
    levels = (
        chi[~is_main].max() ** 2,
        chi[:, t >= 1].max() ** 2,
        energy[~inside].sum() / energy[inside].sum(),
    )
    return 10 * np.log10(levels)


def figures(found):
    return [found.peak_sidelobe_db, found.far_sidelobe_db, found.integrated_sidelobe_db]


@pytest.mark.parametrize(
    ("array", "still", "moving"),
    [
        (typed(FT8), [-14.42, -19.45, -4.72], [-5.01, -15.18]),
        (A_RECIPE, [-13.66, -17.48, -4.73], [-5.23, -17.48]),
        ("W1exp:p=31,g=3", [-13.48, -26.28, -3.85], [-8.06, -25.01]),
    ],
)
def test_reference_values(array, still, moving):
    found = answer("sidelobes", array)
    assert [
        found[f"{name}_sidelobe_db"] for name in ("peak", "far", "integrated")
    ] == pytest.approx(still, abs=0.01)
    assert f"{still[1]} dB at a delay of" in run("sidelobes", array).stdout
    for options in (
        ["0.5"],
        ["500kHz", "--chip-duration", "1us"],
        ["5e5", "--chip-duration", "1us"],
    ):
        found = answer("sidelobes", array, "--max-doppler", *options)
        assert [found["peak_sidelobe_db"], found["far_sidelobe_db"]] == pytest.approx(
            moving, abs=0.03
        )


@pytest.mark.parametrize(
    ("window", "spacing"), [(0, 1), (2, 1), (0, 2), (0.5, 2.5), (1, 0.5), (0, 1.25)]
)
@pytest.mark.parametrize("array", ["1,2,4,3", A_RECIPE])
def test_the_figures_are_those_of_our_samples(array, window, spacing):
    found = catalogue.sidelobes(array, max_doppler=window, chip_duration=1, spacing=spacing)
    assert figures(found) == pytest.approx(by_correlating(array, window, spacing), abs=0.05)
    x = catalogue.samples(array, 1, 4000, spacing=spacing)
    for name in ("peak", "far"):
        delay, shift = getattr(found, f"{name}_delay_s"), getattr(found, f"{name}_doppler_hz")
        lag = round(4000 * delay)
        echo = x[: len(x) - lag] * np.exp(2j * np.pi * shift * np.arange(len(x) - lag) / 4000)
        level = 20 * np.log10(abs(np.vdot(echo, x[lag:])) / len(x))
        assert level == pytest.approx(getattr(found, f"{name}_sidelobe_db"), abs=0.1)


def test_edges_and_refusals():
    assert figures(catalogue.sidelobes([1])) == [None] * 3
    wide = "--chip-duration", "1us", "--spacing", "2MHz"
    assert "grating lobes" in run("sidelobes", A_RECIPE, *wide).stderr
    assert run("sidelobes", A_RECIPE, *wide[:2]).stderr == ""
    assert "past the limit of 1,000,000,000" in refusal(
        "sidelobes", "W1exp:p=499,g=7", "--max-doppler", 9
    )
    for bad in ("-1", "nan", "5kHz"):
        assert "--max-doppler" in refusal("sidelobes", A_RECIPE, "--max-doppler", bad)
    run("plot", A_RECIPE, "--kind", "cuts", "-o", "x.svg")
    assert "Far sidelobe -17.48 dB" in Path("x.svg").read_text()
    run("plot", "1", "--kind", "cuts", "-o", "x.png")


def test_the_fast_far_sidelobe_equals_the_general_one(file_db):
    arrays = [a.permutation for a in catalogue.arrays(Filter((2, 40)), db=file_db)]
    for f in random.Random(1).sample(arrays, 40):
        expected = 10 ** (catalogue.sidelobes(f).far_sidelobe_db / 20)
        assert far_sidelobes.far_sidelobe(np.array(f)) == pytest.approx(expected, rel=2e-4)
        assert far_sidelobes.floors(np.array([f] * 4), np.ones(4)).max() <= expected


def hits(f, slots=3, tones=2):
    dots = list(enumerate(f))
    return sum(0 < abs(i - j) <= slots and abs(a - b) <= tones for i, a in dots for j, b in dots)


FIGURES = {
    "sidelobe": (
        "far_sidelobe_db",
        lambda f: round(20 * np.log10(far_sidelobes.far_sidelobe(np.array(f))), 4),
    ),
    "hits": ("hits", hits),
    "wrap-hop": ("wrap_hop", lambda f: plain.hop([*f, f[0]])),
}


@pytest.mark.parametrize("by", FIGURES)
def test_rankings_equal_measuring_every_array(own_db, by):
    Path("codes").write_text(typed(SPORADIC))
    catalogue.import_files("codes", db=own_db)
    (key, measure), options = FIGURES[by], {"by": by, "db": own_db}
    options |= {"window": (3, 2)} if by == "hits" else {}
    for where in (
        Filter(2),
        Filter(7),
        Filter(27),
        Filter(27, imported=True),
        Filter(30, method="W1log", max_hop=26),
        Filter(23, method="Lempel"),
        Filter(16, relation="transpose", max_peak=4),
    ):
        rows = sorted(
            (measure(a.permutation), a.max_hop, a.label) for a in catalogue.arrays(where, db=own_db)
        )
        front = [
            row for row in rows if not any(other < row and other[1] <= row[1] for other in rows)
        ]
        n, unbound = where.order, replace(where, order=None)
        for expected, more in (
            (rows[:9], {"limit": 9}),
            (rows[1:2], {"offset": 1}),
            (front[::-1], {"front": True}),
        ):
            found = catalogue.best(n, unbound, **options, **more)
            assert [(getattr(a, key), a.max_hop, a.label) for a in found] == expected, where


def test_reference_rankings_and_ranges(file_db):
    found = answer("best", "27-33", "--by", "sidelobe", "--jobs", 2, "--db", file_db)
    assert [row["n"] for row in found] == [27, 28, 29, 30, 31]
    assert [found[0]["far_sidelobe_db"], found[3]["far_sidelobe_db"]] == pytest.approx(
        [-27.69, -28.35], abs=0.01
    )
    for window, fewest in (("2x2", 8), ("5x5", 74)):
        assert (
            answer("best", 30, "--by", "hits", "--window", window, "--db", file_db)[0]["hits"]
            == fewest
        )
    result = run("best", "28-36", "--db", file_db)
    assert (result.stdout.count("\nC"), "32 and 33" in result.stderr) == (7, True)
    assert len(result.stdout.splitlines()) == 12  # with four of header, and one folded recipe
    assert answer("best", 1, "--by", "sidelobe", "--db", file_db)[0]["far_sidelobe_db"] is None
    run("best", 30, "--by", "wrap-hop", "--plot", "x.svg", "--db", file_db)
    assert "Wrap hop" in Path("x.svg").read_text()
    assert answer("best", "32-33", "--db", file_db, code=NEGATIVE_ANSWER) == []


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("30 --by beauty", "choose from hop"),
        ("30 --front", "add --by"),
        ("30 --window 2x2", "belongs to --by hits"),
        ("30 --by hits --window 2", "such as 2x2"),
        ("30 --by hits --window 0x2", "at least 1"),
        ("30 --by hits --plot x.gif", ".png"),
        ("36-28", "swap"),
    ],
)
def test_bad_rankings(file_db, options, cause):
    assert cause in refusal("best", *options.split(), "--db", file_db)
