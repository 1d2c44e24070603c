import json
import os
import re
from fractions import Fraction
from math import ceil
from pathlib import Path
from threading import Thread

import numpy as np
import pytest
import sigmf
from scipy.io import loadmat, wavfile
from scipy.signal import fftconvolve, hilbert, windows
from scipy.special import erf

import catalogue
from catalogue import Shape
from catalogue.units import parse_quantity
from tests.support import signals
from tests.support.arrays import A_RECIPE, FT8, A
from tests.support.pages import ROOT
from tests.support.running import answer, refusal, run

RADAR = "waveform", A_RECIPE, "--chip-duration", "1us", "--sample-rate", "64MHz"
RADAR_CHIP, RADAR_PULSE = 64, 64 * len(A)  # in samples
WAV_AMPLITUDE = round(0.9 * (2**15 - 1))


def demodulated(samples, rate, chip, spacing=None, carrier=0):
    """The tone with the most energy in each chip."""
    t = np.arange(len(samples)) / rate
    tones = carrier + (np.arange(10) - 4.5) * (spacing or 1 / chip)
    mixed = samples * np.exp(-2j * np.pi * np.outer(tones, t))
    return tuple(np.abs(mixed[:, t // chip == i].sum(axis=1)).argmax() + 1 for i in range(10))


LOADERS = {
    ".cf32": lambda name: np.fromfile(name, "<c8"),
    ".npy": np.load,
    ".mat": lambda name: loadmat(name)["samples"][:, 0],
    **{
        f".sigmf{end}": lambda name: sigmf.fromfile(name).read_samples()
        for end in ("", "-meta", "-data")
    },
}


@pytest.mark.parametrize("end", LOADERS)
def test_each_format_demodulates(end):
    run(*RADAR, "-o", f"x{end}")
    assert len(LOADERS[end](f"x{end}")) == RADAR_PULSE
    assert demodulated(LOADERS[end](f"x{end}"), 64e6, 1e-6) == A


@pytest.mark.parametrize("end", LOADERS)
def test_each_format_holds_a_shaped_train_and_its_filter(end):
    options = "--smoothing 2 --ramp 1 --chirp 3MHz --weighting hamming --pulses 3 --period 25us"
    run(*RADAR, *options.split(), "-o", f"x{end}", "--filter", f"h{end}")
    train, taps = LOADERS[end](f"x{end}"), LOADERS[end](f"h{end}")
    period = 25 * RADAR_CHIP
    pulse = signals.pulse(A, np.arange(RADAR_PULSE) / RADAR_CHIP, chirp=3, smoothing=2, ramp=1)
    assert np.abs(train - np.tile(np.pad(pulse, (0, period - RADAR_PULSE)), 3)).max() < 1e-5
    copy = pulse * np.repeat(windows.hamming(10)[np.array(A) - 1], RADAR_CHIP)
    assert np.abs(taps * np.vdot(copy, pulse) - copy[::-1].conj()).max() < 1e-5
    assert np.convolve(train, taps)[RADAR_PULSE - 1 :: period][:3] == pytest.approx(
        [1, 1, 1], abs=1e-5
    )


def test_ft8s_sync_block():
    """As its authors define it: each symbol adds a Gaussian-filtered rectangle to the frequency,
    and the first and the last are held beyond the ends."""
    command = "3,1,4,0,6,5,2 --chip-duration 160ms --smoothing 2 --ramp 0.125 --sample-rate 12kHz"
    (made,) = answer("waveform", *command.split(), "-o", "x.npy")
    rate, chip, spacing_hz = 12_000, 1920, 6.25
    ramp = chip // 8
    t, k = (np.arange(len(FT8) * chip) + 0.5) / chip, 2 * np.pi * np.sqrt(2 / np.log(2))
    symbols = enumerate([3, 3, 1, 4, 0, 6, 5, 2, 2], -1)
    tones = sum(tone * (erf(k * (t - i)) - erf(k * (t - i - 1))) / 2 for i, tone in symbols)
    hertz = spacing_hz * (tones - 3)
    expected = np.exp(2j * np.pi * (np.cumsum(hertz) - hertz) / rate)
    rise = (1 - np.cos(np.pi * np.arange(ramp) / ramp)) / 2
    expected[:ramp] *= rise
    expected[1 - ramp :] *= rise[:0:-1]
    assert np.abs(np.load("x.npy") - expected).max() < 1e-4
    assert (made["bandwidth_hz"], made["smoothing"], made["ramp"]) == (43.75, 2, 0.125)


@pytest.mark.parametrize(
    "shape",
    [{"smoothing": 0.1}, {"smoothing": 1, "spacing": 2.5}, {"chirp": 4.5, "spacing": 3, "ramp": 5}],
)
def test_a_train_keeps_time_between_samples(shape):
    """Neither a chip nor the period is a whole number of samples."""
    rate, period, pulses = Fraction("47.3"), Fraction("10.77"), 12
    options = {"shape": Shape(**shape), "pulses": pulses, "period": float(period)}
    train = catalogue.samples(A, 1, float(rate), **options)
    assert len(train) == ceil(pulses * period * rate)
    times = np.array([m / rate % period for m in range(len(train))], float)
    assert np.abs(train - signals.pulse(A, times, **shape) * (times < 10)).max() < 1e-5


def test_a_wav_train_rides_one_carrier_and_its_filter_finds_each_pulse():
    options = "--chip-duration 10ms --sample-rate 48kHz --carrier 12003Hz --smoothing 2"
    more = "--weighting taylor:30 --pulses 3 --period 150ms -o x.wav --filter h.wav"
    run("waveform", A_RECIPE, *options.split(), *more.split())
    (_, sound), (_, taps) = wavfile.read("x.wav"), wavfile.read("h.wav")
    train = catalogue.samples(A, "10ms", 48e3, shape=Shape(smoothing=2), pulses=3, period=0.15)
    pulse, period = 4800, 7200  # 100 ms and 150 ms, in samples
    carrier = np.exp(2j * np.pi * 12_003 * np.arange(3 * period) / 48e3)
    assert np.abs(sound - WAV_AMPLITUDE * (train * carrier).real).max() < 0.51
    assert np.abs(taps).max() == pytest.approx(WAV_AMPLITUDE, abs=2)
    heard = np.abs(hilbert(fftconvolve(sound.astype(float), taps.astype(float))))
    assert heard[: 3 * period].reshape(3, -1).argmax(axis=1).tolist() == [pulse - 1] * 3


def test_the_band_and_the_records_follow_the_shape():
    options = "--spacing 3MHz --chirp 4.5MHz --weighting Taylor:-35dB --pulses 2 --period 20us"
    (made,) = answer(*RADAR, *options.split(), "-o", "x.sigmf-meta", "--filter", "h.mat")
    period, band_hz = 20 * RADAR_CHIP, 9 * 3e6 + 4.5e6 + 1e6  # the tones, the chirp and a chip
    assert (made["bandwidth_hz"], made["samples"], made["duration_s"]) == (
        band_hz,
        2 * period,
        1e-5,
    )
    assert made["files"] == ["x.sigmf-meta", "x.sigmf-data", "h.mat"]
    (recording := sigmf.fromfile("x.sigmf-meta")).validate()
    recorded = [recording.get_global_field(f"costas:{key}") for key in ("chirp", "weighting")]
    assert (
        recorded
        == [4.5e6, "taylor:35"]
        == [loadmat("h.mat")[k].item() for k in ("chirp", "weighting")]
    )
    assert [pulse["core:sample_start"] for pulse in recording.get_annotations()] == [0, period]
    phases = np.unwrap(np.angle(signals.pulse(FT8, np.arange(700) / 100, smoothing=0.1)))
    swept = 2 * np.abs(np.diff(phases)).max() * 100 / (2 * np.pi)
    band = catalogue.waveform(FT8, 1, shape=Shape(smoothing=0.1)).bandwidth_hz
    assert band == np.ceil(swept) + 1 < 7
    assert "--filter" in run(*RADAR, "--weighting", "hann").stderr
    assert run(*RADAR, "--format", "csv").stdout.splitlines()[0].endswith(",max_hop_hz,files")
    taps = catalogue.coefficients(A, "1us", "64MHz")
    assert (
        np.abs(RADAR_PULSE * taps - catalogue.samples(A, "1us", "64MHz")[::-1].conj()).max() < 1e-6
    )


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
    assert [chip["core:sample_start"] for chip in chips] == list(range(0, RADAR_PULSE, RADAR_CHIP))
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
        ("-o x.npy --filter no/h.npy", "folder does not exist"),
        ("-o x.npy --filter .", "end it in"),
        ("-o x.npy --filter h.wav", "give --carrier"),
        ("-o x.sigmf-meta --filter ./x.sigmf-data", "the same file"),
        ("--chirp 60MHz -o x.npy", "use at least 70 MHz"),
        ("--chirp 20GHz", "past the limit of 10,000"),
        ("--pulses 2 -o x.npy", "needs --period"),
        ("--pulses 0", "at least 1"),
        ("--pulses 100001 --period 1ms", "past the limit of 100,000"),
        ("--pulses 2 --period 9us", "at least 10 us"),
        ("--pulses 5000 --period 1ms -o x.npy", "past the limit of 250,000,000"),
    ],
)
def test_refusals_write_nothing(options, cause):
    assert cause in refusal(*RADAR, *options.split())
    assert os.listdir() == []


def test_a_filter_that_cannot_be_written_spares_the_old_pulse():
    Path("x.npy").write_text("old")
    Path("h.npy").mkdir()
    assert "h.npy cannot be written" in refusal(*RADAR, "-o", "x.npy", "--filter", "h.npy")
    assert (Path("x.npy").read_text(), sorted(os.listdir())) == ("old", ["h.npy", "x.npy"])


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="Windows has no pipes among its files")
@pytest.mark.parametrize(
    ("options", "pipe", "file"),
    [
        ("-o x.cf32 --filter h.npy", "x.cf32", "h.npy"),
        ("-o x.npy --filter h.cf32", "h.cf32", "x.npy"),
        ("-o x.sigmf-meta", "x.sigmf-data", "x.sigmf-meta"),
    ],
)
def test_a_pipe_that_closes_early_does_not_hide_a_missing_file(options, pipe, file):
    os.mkfifo(pipe)
    Path(file).write_text("old")
    Thread(target=lambda: os.close(os.open(pipe, os.O_RDONLY)), daemon=True).start()
    assert "no file was written" in refusal(*RADAR, "--sample-rate", "9GHz", *options.split())
    assert (Path(file).read_text(), len(os.listdir())) == ("old", 2)


def test_the_sigmf_extension_is_defined():
    def fields(name):
        return re.findall(r'"costas:(\w+)"', Path(f"{name}.sigmf-meta").read_text())

    run(*RADAR, "-o", "plain.sigmf-meta")
    assert fields("plain") == ["label", "permutation", "chip_duration", "spacing"]
    shape = "--smoothing 2 --ramp 1 --chirp 1MHz --weighting hann --period 1ms"
    run(*RADAR, *shape.split(), "-o", "x.sigmf-meta", "--filter", "h.sigmf-meta")
    written = list(dict.fromkeys(fields("x") + fields("h")))
    definition = (ROOT / "docs/costas.sigmf-ext.md").read_text("utf-8")
    moving = {"speed": 1, "medium": "air", "carrier": 9, "sample_type": "ci8"}
    catalogue.waveform(A_RECIPE, 1, 64, "echo.sigmf-meta", **moving)
    echo = json.loads(Path("echo.sigmf-meta").read_text())
    keys = [*echo["global"], *echo["annotations"][0]]
    more = {key.removeprefix("costas:") for key in keys if key.startswith("costas:")}
    assert set(re.findall(r"^\| `(\w+)`", definition, re.M)) == {*written, *more}
