"""The pulse of one pattern, unless it does not fit or measuring it is past a limit."""

from fractions import Fraction
from functools import partial

from catalogue.errors import InputError
from catalogue.limits import MAX_CORRELATED_SAMPLES, MAX_SIDELOBE_POINTS
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.signals.responses import Response
from catalogue.maths.signals.sampled import points_per_chip
from catalogue.maths.signals.shapes import PulseShape
from catalogue.maths.signals.sidelobes import Figures, measure, response_of
from catalogue.maths.signals.tones import Signal
from catalogue.parameters import named
from catalogue.reporting import Reporter
from catalogue.tasks.questions import shapes


def signal_of(f: Ints, chip: Fraction, shape: PulseShape) -> Signal:
    """The signal of a pattern, if it can have this shape."""
    shapes.check_fit(shape, f)
    return Signal(f.tolist(), chip, shape)


def check_pulse(f: Ints, shape: PulseShape) -> None:
    """Refuse a shape that does not fit, or has no closed form and is too long to correlate."""
    shapes.check_fit(shape, f)
    samples = (n := len(f)) * points_per_chip(n, int(f.max()), shape)
    if not shape.has_plain_chips and samples > MAX_CORRELATED_SAMPLES:
        raise InputError(
            f"at order {n} this pulse takes {samples:,} samples to measure, past the limit of "
            f"{MAX_CORRELATED_SAMPLES:,}: use a smaller order, {named('spacing')} or "
            f"{named('chirp')}, or leave out {named('smoothing')}, {named('ramp')} and "
            f"{named('chirp')}"
        )


def checked_response(f: Ints, shape: PulseShape, window: float, chip: Fraction | None) -> Response:
    """The response of a pulse, unless measuring it is past a limit."""
    shapes.check_measurable(shape)
    check_pulse(f, shape)

    def size(within: float) -> int:
        return sum(side.size for side in response_of(f, shape, within).sides())

    if (points := size(window)) > MAX_SIDELOBE_POINTS:
        while window > 1e-9 and size(window) > MAX_SIDELOBE_POINTS:
            window *= 0.9
        # With two digits, 0.95 keeps the figure that is printed within the limit.
        allowed = 0.95 * window / float(chip or shape.spacing) if window > 1e-9 else 0
        advice = f"lower {named('max_doppler')} to {allowed:.2g}{' Hz' if chip and allowed else ''}"
        if size(0) > MAX_SIDELOBE_POINTS:
            advice = f"use a smaller {named('spacing')}"
        raise InputError(
            f"this takes {points:.2g} points of the ambiguity function, past the limit of "
            f"{MAX_SIDELOBE_POINTS:,}: {advice}"
        )
    return response_of(f, shape, window)


def figures_of(response: Response, reporter: Reporter) -> Figures:
    """Measure a response, with progress."""
    return measure(response, partial(reporter.progress, "Measuring sidelobes"))
