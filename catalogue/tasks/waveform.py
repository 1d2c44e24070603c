"""From an array to a signal that a transmitter can send."""

import os
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from catalogue.files.reading.options import ReadingOptions
from catalogue.files.writing.recordings import Recording
from catalogue.files.writing.sample_types import CI8, CI16
from catalogue.files.writing.signal_formats import files_of, write_signals
from catalogue.maths.arrays.definitions import Ints, max_hop
from catalogue.maths.signals.moving_streams import Echo
from catalogue.maths.signals.tones import Signal
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.database import Database, Location
from catalogue.tasks.answers.waveforms import Chip, Waveform
from catalogue.tasks.questions import shapes
from catalogue.tasks.questions.patterns import arrays_to_send, resolve_costas
from catalogue.tasks.questions.shapes import TEXTBOOK, Shape
from catalogue.tasks.questions.signal_files import SignalFiles, signal_files_of
from catalogue.tasks.questions.targets import MotionArguments
from catalogue.tasks.questions.transmissions import Sending, Transmission, check_samples, sending_of
from catalogue.tasks.questions.values import ArrayName, ArrayNames
from catalogue.units import Quantity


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
    sample_type: str | None = None,
    full_scale: int | None = None,
    any_pattern: bool = False,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> Waveform:
    """Work out a waveform and, given `output`, write it in the format of that extension.

    A WAV file holds the real signal at `carrier`. The others hold complex baseband samples. Given a
    `period`, each of the `pulses` is followed by silence until that is over. `filter` names a file
    for the receiver's `coefficients`. With `any_pattern` the array may be any sequence of tones.

    Given `max_speed` or `max_doppler`, as in `sidelobes`, the filter is a bank. Given `speed`, the
    output is the echo of a target that closes so fast. `sample_type` is cf32, ci16 or ci8, for an
    output whose extension leaves that open. Whole numbers reach 0.9 of `full_scale`, which is by
    default their largest. For several arrays, or a file of them, call `waveforms`.
    """
    moving = MotionArguments(max_doppler, max_speed, medium, carrier)
    shape = shapes.with_spacing(shape, spacing)
    sending = sending_of(chip_duration, sample_rate, shape, moving, reporter, speed, pulses, period)
    files = signal_files_of(output, filter, sample_type, full_scale, sending, reporter)
    f = resolve_costas(array, any_pattern, Database(db), reporter)
    return _written([f], sending, files, reporter)[0]


def waveforms(
    arrays: ArrayNames,
    chip_duration: Quantity,
    sample_rate: Quantity | None = None,
    output: str | os.PathLike[str] | None = None,
    *,
    shape: Shape = TEXTBOOK,
    carrier: Quantity | None = None,
    filter: str | os.PathLike[str] | None = None,
    pulses: int = 1,
    period: Quantity | None = None,
    max_doppler: Quantity | None = None,
    max_speed: Quantity | None = None,
    medium: Quantity | None = None,
    speed: Quantity | None = None,
    sample_type: str | None = None,
    full_scale: int | None = None,
    select: str | None = None,
    layout: str | None = None,
    header: bool | None = None,
    any_pattern: bool = False,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> list[Waveform]:
    """The `waveform` of each of some arrays, of a family, or of the arrays in a file.

    In the names of `output` and `filter`, {label} stands for each array's label and {index} for its
    place from 1. All files are written, or none. `select`, `layout` and `header` say how a file is
    read, as in `identify`.
    """
    moving = MotionArguments(max_doppler, max_speed, medium, carrier)
    sending = sending_of(chip_duration, sample_rate, shape, moving, reporter, speed, pulses, period)
    files = signal_files_of(output, filter, sample_type, full_scale, sending, reporter)
    reading = ReadingOptions(select, layout, header)
    found = arrays_to_send(arrays, reading, any_pattern, Database(db), reporter)
    return _written(found, sending, files, reporter)


def _written(
    arrays: list[Ints], sending: Sending, files: SignalFiles, reporter: Reporter
) -> list[Waveform]:
    """Check and compute every waveform first, and only then write the files."""
    all_sent = [Transmission(f, sending, files.is_real) for f in arrays]
    recordings = files.recordings(all_sent)
    records = [_record(sent, index, files) for index, sent in enumerate(all_sent, 1)]
    write_signals(recordings, reporter.progress)
    return records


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
    moving, shape = (
        MotionArguments(None, max_speed, medium, carrier),
        shapes.with_spacing(shape, spacing),
    )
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
    moving = MotionArguments(max_doppler, max_speed, medium, carrier)
    sending = sending_of(chip_duration, sample_rate, shape, moving, LOGGED)
    return _in_memory(Transmission(f, sending).filter())


def _in_memory(recording: Recording) -> NDArray[np.complex64]:
    check_samples(recording)
    return np.concatenate(list(recording.stream.blocks())).reshape(recording.shape)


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


def _record(sent: Transmission, index: int, files: SignalFiles) -> Waveform:
    signal, sending, centre = sent.signal, sent.sending, sent.sending.targets.carrier
    paths = [own.path(index, sent.label) for own in files if own]
    whole = None  # the pulse, if it is written as integers for a radio
    if files.output and files.output.sample_type.name in (CI16.name, CI8.name):
        whole = replace(sent.pulse(), sample_type=files.output.sample_type)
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
        files=[str(file) for path in paths for file in files_of(path)],
        schedule=_schedule(signal, centre),
        weighting=str(signal.shape.window) if signal.shape.window else None,
        smoothing=signal.shape.smoothing,
        ramp=signal.shape.ramp or None,
        chirp_hz=float(signal.chirp) or None,
        pulses=sending.pulses if sent.period else None,
        period_s=float(sent.period) if sent.period else None,
        sample_type=whole.sample_type.name if whole else None,
        sample_scale=whole.scale if whole else None,
        **_of_moving_targets(sent),
    )


def _of_moving_targets(sent: Transmission) -> dict[str, Any]:
    sending = sent.sending
    told: dict[str, Any] = {"echo_speed_m_s": sending.speed}
    if sending.has_bank:
        told["speeds"] = sent.speeds(sent.bank_dopplers) or None
        told["doppler_shifts_hz"] = sent.shifts(sent.bank_dopplers)
    if sending.has_bank and sending.rate:
        bank = sent.bank()
        told |= {"filter_taps": bank.taps, "filter_peak_sample": bank.taps - 1 - bank.lead}
    if sending.rate and isinstance(echo := sent.pulse().stream, Echo):
        told["echo_start_s"] = float(-echo.lead / sending.rate)
    return told
