"""Pictures of arrays."""

import os
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from catalogue.errors import InputError
from catalogue.files.writing.image_formats import check_matplotlib, check_picture, save_picture
from catalogue.maths.arrays.definitions import Ints, is_permutation
from catalogue.maths.signals.ambiguity import Progress, Surface, centre, whole_plane
from catalogue.maths.signals.echo_surfaces import Within
from catalogue.maths.signals.echoes import Echoes
from catalogue.maths.signals.main_lobe import slope_at_one_chip
from catalogue.maths.signals.shapes import PulseShape
from catalogue.maths.signals.spectrum import occupied_band, spectrogram, spectrum
from catalogue.parameters import named
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.database import Database, Location
from catalogue.tasks.answers.verdict import motion_words, shape_words
from catalogue.tasks.questions import shapes
from catalogue.tasks.questions.patterns import labelled
from catalogue.tasks.questions.pulses import (
    checked_response,
    figures_of,
    signal_of,
    warn_of_a_wide_main_lobe,
)
from catalogue.tasks.questions.shapes import TEXTBOOK, Shape
from catalogue.tasks.questions.targets import MotionArguments, Targets, targets_of
from catalogue.tasks.questions.values import ArrayName, Panel
from catalogue.units import Quantity

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_OF_ONE_PULSE = ("cuts", "spectrum", "spectrogram")
KINDS = ("dots", "correlation", "ambiguity", *_OF_ONE_PULSE)

_LARGEST_TIME_BANDWIDTH = 2_000_000
_MOST_SAMPLES = 300_000_000
# In a band narrower than this share of the carrier, no stretch shows near the origin.
_NARROW_BAND = 0.02
_MOST_TONES_NAMED = 10


class _DrawnPulse(NamedTuple):
    """The pulse that a picture shows. `name` is the end of the picture's title."""

    f: Ints
    shape: PulseShape
    chip: Fraction | None
    name: str

    @property
    def seconds(self) -> float | None:
        return float(self.chip) if self.chip else None

    @property
    def unshaped(self) -> PulseShape:
        return PulseShape(self.shape.spacing)


def plot(
    array: ArrayName,
    output: str | os.PathLike[str] | None = None,
    *,
    other: ArrayName | None = None,
    kind: str | None = None,
    ax: Panel | None = None,
    chip_duration: Quantity | None = None,
    spacing: Quantity | None = None,
    shape: Shape = TEXTBOOK,
    max_doppler: Quantity | None = None,
    max_speed: Quantity | None = None,
    medium: Quantity | None = None,
    carrier: Quantity | None = None,
    any_pattern: bool = False,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> "Figure":
    """Draw an array, its correlation or its pulse. This needs the `plot` extra.

    The options for moving targets apply only to kind="ambiguity". With a medium and a
    carrier, its axes are in metres and m/s.

    Parameters
    ----------
    array
    output
        A .png, .svg or .pdf file to save the picture to. With None it is not saved.
    other
        A second array, for a cross-correlation or a cross-ambiguity function.
    kind
        "dots", "correlation", "ambiguity", "cuts", "spectrum" or "spectrogram". None
        means "dots" for one array, and "correlation" for two.
    ax
        Your own Matplotlib Axes to draw on. The kinds "ambiguity" and "cuts" have
        several panels, and do not take one.
    chip_duration, spacing, shape, max_doppler, max_speed, medium, carrier, any_pattern
    db, reporter

    Returns
    -------
    matplotlib.figure.Figure
        The figure that was drawn on.

    Raises
    ------
    InputError, DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> figure = catalogue.plot("W1exp:p=11,g=2", "dots.svg")
    >>> figure.axes[0].get_xlabel()
    'Time slot'
    """
    kind = kind or ("dots" if other is None else "correlation")
    shape, chip = shapes.with_spacing(shape, spacing), shapes.chip_seconds(chip_duration)
    moving = MotionArguments(max_doppler, max_speed, medium, carrier)
    _check_kind(kind, other is not None, bool(chip) or shape != TEXTBOOK, moving)
    in_chips = shapes.in_chips(shape, chip, reporter)
    targets = targets_of(moving, in_chips, chip, reporter)
    _check_panel(kind, ax)
    if output is not None:
        check_picture(output)
    check_matplotlib()
    arrays = [array] if other is None else [array, other]
    found = labelled(arrays, any_pattern, Database(db), reporter)
    titled = [(label or _unlabelled(f), f) for label, f in found]
    figure = _draw(kind, titled, in_chips, targets, ax, reporter)
    if output is not None:
        save_picture(figure, output)
    return figure


def _draw(
    kind: str,
    titled: list[tuple[str, Ints]],
    shape: PulseShape,
    targets: Targets,
    ax: "Axes | None",
    reporter: Reporter,
) -> "Figure":
    """Draw the picture. `titled` holds a name and the tones for each of one or two arrays."""
    from catalogue.files.writing import charts

    names, (_, f), (_, g) = " and ".join(name for name, _ in titled), titled[0], titled[-1]
    is_cross = len(titled) > 1
    if kind == "dots":
        return charts.dots(titled, ax)
    if kind == "correlation":
        title = f"{'Cross-' if is_cross else 'Auto'}correlation of {names}"
        return charts.correlation(f, g, title, ax)
    words = shape_words(shapes.described(shape))
    pulse = _DrawnPulse(f, shape, targets.chip, f"{names}\nwith {words}" if words else names)
    if kind == "cuts":
        return _cuts(pulse, reporter)
    if kind == "spectrum":
        return _spectrum(pulse, ax)
    if kind == "spectrogram":
        return _spectrogram(pulse, ax, reporter)
    return _ambiguity(pulse, g if is_cross else None, targets, reporter)


def _check_panel(kind: str, ax: "Axes | None") -> None:
    if ax is not None and kind in ("ambiguity", "cuts"):
        raise InputError(
            f"{named('kind', kind)} has several panels, so it takes no {named('ax')}. To draw the "
            "surface yourself, call `catalogue.ambiguity`",
            parameter="ax",
        )


def _check_kind(kind: str, has_other: bool, has_pulse: bool, moving: MotionArguments) -> None:
    if kind not in KINDS:
        raise InputError(
            f"{kind!r} is an unknown kind of plot: choose from {', '.join(KINDS)}", parameter="kind"
        )
    if kind != "ambiguity" and moving.first_given:
        raise InputError(f"{named(moving.first_given)} belongs to {named('kind', 'ambiguity')}")
    if kind in ("dots", "correlation") and has_pulse:
        raise InputError(
            f"{named('chip_duration')}, {named('spacing')} and the pulse's shape belong to "
            f"{named('kind')} ambiguity, cuts, spectrum and spectrogram"
        )
    if kind in _OF_ONE_PULSE and has_other:
        raise InputError(f"{named('kind', kind)} draws one array: for two, use ambiguity")


def _unlabelled(f: Ints) -> str:
    if len(f) <= _MOST_TONES_NAMED:
        return ",".join(map(str, f.tolist()))
    return "a permutation" if is_permutation(f) else "a pattern"


def _check_size(shape: PulseShape, *arrays: Ints) -> None:
    for f in arrays:
        shapes.check_fit(shape, f)
    # Smoothing narrows the band, but the picture is still sampled at the unsmoothed rate.
    bandwidth = max(map(replace(shape, smoothing=None).bandwidth, arrays))
    product = max(map(len, arrays)) * bandwidth
    if product > _LARGEST_TIME_BANDWIDTH:
        raise InputError(
            f"a time-bandwidth product of {float(product):,.0f} is past this plot's limit of "
            f"{_LARGEST_TIME_BANDWIDTH:,} (order 1,414): use {named('kind')} correlation or dots"
        )


def _cuts(pulse: _DrawnPulse, reporter: Reporter) -> "Figure":
    from catalogue.files.writing.signal_charts import Measured, cuts

    def measured(shape: PulseShape) -> Measured:
        response = checked_response(pulse.f, shape, Targets(chip=pulse.chip))
        return Measured(response, figures_of(response, reporter))

    shaped = measured(pulse.shape)
    shapes.warn_of_grating(pulse.shape, int(pulse.f.max()), pulse.chip, reporter)
    warn_of_a_wide_main_lobe(slope_at_one_chip(shaped.response), reporter)
    plain = None if pulse.shape.is_plain else measured(pulse.unshaped)
    title = f"Cuts through the ambiguity function of {pulse.name}"
    return cuts(shaped, plain, title, pulse.seconds)


def _spectrum(pulse: _DrawnPulse, ax: "Axes | None") -> "Figure":
    from catalogue.files.writing import signal_charts

    _check_size(pulse.shape, pulse.f)
    curves = {"pulse": spectrum(pulse.f, pulse.shape)}
    if not pulse.shape.has_plain_chips:
        curves["plain"] = spectrum(pulse.f, pulse.unshaped)
    if pulse.shape.window:
        curves["filter"] = spectrum(pulse.f, pulse.shape, weighted=True)
    band = occupied_band(pulse.f, pulse.shape)
    return signal_charts.spectrum(curves, band, f"Spectrum of {pulse.name}", pulse.seconds, ax)


def _spectrogram(pulse: _DrawnPulse, ax: "Axes | None", reporter: Reporter) -> "Figure":
    from catalogue.files.writing import signal_charts

    _check_size(pulse.shape, pulse.f)
    if pulse.shape.window:
        reporter.note(
            f"{named('weighting')} applies only to the receiver, so it does not change this "
            "picture."
        )
    picture, title = spectrogram(pulse.f, pulse.shape), f"Spectrogram of {pulse.name}"
    return signal_charts.spectrogram(picture, pulse.f, pulse.shape, title, pulse.seconds, ax)


def _ambiguity(
    pulse: _DrawnPulse, other: Ints | None, targets: Targets, reporter: Reporter
) -> "Figure":
    from catalogue.files.writing import signal_charts

    arrays = pulse.f, pulse.f if other is None else other
    _check_size(pulse.shape, *arrays)
    for f in arrays:
        targets.check_band(pulse.shape, f)
    title = f"{'Ambiguity' if other is None else 'Cross-ambiguity'} function of {pulse.name}"
    if motion := targets.described(pulse.shape):
        title += f"\n{motion_words(motion)}"
    surfaces = _surfaces(*arrays, pulse.shape, targets, reporter)
    units = signal_charts.axis_units(pulse.seconds)
    if targets.medium:
        units = "m", "m/s" if targets.has_speeds else "Hz"
    scaled = {name: _in_units(surface, targets) for name, surface in surfaces.items()}
    return signal_charts.ambiguity(scaled, units, len(pulse.f), title)


def _surfaces(
    f: Ints, g: Ints, shape: PulseShape, targets: Targets, reporter: Reporter
) -> dict[str, Surface]:
    """Compute the ambiguity surfaces by their titles, with delays in chips."""
    motion = targets.for_a_surface(shape)
    signals = signal_of(f, Fraction(1), shape), signal_of(g, Fraction(1), shape)
    work: dict[str, Callable[[Progress], Surface]] = {}
    if motion.window:
        first, second = Echoes(f, shape, motion), Echoes(g, shape, motion)
        work["All delays"] = _checked(Within(first, second), targets).surface
    else:
        work["Whole plane"] = partial(whole_plane, *signals)
    work["Centre"] = partial(centre, *signals)
    if shape.span(max(f.max(), g.max())) / motion.carrier > _NARROW_BAND:
        work["Centre"] = _checked(Within(first, second, is_centre=True), targets).surface
    return {
        name: surface(partial(reporter.progress, f"Computing the surface ({name.lower()})"))
        for name, surface in work.items()
    }


def _checked(within: Within, targets: Targets) -> Within:
    if within.size > _MOST_SAMPLES:
        raise InputError(
            f"this picture takes {within.size:.2g} samples, past the limit of {_MOST_SAMPLES:,}: "
            f"use a smaller order or {targets.window_name}"
        )
    return within


def _in_units(surface: Surface, targets: Targets) -> Surface:
    """Convert a surface to the user's units. Speed and Doppler shift have opposite signs here."""
    (magnitude, delay, doppler), seconds = surface, float(targets.chip or 1)
    delay = targets.metres(delay) if targets.medium else delay * seconds
    if targets.has_speeds:
        return Surface(magnitude[::-1], delay, targets.speed(-doppler))
    return Surface(magnitude, delay, doppler / seconds)
