"""Checking that a pulse can have its shape, and that measuring it is within the limits."""

from fractions import Fraction
from functools import partial

from catalogue.errors import InputError
from catalogue.limits import MAX_CORRELATED_SAMPLES, MAX_SIDELOBE_POINTS, MAX_STRETCHED_SAMPLES
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.signals.responses import Response
from catalogue.maths.signals.sampled import points_per_chip
from catalogue.maths.signals.shapes import PulseShape
from catalogue.maths.signals.sidelobes import Figures, decibels, measure, response_of
from catalogue.maths.signals.tones import Signal
from catalogue.parameters import named
from catalogue.reporting import Reporter
from catalogue.tasks.questions import shapes
from catalogue.tasks.questions.targets import Targets


def signal_of(f: Ints, chip: Fraction, shape: PulseShape) -> Signal:
    """Return the signal of a pattern. Refuse a shape that the pattern cannot have."""
    shapes.check_fit(shape, f)
    return Signal(f.tolist(), chip, shape)


def check_pulse(f: Ints, shape: PulseShape, targets: Targets) -> None:
    """Refuse a pulse whose shape or carrier does not fit, or that needs too many samples."""
    shapes.check_fit(shape, f)
    targets.check_band(shape, f)
    stretches = response_of(f, shape, targets.motion).motion.stretches
    samples = (n := len(f)) * points_per_chip(n, int(f.max()), shape)
    most = MAX_STRETCHED_SAMPLES if stretches else MAX_CORRELATED_SAMPLES
    if (stretches or not shape.has_plain_chips) and samples > most:
        other = f"leave out {named('smoothing')}, {named('ramp')} and {named('chirp')}"
        if stretches:
            other = f"give {named('max_doppler')} in place of {named('max_speed')}"
        raise InputError(
            f"at order {n} this pulse takes {samples:,} samples to measure, past the limit of "
            f"{most:,}: use a smaller order, {named('spacing')} or "
            f"{named('chirp')}, or {other}"
        )


def checked_response(f: Ints, shape: PulseShape, targets: Targets) -> Response:
    """Return the filter's response to a pulse. Refuse it if measuring it is past a limit."""
    shapes.check_measurable(shape)
    check_pulse(f, shape, targets)

    def size(window: float) -> int:
        response = response_of(f, shape, targets.motion._replace(window=window))
        return sum(side.size for side in response.sides())

    if (points := size(window := targets.motion.window)) > MAX_SIDELOBE_POINTS:
        while window > 1e-9 and size(window) > MAX_SIDELOBE_POINTS:
            window *= 0.9
        # The advice is rounded to two digits. The factor 0.95 keeps it within the limit.
        advice = _lower_to(0.95 * window if window > 1e-9 else 0, shape, targets)
        if size(0) > MAX_SIDELOBE_POINTS:
            advice = f"use a smaller {named('spacing')}"
        raise InputError(
            f"this takes {points:.2g} points of the ambiguity function, past the limit of "
            f"{MAX_SIDELOBE_POINTS:,}: {advice}"
        )
    return response_of(f, shape, targets.motion)


def _lower_to(window: float, shape: PulseShape, targets: Targets) -> str:
    if targets.max_speed is not None:
        return f"lower {named('max_speed')} to {abs(targets.speed(window)):.2g} m/s"
    allowed, unit = window / float(targets.chip or shape.spacing), " Hz" if targets.chip else ""
    return f"lower {named('max_doppler')} to {float(f'{allowed:.2g}'):g}{unit if allowed else ''}"


def warn_of_a_wide_main_lobe(slope: float, reporter: Reporter, whose: str = "The") -> None:
    """Warn if the main lobe is wider than a chip.

    `slope` is its height one chip away, or else 0.
    """
    if slope:
        reporter.warn(
            f"{whose} main lobe is wider than a chip. One chip from the target it still stands at "
            f"{decibels(slope):.1f} dB, and that slope is counted as a sidelobe. A wider band "
            f"narrows it: raise {named('spacing')} or the order, or shape the pulse less."
        )


def figures_of(response: Response, reporter: Reporter) -> Figures:
    """Measure a response, and report the progress."""
    return measure(response, partial(reporter.progress, "Measuring sidelobes"))
