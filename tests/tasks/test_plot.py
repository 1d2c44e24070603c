import os
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import catalogue
from catalogue.maths.signals.ambiguity import centre, shrunk, whole_plane
from catalogue.maths.signals.shapes import PulseShape
from catalogue.maths.signals.spectrum import spectrogram, spectrum
from catalogue.maths.signals.tones import Signal
from catalogue.maths.signals.windows import Window
from tests.support import plain
from tests.support.arrays import A_RECIPE, A, B
from tests.support.running import answer, refusal, run, typed

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("other", [[], [typed(B)]])
@pytest.mark.parametrize(
    ("kind", "axis"),
    [("dots", "Time slot"), ("correlation", "Time shift"), ("ambiguity", "Doppler")],
)
def test_each_kind_has_labelled_axes(kind, axis, other):
    run("plot", A_RECIPE, *other, "--kind", kind, "-o", "x.svg")
    assert axis in Path("x.svg").read_text()


@pytest.mark.parametrize(("name", "start"), [("x.png", b"\x89PNG"), ("x.PDF", b"%PDF")])
def test_formats_at_order_1(name, start):
    for kind in ("dots", "correlation", "ambiguity"):
        run("plot", "1", "--kind", kind, "-o", name)
        assert Path(name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("kind", "words"),
    [
        ("cuts", ["Plain pulse", "Shaped pulse", "within a chip", "Far sidelobe {far:.2f} dB"]),
        ("ambiguity", ["with hamming weighting, chirp 4 and spacing 2 cycles per chip"]),
        ("spectrum", ["Plain pulse", "filter", "99 % of the power: {band:.4g} MHz"]),
        ("spectrogram", ["Instantaneous frequency", "MHz"]),
    ],
)
def test_pictures_of_a_shaped_pulse(kind, words):
    options = ["--chip-duration=1us", "--spacing=2MHz", "--chirp=4MHz", "--weighting=hamming"]
    run("plot", A_RECIPE, "--kind", kind, *options, "-o", "x.svg")
    found = answer("sidelobes", A_RECIPE, *options)
    figures = {"far": found["far_sidelobe_db"], "band": found["occupied_bandwidth_hz"] / 1e6}
    assert [text for text in words if text.format(**figures) not in Path("x.svg").read_text()] == []


def test_the_spectra_show_the_tones():
    picture = spectrogram(np.array(A), PulseShape(Fraction(3)))
    rows, columns = picture.magnitude.shape
    middles = np.rint((np.arange(10) + 0.5) / picture.end * (columns - 1)).astype(int)
    heard = np.linspace(-picture.reach, picture.reach, rows)[picture.magnitude.argmax(0)[middles]]
    assert heard == pytest.approx(3 * (np.array(A) - 5.5), abs=0.2)
    frequencies, density = spectrum(np.array([1]), PulseShape())
    assert density == pytest.approx(np.sinc(frequencies) ** 2, abs=1e-3)


def test_a_weighted_ambiguity_function_is_not_mirrored():
    shape = PulseShape(window=Window("hamming"))
    whole = whole_plane(*[Signal(A, Fraction(1), shape)] * 2)
    weights = shape.weights(10)
    middle, columns_per_chip = whole.magnitude.shape[1] // 2, 10
    for lag in (9, -9):  # only the first chip and the last overlap
        column = middle + lag * columns_per_chip
        weight = weights[A[0 if lag > 0 else -1] - 1]
        assert whole.magnitude[:, column].max() == pytest.approx(weight / 10, rel=0.01)


def test_the_ambiguity_function_peaks_where_the_dots_meet():
    whole = whole_plane(*(Signal(f, Fraction(1)) for f in (A, B)))
    (u, v), count = plain.correlation(A, B).most_common(1)[0]
    row, column = np.unravel_index(whole.magnitude.argmax(), whole.magnitude.shape)
    dopplers, delays = (np.linspace(-1, 1, size) for size in whole.magnitude.shape)
    assert (dopplers[row] * whole.doppler, delays[column] * whole.delay) == pytest.approx(
        (u, v), abs=0.06
    )
    assert whole.magnitude.max() == pytest.approx(count / 10, abs=0.01)
    close = centre(*[Signal(A, Fraction(1))] * 2)
    assert close.magnitude[len(close.magnitude) // 2].max() == pytest.approx(1)


def test_shrinking_a_surface_keeps_its_peaks():
    assert shrunk(np.array([0, 9, 0, 0, 1, 0, 3]), 3).tolist() == [9, 0, 3]


def test_refusals(monkeypatch):
    assert ".png, .svg or .pdf" in refusal("plot", A_RECIPE, "-o", "x.gif")
    assert "unknown kind" in refusal("plot", A_RECIPE, "--kind", "pie", "-o", "x.png")
    assert "belong to --kind" in refusal("plot", A_RECIPE, "--smoothing", 2, "-o", "x.png")
    assert "draws one array" in refusal("plot", "1", "1", "--kind", "spectrum", "-o", "x.png")
    for kind in ("spectrum", "spectrogram", "ambiguity"):
        assert "limit of 2,000,000" in refusal(
            "plot", "1,2", "--kind", kind, "--spacing", 1e7, "-o", "x.png"
        )
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert "[plot]" in refusal("plot", A_RECIPE, "-o", "x.png")
    assert os.listdir() == []


def test_a_long_signal_keeps_its_sidelobes_on_the_coarser_grids():
    signal = Signal(catalogue.permutation("W1exp:p=101,g=2"), Fraction(1))
    whole = whole_plane(signal, signal).magnitude
    assert whole[:, 100].max() == pytest.approx(1, abs=1e-3)
    tops = np.delete(whole.max(axis=0), [0, 100, 200])  # at each delay some one dot meets another
    assert 0.009 < tops.min() < tops.max() < 0.03
