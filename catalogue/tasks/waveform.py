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
from catalogue.files.writing.recordings import Recording
from catalogue.files.writing.signal_formats import files_of, signal_format, write_signals
from catalogue.limits import MAX_PULSES, MAX_SAMPLES, MAX_TRAIN_CHIPS, check_range
from catalogue.maths.arrays.definitions import Ints, max_hop
from catalogue.maths.arrays.labels import label_of
from catalogue.maths.signals.streams import ReceiveFilter, Train
from catalogue.maths.signals.tones import Signal
from catalogue.parameters import named
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.database import Database, Location
from catalogue.tasks.questions import shapes
from catalogue.tasks.questions.patterns import resolve_costas
from catalogue.tasks.questions.pulses import signal_of
from catalogue.tasks.questions.shapes import TEXTBOOK, Shape
from catalogue.tasks.questions.values import ArrayName
from catalogue.units import Quantity, format_quantity, parse_quantity
from catalogue.wording import byte_size

_ROUNDING = 1e-12  # a period that was worked out in floats may fall short by this much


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
    """A waveform's figures, its hop schedule, and the files that were written.

    `samples` counts those of a whole train, and the other figures are of one pulse. The fields
    after `schedule` are None where they were not asked for.
    """

    label: str | None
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
    weighting: str | None = None
    smoothing: float | None = None
    ramp: float | None = None
    chirp_hz: float | None = None
    pulses: int | None = None
    period_s: float | None = None


def _signal(f: Ints, chip_duration: Quantity, shape: Shape, reporter: Reporter = LOGGED) -> Signal:
    chip = parse_quantity(chip_duration, "s", named("chip_duration"))
    return signal_of(f, chip, shapes.in_chips(shape, chip, reporter))


def waveform(
    array: ArrayName,
    chip_duration: Quantity,
    sample_rate: Quantity | None = None,
    output: str | os.PathLike[str] | None = None,
    *,
    spacing: Quantity | None = None,
    shape: Shape = TEXTBOOK,
    carrier: Quantity | None = None,
    filter: str | os.PathLike[str] | None = None,
    pulses: int = 1,
    period: Quantity | None = None,
    any_pattern: bool = False,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> Waveform:
    """Work out a waveform and, given `output`, write it in the format of that extension.

    A WAV file holds the real signal at `carrier`. The others hold complex baseband samples. Given a
    `period`, each of the `pulses` is followed by silence until that is over. `filter` names a file
    for the receiver's `coefficients`. With `any_pattern` the array may be any sequence of tones.
    """
    pulse_path, filter_path = _paths(output, filter)
    kinds = [signal_format(path) for path in (pulse_path, filter_path) if path]
    f = resolve_costas(array, any_pattern, Database(db), reporter)
    signal = _signal(f, chip_duration, shapes.with_spacing(shape, spacing), reporter)
    repeat = _checked_period(signal, pulses, period)
    label, centre = label_of(f), _checked_carrier(signal, carrier, kinds, reporter)
    if sample_rate is None and kinds:
        raise InputError(f"writing samples needs {named('sample_rate')}, such as 64MHz")
    train, recordings = None, {}
    if sample_rate is not None:
        rate = _checked_rate(signal, sample_rate, centre if "wav" in kinds else None)
        train = Train(signal, rate, pulses, repeat)
        if pulse_path:
            _check_size(train.samples, pulse_path)
            recordings[pulse_path] = Recording(train, label, centre)
        if filter_path:
            recordings[filter_path] = Recording(_filter(signal, rate, filter_path), label, centre)
    if signal.shape.window and not filter_path:
        reporter.note(
            f"{named('weighting')} leaves the pulse as it is: {named('filter')} writes the "
            "receiver's."
        )
    files = write_signals(recordings, reporter.progress)
    return _record(label, f, signal, train, centre, pulses, repeat, files)


def _schedule(signal: Signal, centre: Fraction | None) -> list[Chip]:
    chips = enumerate(zip(signal.permutation, signal.tones, strict=True), 1)
    return [
        Chip(
            slot,
            frequency,
            start_s=float((slot - 1) * signal.chip),
            end_s=float(slot * signal.chip),
            tone_hz=float(tone + (centre or 0)),
        )
        for slot, (frequency, tone) in chips
    ]


def _record(
    label: str | None,
    f: Ints,
    signal: Signal,
    train: Train | None,
    centre: Fraction | None,
    pulses: int,
    repeat: Fraction | None,
    files: list[Path],
) -> Waveform:
    return Waveform(
        label=label,
        n=len(f),
        chip_duration_s=float(signal.chip),
        spacing_hz=float(signal.spacing),
        sample_rate_hz=float(train.rate) if train else None,
        carrier_hz=float(centre) if centre else None,
        samples=train.samples if train else None,
        duration_s=float(signal.duration),
        bandwidth_hz=float(signal.bandwidth),
        time_bandwidth_product=float(signal.duration * signal.bandwidth),
        max_hop_hz=float(max_hop(f) * signal.spacing),
        files=list(map(str, files)),
        schedule=_schedule(signal, centre),
        weighting=str(signal.shape.window) if signal.shape.window else None,
        smoothing=signal.shape.smoothing,
        ramp=signal.shape.ramp or None,
        chirp_hz=float(signal.chirp) or None,
        pulses=pulses if repeat else None,
        period_s=float(repeat) if repeat else None,
    )


def samples(
    array: ArrayName,
    chip_duration: Quantity,
    sample_rate: Quantity,
    *,
    spacing: Quantity | None = None,
    shape: Shape = TEXTBOOK,
    pulses: int = 1,
    period: Quantity | None = None,
    any_pattern: bool = False,
    db: Location = None,
) -> NDArray[np.complex64]:
    """The complex baseband samples themselves."""
    f = resolve_costas(array, any_pattern, Database(db), LOGGED)
    signal = _signal(f, chip_duration, shapes.with_spacing(shape, spacing))
    rate = _checked_rate(signal, sample_rate, None)
    train = Train(signal, rate, pulses, _checked_period(signal, pulses, period))
    _check_size(train.samples, None)
    return np.concatenate(list(train.blocks()))


def coefficients(
    array: ArrayName,
    chip_duration: Quantity,
    sample_rate: Quantity,
    *,
    shape: Shape = TEXTBOOK,
    any_pattern: bool = False,
    db: Location = None,
) -> NDArray[np.complex64]:
    """The receiver's filter. Convolved with the pulse's `samples`, it peaks at 1 at their last."""
    signal = _signal(resolve_costas(array, any_pattern, Database(db), LOGGED), chip_duration, shape)
    rate = _checked_rate(signal, sample_rate, None)
    return np.concatenate(list(_filter(signal, rate, None).blocks()))


def _paths(*names: str | os.PathLike[str] | None) -> list[Path | None]:
    paths = [None if name is None else Path(os.path.expanduser(name)) for name in names]
    files = [os.path.realpath(file) for path in paths if path for file in files_of(path)]
    if len(set(files)) < len(files):
        raise InputError(
            f"{named('output')} and {named('filter')} name the same file: give each its own"
        )
    return paths


def _filter(signal: Signal, rate: Fraction, path: Path | None) -> ReceiveFilter:
    receiver = ReceiveFilter(signal, rate)
    _check_size(receiver.samples, path)
    if receiver.gain < 1e-9:
        raise InputError(f"the filter's few samples would all be 0: raise {named('sample_rate')}")
    return receiver


def _checked_period(signal: Signal, pulses: int, period: Quantity | None) -> Fraction | None:
    check_range(
        named("pulses"), pulses, 1, min(MAX_PULSES, MAX_TRAIN_CHIPS // len(signal.permutation))
    )
    if period is None:
        if pulses > 1:
            raise InputError(
                f"{named('pulses')} needs {named('period')}, the time from one pulse's start to "
                "the next"
            )
        return None
    if (repeat := parse_quantity(period, "s", named("period"))) < signal.duration * (1 - _ROUNDING):
        raise InputError(
            f"pulses {format_quantity(repeat, 's')} apart would overlap: "
            f"{named('period')} needs {_at_least(signal.duration, 's')}"
        )
    return max(repeat, signal.duration)


def _checked_carrier(
    signal: Signal, carrier: Quantity | None, kinds: list[str], reporter: Reporter
) -> Fraction | None:
    if carrier is None:
        if "wav" in kinds:
            raise InputError(
                f"a WAV file holds a real signal: give {named('carrier')}, such as 12kHz"
            )
        return None
    centre = parse_quantity(carrier, "Hz", named("carrier"))
    for kind in sorted({"cf32", "npy", "mat"}.intersection(kinds)):
        reporter.warn(f"A .{kind} file holds baseband samples and does not record the carrier.")
    if centre < signal.bandwidth / 2:
        raise InputError(
            f"the band would reach below 0 Hz: {named('carrier')} needs "
            f"{_at_least(signal.bandwidth / 2)}"
        )
    return centre


def _at_least(value: Fraction, unit: str = "Hz") -> str:
    """Rounded up, so that the figure printed is one that is accepted."""
    step = Fraction(10) ** (floor(log10(value)) - 5)
    return f"at least {format_quantity(ceil(value / step) * step, unit)}"


def _checked_rate(signal: Signal, sample_rate: Quantity, wav_carrier: Fraction | None) -> Fraction:
    rate = parse_quantity(sample_rate, "Hz", named("sample_rate"))
    needed = signal.bandwidth if wav_carrier is None else ceil(2 * wav_carrier + signal.bandwidth)
    if rate < needed:
        raise InputError(
            f"a sample rate of {format_quantity(rate, 'Hz')} would alias this signal, which is "
            f"{format_quantity(signal.bandwidth, 'Hz')} wide: use {_at_least(Fraction(needed))}"
        )
    if wav_carrier is not None and (rate.denominator != 1 or rate >= 2**31):
        raise InputError("a WAV file's sample rate is a whole number of hertz, below 2.1 GHz")
    return rate


def _check_size(count: int, path: Path | None) -> None:
    bytes_each = 2 if path and signal_format(path) == "wav" else 8
    size = byte_size(count * bytes_each)
    if count > MAX_SAMPLES:
        raise InputError(
            f"{count:,} samples ({size}) are past the limit of {MAX_SAMPLES:,}: lower "
            f"{named('sample_rate')}, {named('chip_duration')} or any {named('pulses')}, and check "
            "the units"
        )
    if (
        path
        and os.path.isdir(path.parent)
        and shutil.disk_usage(path.parent).free < count * bytes_each
    ):
        raise InputError(f"the disk of {path} has no room for {size}")
