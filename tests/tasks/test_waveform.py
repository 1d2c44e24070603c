import os
import re
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sigmf
from scipy.io import loadmat, wavfile

import catalogue
from catalogue.units import parse_quantity
from tests.support.arrays import A_RECIPE, A
from tests.support.pages import ROOT
from tests.support.running import answer, refusal, run

RADAR = "waveform", A_RECIPE, "--chip-duration", "1us", "--sample-rate", "64MHz"


def demodulated(samples, rate, chip, spacing=None, carrier=0):
    """The tone with the most energy in each chip."""
    t = np.arange(len(samples)) / rate
    tones = carrier + (np.arange(10) - 4.5) * (spacing or 1 / chip)
    mixed = samples * np.exp(-2j * np.pi * np.outer(tones, t))
    return tuple(np.abs(mixed[:, t // chip == i].sum(axis=1)).argmax() + 1 for i in range(10))


@pytest.mark.parametrize(
    ("name", "load"),
    [
        ("x.cf32", lambda name: np.fromfile(name, "<c8")),
        ("x.npy", np.load),
        ("x.mat", lambda name: loadmat(name)["samples"][:, 0]),
        *(
            (f"x.sigmf{end}", lambda name: sigmf.fromfile(name).read_samples())
            for end in ("", "-meta", "-data")
        ),
    ],
)
def test_each_format_demodulates(name, load):
    run(*RADAR, "-o", name)
    assert len(load(name)) == 640
    assert demodulated(load(name), 64e6, 1e-6) == A


def test_wav_demodulates_at_its_carrier():
    options = "--chip-duration 10ms --sample-rate 48kHz --carrier 12kHz --spacing 200Hz -o x.wav"
    run("waveform", A_RECIPE, *options.split())
    rate, samples = wavfile.read("x.wav")
    assert (rate, len(samples)) == (48_000, 4800)
    assert demodulated(samples, rate, 0.01, 200, 12_000) == A


def test_sigmf_validates_and_describes_each_chip():
    run(*RADAR, "--carrier", "2.4GHz", "-o", "x.v2.sigmf-meta")
    recording = sigmf.fromfile("x.v2.sigmf-meta")
    recording.validate()
    assert recording.get_global_field("costas:label") == catalogue.show(A).label
    chips = recording.get_annotations()
    assert [chip["core:sample_start"] for chip in chips] == list(range(0, 640, 64))
    assert [chip["core:freq_lower_edge"] for chip in chips] == [2.4e9 + (y - 6) * 1e6 for y in A]


@pytest.mark.parametrize(("rate", "spacing"), [(64e6, 1e6), (33.3e6, 1.37e6), (3.0001e11, 1e6)])
def test_the_phase_is_the_integral_of_the_frequency(rate, spacing):
    """So it neither jumps nor drifts, whether or not a chip is a whole number of samples."""
    samples = catalogue.samples(A, 1e-6, rate, spacing=spacing)
    cycles = np.cumsum([0, *((y - 5.5) * spacing * 1e-6 for y in A)])
    phase = np.interp(np.arange(len(samples)) / rate, np.arange(11) * 1e-6, cycles)
    assert len(samples) == round(rate * 1e-5)
    assert np.abs(samples - np.exp(2j * np.pi * phase)).max() < 1e-6


def test_figures_and_schedule():
    (made,) = answer(*RADAR)
    keys = "duration_s", "bandwidth_hz", "time_bandwidth_product", "max_hop_hz"
    assert [made[key] for key in keys] == [1e-5, 1e7, 100, 5e6]
    chips = answer("waveform", A_RECIPE, "--chip-duration", 2, "--schedule")
    assert [(c["start_s"], c["tone_hz"]) for c in chips] == [
        (2 * i, (y - 5.5) / 2) for i, y in enumerate(A)
    ]


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("1e-6", "s", "1e-6"),
        ("1 \u00b5s", "s", "1e-6"),
        ("5ms", "s", ".005"),
        ("64mhz", "Hz", "64e6"),
        ("2.4Msps", "Hz", "24e5"),
    ],
)
def test_units(text, unit, value):
    assert parse_quantity(text, unit, "it") == Fraction(value)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--sample-rate 9MHz -o x.npy", "use at least 10 MHz"),
        ("--carrier 30MHz -o x.wav", "use at least 70 MHz"),
        ("--carrier 1MHz -o x.wav", "--carrier needs at least 5 MHz"),
        ("-o x.wav", "give --carrier"),
        ("-o x.bin", "end it in"),
        ("--chip-duration 1 -o x.npy", "past the limit"),
        ("--chip-duration 1MHz", "like 1e-6 or 1us"),
        ("--chip-duration 0", "--chip-duration"),
        ("--spacing nan", "--spacing"),
        ("--carrier 1THz -o x.sigmf-meta", "above 1 THz"),
        ("-o no/x.sigmf-meta", "folder does not exist"),
    ],
)
def test_refusals_write_nothing(options, cause):
    assert cause in refusal(*RADAR, *options.split())
    assert os.listdir() == []


def test_the_sigmf_extension_is_defined():
    run(*RADAR, "-o", "x.sigmf-meta")
    written = re.findall(r'"costas:(\w+)"', Path("x.sigmf-meta").read_text())
    definition = (ROOT / "docs/costas.sigmf-ext.md").read_text("utf-8")
    assert re.findall(r"^\| `(\w+)`", definition, re.M) == written
