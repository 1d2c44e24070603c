"""The pulse of one pattern, unless it does not fit or measuring it is past a limit."""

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
    """The signal of a pattern, if it can have this shape."""
    shapes.check_fit(shape, f)
    return Signal(f.tolist(), chip, shape)


def check_pulse(f: Ints, shape: PulseShape, targets: Targets) -> None:
    """Refuse a pulse that does not fit, or has no closed form and is too long to correlate."""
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
    """The response of a pulse, unless measuring it is past a limit."""
    shapes.check_measurable(shape)
    check_pulse(f, shape, targets)

    def size(window: float) -> int:
        response = response_of(f, shape, targets.motion._replace(window=window))
        return sum(side.size for side in response.sides())

    if (points := size(window := targets.motion.window)) > MAX_SIDELOBE_POINTS:
        while window > 1e-9 and size(window) > MAX_SIDELOBE_POINTS:
            window *= 0.9
        # With two digits, 0.95 keeps the figure that is printed within the limit.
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
    return f"lower {named('max_doppler')} to {allowed:.2g}{unit if allowed else ''}"


def warn_of_a_wide_main_lobe(slope: float, reporter: Reporter, whose: str = "The") -> None:
    """`slope` is the main lobe's height at one chip of delay, or 0 if it has ended by then."""
    if slope:
        reporter.warn(
            f"{whose} main lobe is wider than a chip. One chip from the target it still stands at "
            f"{decibels(slope):.1f} dB, and that slope is counted as a sidelobe. A wider band "
            f"narrows it: raise {named('spacing')} or the order, or shape the pulse less."
        )


def figures_of(response: Response, reporter: Reporter) -> Figures:
    """Measure a response, with progress."""
    return measure(response, partial(reporter.progress, "Measuring sidelobes"))
