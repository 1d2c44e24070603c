"""Checking the arguments that say how a pulse is sent and received."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import ceil

import numpy as np

from catalogue.errors import InputError
from catalogue.files.writing.recordings import Recording
from catalogue.limits import MAX_BANK_ROWS, MAX_PULSES, MAX_SAMPLES, MAX_TRAIN_CHIPS, check_range
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.labels import label_of
from catalogue.maths.signals.echoes import Echoes
from catalogue.maths.signals.motion import AT_REST, Motion
from catalogue.maths.signals.moving_streams import Bank, Echo
from catalogue.maths.signals.shapes import Floats, PulseShape
from catalogue.maths.signals.streams import ReceiveFilter, Train
from catalogue.maths.signals.tones import Signal
from catalogue.parameters import named
from catalogue.reporting import Reporter
from catalogue.tasks.questions import shapes
from catalogue.tasks.questions.pulses import signal_of
from catalogue.tasks.questions.shapes import Shape
from catalogue.tasks.questions.targets import MotionArguments, Targets, speed_of, targets_of
from catalogue.units import Quantity, at_least, format_quantity, parse_quantity
from catalogue.wording import byte_size

_ROUNDING = 1e-12  # a period that was worked out in floats may fall short by this much


@dataclass(frozen=True)
class Sending:
    """All the checked arguments of a waveform except the array.

    If `speed` is given, the samples are the echo of that target. If `has_bank` is true, the filter
    is a bank.
    """

    chip: Fraction
    shape: PulseShape
    targets: Targets
    rate: Fraction | None
    pulses: int
    period: Fraction | None
    speed: float | None
    has_bank: bool


def sending_of(
    chip_duration: Quantity,
    sample_rate: Quantity | None,
    shape: Shape,
    moving: MotionArguments,
    reporter: Reporter,
    speed: Quantity | None = None,
    pulses: int = 1,
    period: Quantity | None = None,
) -> Sending:
    """Build the Sending, and refuse arguments that do not go together."""
    chip = parse_quantity(chip_duration, "s", named("chip_duration"))
    pulse = shapes.in_chips(shape, chip, reporter)
    targets = targets_of(moving, pulse, chip, reporter)
    check_range(named("pulses"), pulses, 1)
    if period is None and pulses > 1:
        raise InputError(
            f"{named('pulses')} needs {named('period')}, the time from one pulse's start to "
            "the next"
        )
    if speed is not None and targets.motion.window and targets.max_speed is None:
        raise InputError(
            f"{named('speed')} goes with {named('max_speed')}, not {named('max_doppler')}"
        )
    return Sending(
        chip,
        pulse,
        targets,
        None if sample_rate is None else parse_quantity(sample_rate, "Hz", named("sample_rate")),
        pulses,
        None if period is None else parse_quantity(period, "s", named("period")),
        None if speed is None else speed_of("speed", speed, targets),
        moving.max_speed is not None or moving.max_doppler is not None,
    )


class Transmission:
    """One array with the way it is sent. The constructor refuses an array that cannot be sent so.

    `is_real` says that a file will hold the real signal on the carrier.
    """

    def __init__(self, f: Ints, sending: Sending, is_real: bool = False) -> None:
        self.f, self.sending, self.label = f, sending, label_of(f)
        self.signal = signal_of(f, sending.chip, sending.shape)
        self.period = _checked_period(self.signal, sending)
        sending.targets.check_band(sending.shape, f)
        if sending.speed is None:
            self._check_rate(AT_REST, is_real)
        else:
            fastest = abs(sending.targets.doppler(sending.speed))
            self._check_rate(sending.targets.in_the_medium._replace(window=fastest), is_real)

    @cached_property
    def bank_dopplers(self) -> Floats:
        """The Doppler shift of each row of the bank, as a `Motion` counts it."""
        sending, targets = self.sending, self.sending.targets
        echoes = Echoes(self.f, sending.shape, targets.motion)
        steps = echoes.bank_steps(float(self.signal.duration * (sending.rate or np.inf)))
        if (rows := 2 * steps + 1) > MAX_BANK_ROWS:
            raise InputError(
                f"this bank takes {rows:,} filters, past the limit of {MAX_BANK_ROWS:,}: lower "
                f"{targets.window_name}, or shorten the pulse"
            )
        return echoes.bank_dopplers(steps)

    def shifts(self, dopplers: Floats) -> list[float]:
        """Return how far the centre of each echo lies above that of the pulse, in hertz."""
        shifts = self.sending.targets.motion.shift(dopplers) / float(self.sending.chip)
        return list((shifts + 0).tolist())

    def speeds(self, dopplers: Floats) -> list[float]:
        """Return the speed of each target in m/s. The list is empty if too little is known."""
        targets = self.sending.targets
        return list(map(targets.speed, dopplers.tolist())) if targets.has_speeds else []

    def pulse(self) -> Recording:
        """The pulses or their echo. There must be a sample rate."""
        sending, targets = self.sending, self.sending.targets
        assert sending.rate
        train = Train(self.signal, sending.rate, sending.pulses, self.period)
        if sending.speed is None:
            return Recording(train, self.label, targets.carrier)
        motion, doppler = targets.in_the_medium, targets.doppler(sending.speed)
        shift = float(motion.shift(doppler) / sending.chip)
        echo = Echo(train, motion, doppler)
        return Recording(
            echo, self.label, targets.carrier, [shift], [sending.speed], targets.medium
        )

    def bank(self) -> Bank:
        """The bank of filters for the range of speeds. There must be a sample rate."""
        assert self.sending.rate
        train = Train(self.signal, self.sending.rate)
        return Bank(train, self.sending.targets.motion, self.bank_dopplers)

    def filter(self) -> Recording:
        """The receiver's filter or its bank. There must be a sample rate."""
        sending, targets = self.sending, self.sending.targets
        assert sending.rate
        if not sending.has_bank:
            return Recording(ReceiveFilter(self.signal, sending.rate), self.label, targets.carrier)
        self._check_rate(targets.motion, is_real=False)
        shifts, speeds = self.shifts(self.bank_dopplers), self.speeds(self.bank_dopplers)
        return Recording(self.bank(), self.label, targets.carrier, shifts, speeds, targets.medium)

    def _check_rate(self, motion: Motion, is_real: bool) -> None:
        """Refuse a sample rate that would alias. The fastest closing target has the widest echo."""
        if (rate := self.sending.rate) is None:
            return
        targets, chip, band = self.sending.targets, self.sending.chip, self.signal.bandwidth
        band += 2 * Fraction(motion.furthest_shift(float(band * chip))) / chip
        needed = ceil(2 * (targets.carrier or 0) + band) if is_real else band
        if rate < needed:
            also = " with its echoes" if motion.window else ""
            raise InputError(
                f"a sample rate of {format_quantity(rate, 'Hz')} would alias this signal, which is "
                f"{format_quantity(band, 'Hz')} wide{also}: use {at_least(needed, 'Hz')}"
            )
        if is_real and (rate.denominator != 1 or rate >= 2**31):
            raise InputError("a WAV file's sample rate is a whole number of hertz, below 2.1 GHz")


def _checked_period(signal: Signal, sending: Sending) -> Fraction | None:
    most = min(MAX_PULSES, MAX_TRAIN_CHIPS // len(signal.permutation))
    check_range(named("pulses"), sending.pulses, 1, most)
    if sending.period is None:
        return None
    if sending.period < signal.duration * (1 - _ROUNDING):
        raise InputError(
            f"pulses {format_quantity(sending.period, 's')} apart would overlap: "
            f"{named('period')} needs {at_least(signal.duration, 's')}"
        )
    return max(sending.period, signal.duration)


def check_samples(recording: Recording) -> None:
    """Refuse more samples than the limit, or a filter whose few samples would all be 0."""
    stream = recording.stream
    if (count := stream.samples) > MAX_SAMPLES:
        more = "the window of the bank" if isinstance(stream, Bank) else f"any {named('pulses')}"
        raise InputError(
            f"{count:,} samples ({byte_size(recording.size)}) are past the limit of "
            f"{MAX_SAMPLES:,}: lower {named('sample_rate')}, {named('chip_duration')} or {more}, "
            "and check the units"
        )
    is_filter = isinstance(stream, ReceiveFilter | Bank)
    if is_filter and ReceiveFilter(stream.signal, stream.rate).gain < 1e-9:
        raise InputError(f"the filter's few samples would all be 0: raise {named('sample_rate')}")
