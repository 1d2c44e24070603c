"""From an array to a signal that a transmitter can send."""

import os
import shutil
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from catalogue.errors import InputError
from catalogue.files.writing.recordings import Recording
from catalogue.files.writing.signal_formats import files_of, signal_format, write_signals
from catalogue.maths.arrays.definitions import max_hop
from catalogue.maths.signals.moving_streams import Bank, Echo
from catalogue.maths.signals.tones import Signal
from catalogue.parameters import named
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.database import Database, Location
from catalogue.tasks.answers.waveforms import Chip, Waveform
from catalogue.tasks.questions import shapes
from catalogue.tasks.questions.patterns import resolve_costas
from catalogue.tasks.questions.shapes import TEXTBOOK, Shape
from catalogue.tasks.questions.targets import Moving
from catalogue.tasks.questions.transmissions import Sending, Transmission, check_samples, sending_of
from catalogue.tasks.questions.values import ArrayName
from catalogue.units import Quantity
from catalogue.wording import byte_size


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
    max_doppler: Quantity | None = None,
    max_speed: Quantity | None = None,
    medium: Quantity | None = None,
    speed: Quantity | None = None,
    any_pattern: bool = False,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> Waveform:
    """Work out a waveform and, given `output`, write it in the format of that extension.

    A WAV file holds the real signal at `carrier`. The others hold complex baseband samples. Given a
    `period`, each of the `pulses` is followed by silence until that is over. `filter` names a file
    for the receiver's `coefficients`. With `any_pattern` the array may be any sequence of tones.

    Given `max_speed` or `max_doppler`, as in `sidelobes`, the filter is a bank. Given `speed`, the
    output is the echo of a target that closes so fast.
    """
    paths = _paths(output, filter)
    moving, shape = (
        Moving(max_doppler, max_speed, medium, carrier),
        shapes.with_spacing(shape, spacing),
    )
    f = resolve_costas(array, any_pattern, Database(db), reporter)
    sending = sending_of(chip_duration, sample_rate, shape, moving, reporter, speed, pulses, period)
    sent = Transmission(f, sending, _is_real(sending, *paths, reporter))
    recordings = _recordings(sent, *paths)
    return _record(sent, write_signals(recordings, reporter.progress))


def samples(
    array: ArrayName,
    chip_duration: Quantity,
    sample_rate: Quantity,
    *,
    spacing: Quantity | None = None,
    shape: Shape = TEXTBOOK,
    pulses: int = 1,
    period: Quantity | None = None,
    speed: Quantity | None = None,
    max_speed: Quantity | None = None,
    medium: Quantity | None = None,
    carrier: Quantity | None = None,
    any_pattern: bool = False,
    db: Location = None,
) -> NDArray[np.complex64]:
    """The pulse as complex baseband samples, or given `speed` its echo from a moving target.

    With `max_speed`, every echo within it is as long as the rows of that bank.
    """
    f = resolve_costas(array, any_pattern, Database(db), LOGGED)
    moving, shape = Moving(None, max_speed, medium, carrier), shapes.with_spacing(shape, spacing)
    sending = sending_of(chip_duration, sample_rate, shape, moving, LOGGED, speed, pulses, period)
    return _in_memory(Transmission(f, sending).pulse())


def coefficients(
    array: ArrayName,
    chip_duration: Quantity,
    sample_rate: Quantity,
    *,
    shape: Shape = TEXTBOOK,
    max_doppler: Quantity | None = None,
    max_speed: Quantity | None = None,
    medium: Quantity | None = None,
    carrier: Quantity | None = None,
    any_pattern: bool = False,
    db: Location = None,
) -> NDArray[np.complex64]:
    """The receiver's filter. Convolved with the pulse's `samples`, it peaks at 1 at their last.

    Given `max_speed` or `max_doppler` it is a bank: a matrix with a row for each of the `speeds`
    that `waveform` gives.
    """
    f = resolve_costas(array, any_pattern, Database(db), LOGGED)
    moving = Moving(max_doppler, max_speed, medium, carrier)
    sending = sending_of(chip_duration, sample_rate, shape, moving, LOGGED)
    return _in_memory(Transmission(f, sending).filter())


def _in_memory(recording: Recording) -> NDArray[np.complex64]:
    check_samples(recording)
    return np.concatenate(list(recording.stream.blocks())).reshape(recording.shape)


def _paths(*names: str | os.PathLike[str] | None) -> tuple[Path | None, Path | None]:
    output, filter = paths = [
        None if name is None else Path(os.path.expanduser(name)) for name in names
    ]
    files = [os.path.realpath(file) for path in paths if path for file in files_of(path)]
    if len(set(files)) < len(files):
        raise InputError(
            f"{named('output')} and {named('filter')} name the same file: give each its own"
        )
    return output, filter


def _is_real(
    sending: Sending, output: Path | None, filter: Path | None, reporter: Reporter
) -> bool:
    """Whether a file holds the real signal. Files that cannot be written as asked are refused."""
    kinds = [signal_format(path) for path in (output, filter) if path]
    if "wav" in kinds and not sending.targets.carrier:
        raise InputError(f"a WAV file holds a real signal: give {named('carrier')}, such as 12kHz")
    if kinds and not sending.rate:
        raise InputError(f"writing samples needs {named('sample_rate')}, such as 64MHz")
    if filter and sending.has_bank and signal_format(filter) == "wav":
        raise InputError(
            f"a WAV file cannot hold a bank: end {named('filter')} in .npy, .mat, .sigmf or .cf32"
        )
    if sending.targets.carrier and not sending.targets.medium:
        for kind in sorted({"cf32", "npy", "mat"}.intersection(kinds)):
            reporter.warn(f"A .{kind} file holds baseband samples and does not record the carrier.")
    if not filter and sending.has_bank and sending.speed is None:
        reporter.note(f"Motion leaves the pulse as it is: {named('filter')} writes the bank.")
    elif not filter and sending.shape.window:
        reporter.note(
            f"{named('weighting')} leaves the pulse as it is: {named('filter')} writes the "
            "receiver's."
        )
    return "wav" in kinds


def _recordings(
    sent: Transmission, output: Path | None, filter: Path | None
) -> dict[Path, Recording]:
    recordings = {
        path: made() for path, made in ((output, sent.pulse), (filter, sent.filter)) if path
    }
    for path, recording in recordings.items():
        check_samples(recording, bytes_each := 2 if signal_format(path) == "wav" else 8)
        size = recording.stream.samples * bytes_each
        if os.path.isdir(path.parent) and shutil.disk_usage(path.parent).free < size:
            raise InputError(f"the disk of {path} has no room for {byte_size(size)}")
    return recordings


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


def _record(sent: Transmission, files: list[Path]) -> Waveform:
    signal, sending, centre = sent.signal, sent.sending, sent.sending.targets.carrier
    return Waveform(
        label=sent.label,
        n=len(sent.f),
        chip_duration_s=float(signal.chip),
        spacing_hz=float(signal.spacing),
        sample_rate_hz=float(sending.rate) if sending.rate else None,
        carrier_hz=float(centre) if centre else None,
        samples=sent.pulse().stream.samples if sending.rate else None,
        duration_s=float(signal.duration),
        bandwidth_hz=float(signal.bandwidth),
        time_bandwidth_product=float(signal.duration * signal.bandwidth),
        max_hop_hz=float(max_hop(sent.f) * signal.spacing),
        files=list(map(str, files)),
        schedule=_schedule(signal, centre),
        weighting=str(signal.shape.window) if signal.shape.window else None,
        smoothing=signal.shape.smoothing,
        ramp=signal.shape.ramp or None,
        chirp_hz=float(signal.chirp) or None,
        pulses=sending.pulses if sent.period else None,
        period_s=float(sent.period) if sent.period else None,
        **_of_moving_targets(sent),
    )


def _of_moving_targets(sent: Transmission) -> dict[str, Any]:
    sending, told = sent.sending, dict[str, Any](echo_speed_m_s=sent.sending.speed)
    if sending.has_bank:
        told["speeds"] = sent.speeds(sent.bank_dopplers) or None
        told["doppler_shifts_hz"] = sent.shifts(sent.bank_dopplers)
    if sending.rate and isinstance(bank := sent.filter().stream, Bank):
        told |= {"filter_taps": bank.taps, "filter_peak_sample": bank.taps - 1 - bank.lead}
    if sending.rate and isinstance(echo := sent.pulse().stream, Echo):
        told["echo_start_s"] = float(-echo.lead / sending.rate)
    return told
