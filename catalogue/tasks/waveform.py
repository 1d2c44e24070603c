"""From an array to a signal that a transmitter can send."""

import os
import shutil
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor, log10
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from catalogue.errors import InputError
from catalogue.files.writing.signal_formats import Recording, signal_format, write_signal
from catalogue.limits import MAX_SAMPLES
from catalogue.maths.arrays.definitions import Ints, max_hop
from catalogue.maths.arrays.labels import place
from catalogue.maths.signals.tones import Signal
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.database import Database, Location
from catalogue.tasks.results.array_names import ArrayName, require_costas, resolve
from catalogue.units import Quantity, format_quantity, parse_quantity
from catalogue.wording import byte_size


@dataclass(frozen=True)
class Chip:
    """One tone of the hop schedule. `tone_hz` includes any carrier."""

    slot: int
    frequency: int
    start_s: float
    end_s: float
    tone_hz: float


@dataclass(frozen=True)
class Waveform:
    """A waveform's figures, its hop schedule, and the files that were written."""

    label: str
    n: int
    chip_duration_s: float
    spacing_hz: float
    sample_rate_hz: float | None
    carrier_hz: float | None
    samples: int | None
    duration_s: float
    bandwidth_hz: float
    time_bandwidth_product: float
    max_hop_hz: float
    files: list[str]
    schedule: list[Chip]


def signal_of(f: Ints, chip_duration: Quantity, spacing: Quantity | None) -> Signal:
    """The signal of a permutation, its tones 1/chip_duration apart by default."""
    chip = parse_quantity(chip_duration, "s", "--chip-duration")
    apart = 1 / chip if spacing is None else parse_quantity(spacing, "Hz", "--spacing")
    return Signal(f.tolist(), chip, apart)


def waveform(
    array: ArrayName,
    chip_duration: Quantity,
    sample_rate: Quantity | None = None,
    output: str | os.PathLike[str] | None = None,
    *,
    spacing: Quantity | None = None,
    carrier: Quantity | None = None,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> Waveform:
    """Work out a waveform and, given `output`, write it in the format of that extension.

    A WAV file holds the real signal at `carrier`. The others hold complex baseband samples.
    """
    path = None if output is None else Path(os.path.expanduser(output))
    kind = path and signal_format(path)
    f = require_costas(resolve(array, Database(db), reporter))
    signal, label = signal_of(f, chip_duration, spacing), place(f).label
    centre = None if carrier is None else parse_quantity(carrier, "Hz", "--carrier")
    if centre is None and kind == "wav":
        raise InputError("a WAV file holds a real signal: give --carrier, such as 12kHz")
    if centre is not None and kind in ("cf32", "npy", "mat"):
        reporter.warn(f"A .{kind} file holds baseband samples and does not record the carrier.")
    if centre is not None and centre < signal.bandwidth / 2:
        raise InputError(
            f"the band would reach below 0 Hz: --carrier needs {_at_least(signal.bandwidth / 2)}"
        )
    recording, files = None, []
    if sample_rate is not None:
        rate = _checked_rate(signal, sample_rate, centre if kind == "wav" else None)
        recording = Recording(signal, label, rate, centre)
    if path:
        if recording is None:
            raise InputError("writing samples needs --sample-rate, such as 64MHz")
        _check_size(recording.samples, 2 if kind == "wav" else 8, path)
        files = write_signal(path, recording)
    return Waveform(
        label=label,
        n=len(f),
        chip_duration_s=float(signal.chip),
        spacing_hz=float(signal.spacing),
        sample_rate_hz=float(recording.rate) if recording else None,
        carrier_hz=float(centre) if centre else None,
        samples=recording.samples if recording else None,
        duration_s=float(signal.duration),
        bandwidth_hz=float(signal.bandwidth),
        time_bandwidth_product=float(signal.duration * signal.bandwidth),
        max_hop_hz=float(max_hop(f) * signal.spacing),
        files=list(map(str, files)),
        schedule=[
            Chip(
                i + 1,
                int(f[i]),
                float(i * signal.chip),
                float((i + 1) * signal.chip),
                float(tone + (centre or 0)),
            )
            for i, tone in enumerate(signal.tones)
        ],
    )


def samples(
    array: ArrayName,
    chip_duration: Quantity,
    sample_rate: Quantity,
    *,
    spacing: Quantity | None = None,
    db: Location = None,
) -> NDArray[np.complex64]:
    """The complex baseband samples themselves."""
    signal = signal_of(require_costas(resolve(array, Database(db), LOGGED)), chip_duration, spacing)
    rate = _checked_rate(signal, sample_rate, None)
    _check_size(signal.first_sample(len(signal.permutation), rate), 8, None)
    return np.concatenate(list(signal.blocks(rate)))


def _at_least(frequency: Fraction) -> str:
    """Rounded up, so that the figure printed is one that is accepted."""
    step = Fraction(10) ** (floor(log10(frequency)) - 5)
    return f"at least {format_quantity(ceil(frequency / step) * step, 'Hz')}"


def _checked_rate(signal: Signal, sample_rate: Quantity, wav_carrier: Fraction | None) -> Fraction:
    rate = parse_quantity(sample_rate, "Hz", "--sample-rate")
    needed = signal.bandwidth if wav_carrier is None else ceil(2 * wav_carrier + signal.bandwidth)
    if rate < needed:
        raise InputError(
            f"a sample rate of {format_quantity(rate, 'Hz')} would alias this signal, which is "
            f"{format_quantity(signal.bandwidth, 'Hz')} wide: use {_at_least(Fraction(needed))}"
        )
    if wav_carrier is not None and (rate.denominator != 1 or rate >= 2**31):
        raise InputError("a WAV file's sample rate is a whole number of hertz, below 2.1 GHz")
    return rate


def _check_size(count: int, bytes_each: int, path: Path | None) -> None:
    size = byte_size(count * bytes_each)
    if count > MAX_SAMPLES:
        raise InputError(
            f"{count:,} samples ({size}) are past the limit of {MAX_SAMPLES:,}: "
            "lower --sample-rate or --chip-duration, and check their units"
        )
    if (
        path
        and os.path.isdir(path.parent)
        and shutil.disk_usage(path.parent).free < count * bytes_each
    ):
        raise InputError(f"the disk of {path} has no room for {size}")
