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
    """Work out the pulse of an array, and write its samples or its filter to files.

    All files are written, or none. For several arrays, call `waveforms`.

    Parameters
    ----------
    array
    chip_duration
        How long each tone lasts, in seconds or as text such as "1us".
    sample_rate
        The sample rate, in hertz or as text such as "64MHz". Writing a file needs it.
    output
        A file for the samples. Its extension picks the format: .sigmf-meta, .sigmf,
        .cf32, .ci16, .ci8, .npy, .mat or .wav. WAV holds the real signal at `carrier`,
        and the others hold complex baseband samples.
    spacing, shape, carrier, filter, pulses, period, max_doppler, max_speed, medium
    speed, sample_type, full_scale, any_pattern, db, reporter

    Returns
    -------
    Waveform
        The pulse's figures, its hop schedule, and the files that were written.

    Raises
    ------
    InputError, NotFoundError, DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> made = catalogue.waveform("W1exp:p=11,g=2", "1us", "64MHz", "pulse.cf32")
    >>> made.samples, made.bandwidth_hz, made.files
    (640, 10000000.0, ['pulse.cf32'])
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
    """Work out and write the `waveform` of each of several arrays.

    All files are written, or none.

    Parameters
    ----------
    arrays
        Several arrays, a Family, a matrix with an array in each row, or a file of
        arrays.
    chip_duration
        How long each tone lasts, in seconds or as text such as "1us".
    sample_rate
        The sample rate, in hertz or as text such as "64MHz". Writing a file needs it.
    output
        The name of the files, as for `waveform`. Here and in `filter`, {label} stands
        for each array's label, and {index} for its place from 1.
    shape, carrier, filter, pulses, period, max_doppler, max_speed, medium, speed
    sample_type, full_scale, select, layout, header, any_pattern, db, reporter

    Returns
    -------
    list of Waveform
        One result for each array, in the order given.

    Raises
    ------
    InputError, NotFoundError, DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> made = catalogue.waveforms([[1, 3, 2], [2, 1, 3]], "1ms", "8kHz", "{index}.npy")
    >>> [one.files for one in made]
    [['1.npy'], ['2.npy']]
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
    """Return an array's pulse, or its echo, as complex baseband samples.

    The phase is continuous. The tones are centred on zero, and tone 1 is the lowest.

    Parameters
    ----------
    array, chip_duration, sample_rate, spacing, shape, pulses, period, speed
    max_speed
        Make the echo as long as a row of the bank of filters for this speed, in m/s.
        All such echoes then peak at the same sample.
    medium, carrier, any_pattern, db

    Returns
    -------
    numpy.ndarray
        A complex64 vector. A pulse has amplitude 1 between any ramps.

    Raises
    ------
    InputError, NotFoundError, DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> catalogue.samples("W1exp:p=11,g=2", "1us", "64MHz").shape
    (640,)
    """
    f = resolve_costas(array, any_pattern, Database(db), LOGGED)
    moving = MotionArguments(None, max_speed, medium, carrier)
    shape = shapes.with_spacing(shape, spacing)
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
    """Return the taps of the receiver's filter, ready to convolve.

    This is the matched filter, unless the shape has a weighting. Its convolution with
    the pulse's `samples` peaks at 1, at the pulse's last sample.

    Parameters
    ----------
    array, chip_duration, sample_rate, shape, max_doppler, max_speed, medium, carrier
    any_pattern, db

    Returns
    -------
    numpy.ndarray
        A complex64 vector. With `max_speed` or `max_doppler` it is a bank of filters: a
        matrix with a row for each of the `doppler_shifts_hz` and `speeds` that
        `waveform` gives.

    Raises
    ------
    InputError, NotFoundError, DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> pulse = catalogue.samples("W1exp:p=11,g=2", "1us", "64MHz")
    >>> taps = catalogue.coefficients("W1exp:p=11,g=2", "1us", "64MHz")
    >>> round(float(abs(pulse @ taps[::-1])), 4)
    1.0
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
