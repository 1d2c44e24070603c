"""The echo of a moving target, and the bank of filters that receives it."""

import wave

import numpy as np
import pytest
import sigmf
from scipy.io import loadmat
from scipy.signal import convolve

import catalogue
from catalogue import Shape
from tests.support import signals
from tests.support.arrays import A_RECIPE, FT8, A
from tests.support.running import answer, refusal, run

SONAR = ["--chip-duration", "10ms", "--carrier", "12kHz", "--medium", "water"]


def centred(f, count, rate, speed, carrier, **shape):
    """An echo by the definition, in so many samples round the pulse. Chips last a second."""
    lead = (count - np.ceil(len(f) * rate)) / 2
    return signals.echo(f, (np.arange(count) - lead) / rate, speed, carrier, **shape)[0]


@pytest.mark.parametrize(
    ("f", "rate", "fastest", "carrier", "weighting", "shape"),
    [
        (A, 48, 0.002, 120, None, {}),
        (A, 13.7, 0.01, 9, None, {}),
        (FT8, 90, 0.15, 4, "hamming", {}),
        (FT8, 64, 0.01, 30, "kaiser:2", {"smoothing": 2, "ramp": 1, "chirp": 2}),
    ],
)
def test_a_bank_has_just_the_rows_that_it_needs(f, rate, fastest, carrier, weighting, shape):
    asked = {"shape": Shape(weighting=weighting, **shape), "medium": 100, "carrier": carrier}
    made = catalogue.waveform(f, 1, rate, filter="bank.npy", max_speed=100 * fastest, **asked)
    bank, speeds = np.load("bank.npy"), np.array(made.speeds) / 100
    assert np.array_equal(
        bank, catalogue.coefficients(f, 1, rate, max_speed=100 * fastest, **asked)
    )
    assert bank.shape == (len(speeds), made.filter_taps)
    assert speeds == pytest.approx(np.linspace(-speeds[-1], speeds[-1], len(speeds)), abs=1e-15)

    def heard(speed):
        return centred(f, made.filter_taps, rate, speed, carrier, **shape)

    for row, speed in zip(bank, speeds, strict=True):
        output = np.abs(convolve(heard(speed), row))
        assert (output.argmax(), output.max()) == pytest.approx((len(row) - 1, 1), abs=1e-4)

    def loss(rows):
        echoes = np.array([heard(v) for v in np.linspace(-fastest, fastest, 2 * len(rows) + 1)])
        return -20 * np.log10(np.abs(echoes @ rows[:, ::-1].T).max(axis=1).min())

    assert loss(bank) <= 1
    if not weighting:
        fewer = np.linspace(-fastest, fastest, 2 * len(bank) - 3)[1::2]
        matched = np.array([heard(v)[::-1].conj() / np.vdot(heard(v), heard(v)) for v in fewer])
        assert loss(matched) > 1
    pulse = catalogue.samples(f, 1, rate, shape=asked["shape"])
    assert np.abs(convolve(pulse, bank[len(bank) // 2])).argmax() == made.filter_peak_sample


@pytest.mark.parametrize("speed", [-20, -0.3, 0, 7])
def test_an_echo_is_that_of_the_definition(speed):
    shape = {"smoothing": 1, "ramp": 0.5, "spacing": 2}
    asked = {"shape": Shape(**shape), "medium": 100, "carrier": 25, "speed": speed}
    made = catalogue.waveform(FT8, 1, 80, "echo.npy", **asked)
    echo = np.load("echo.npy")
    assert echo == pytest.approx(centred(FT8, len(echo), 80, speed / 100, 25, **shape), abs=2e-4)
    assert np.vdot(echo, echo).real == pytest.approx(80 * (7 - 5 / 8), 1e-3)  # none is cut off
    assert made.echo_start_s * 80 == pytest.approx((7 * 80 - len(echo)) / 2)
    rows = catalogue.coefficients(FT8, 1, 80, max_speed=20, medium=100, carrier=25)
    assert len(catalogue.samples(FT8, 1, 80, max_speed=20, **asked)) == rows.shape[1]


def test_the_echo_of_a_train_and_on_its_carrier():
    asked = {"medium": 100, "carrier": 25, "speed": 20, "pulses": 3, "period": 9.5}
    catalogue.waveform(FT8, 1, 200, "echo.wav", **asked)
    echo, scale = catalogue.samples(FT8, 1, 200, **asked), 1.5
    times = np.arange(len(echo)) / 200
    sent = 3.5 + scale * (times - 3.5)
    pulses = sum(signals.echo(FT8, sent - 9.5 * index, 0, 0)[0] for index in range(3))
    real = (pulses * np.exp(2j * np.pi * 25 * sent)).real
    with wave.open("echo.wav") as sound:
        assert np.frombuffer(sound.readframes(10**6), "<i2") == pytest.approx(29_490 * real, abs=1)


def test_every_format_holds_the_bank():
    asked = "waveform", A_RECIPE, *SONAR, "--sample-rate", "4kHz", "--max-speed", "2", "--filter"
    (made,) = answer(*asked, "bank.npy")
    bank, speeds = np.load("bank.npy"), made["speeds"]
    for name in ("bank.mat", "bank.cf32", "bank.sigmf-meta"):
        run(*asked, name, "--speed", "-1.5", "-o", "echo.sigmf")
    assert np.array_equal(np.fromfile("bank.cf32", "<c8"), bank.ravel())
    matlab = loadmat("bank.mat")
    assert np.array_equal(matlab["samples"], bank)
    assert matlab["speeds"].tolist() == [speeds]
    recording, echo = sigmf.fromfile("bank.sigmf-meta"), sigmf.fromfile("echo.sigmf")
    recording.validate()
    echo.validate()
    assert [note["costas:speed"] for note in echo.get_annotations()] == [-1.5]
    for row, speed, note in zip(bank, speeds, recording.get_annotations(), strict=True):
        samples = recording.read_samples(note["core:sample_start"], note["core:sample_count"])
        assert (note["costas:speed"], samples.tolist()) == (speed, row.tolist())
    assert "cannot hold a bank" in refusal(*asked, "bank.wav")
    assert "with its echoes" in refusal(*asked, "x.npy", "--sample-rate", "1kHz")
    assert "limit of 250,000,000" in refusal(*asked, "x.npy", "--sample-rate", "1GHz")


def test_the_tutorials_sonar_and_plain_shifts():
    (made,) = answer("waveform", "W1exp:p=29,g=18,c=26", *SONAR, "--max-speed", 2)
    assert len(made["speeds"]) == 35
    assert answer("waveform", A_RECIPE, *SONAR, "--max-speed", 0)[0]["speeds"] == [0]
    made = catalogue.waveform(A, "1us", "20MHz", filter="bank.npy", max_doppler="100kHz")
    still, times = catalogue.coefficients(A, "1us", "20MHz"), (99 - np.arange(200)) / 20e6
    shifted = still * np.exp(-2j * np.pi * np.outer(made.doppler_shifts_hz, times))
    assert np.load("bank.npy") == pytest.approx(shifted, abs=1e-7)
    assert (made.speeds, made.doppler_shifts_hz) == (None, pytest.approx([-8e4, -4e4, 0, 4e4, 8e4]))
