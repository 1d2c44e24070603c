"""Measuring the sidelobes of one pulse."""

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.labels import label_of
from catalogue.maths.signals.echoes import Echoes
from catalogue.maths.signals.main_lobe import HALF_POWER, slope_at_one_chip
from catalogue.maths.signals.regions import Lobe
from catalogue.maths.signals.shapes import PulseShape
from catalogue.maths.signals.sidelobes import decibels
from catalogue.maths.signals.spectrum import occupied_band
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.database import Database, Location
from catalogue.tasks.answers.sidelobes import Sidelobes
from catalogue.tasks.questions import shapes
from catalogue.tasks.questions.patterns import resolve_costas
from catalogue.tasks.questions.pulses import checked_response, figures_of, warn_of_a_wide_main_lobe
from catalogue.tasks.questions.shapes import TEXTBOOK, Shape
from catalogue.tasks.questions.targets import MotionArguments, Targets, targets_of
from catalogue.tasks.questions.values import ArrayName
from catalogue.units import Quantity


def sidelobes(
    array: ArrayName,
    *,
    max_doppler: Quantity = 0,
    max_speed: Quantity | None = None,
    medium: Quantity | None = None,
    carrier: Quantity | None = None,
    chip_duration: Quantity | None = None,
    spacing: Quantity | None = None,
    shape: Shape = TEXTBOOK,
    any_pattern: bool = False,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> Sidelobes:
    """Measure the sidelobes of an array's pulse, to within 0.05 dB.

    The figures are those of the continuous waveform. They are for a target at rest,
    unless `max_doppler` or `max_speed` is given. They are then the worst over all those
    targets.

    Parameters
    ----------
    array, max_doppler, max_speed, medium, carrier, chip_duration, spacing, shape
    any_pattern, db, reporter

    Returns
    -------
    Sidelobes
        The peak, far and integrated sidelobe, the main lobe's width and the bandwidth.

    Raises
    ------
    InputError, NotFoundError, DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> round(catalogue.sidelobes("W1exp:p=11,g=2", max_doppler=0.5).far_sidelobe_db, 1)
    -17.5
    """
    chip = shapes.chip_seconds(chip_duration)
    pulse = shapes.in_chips(shapes.with_spacing(shape, spacing), chip, reporter)
    f, apart = resolve_costas(array, any_pattern, Database(db), reporter), float(pulse.spacing)
    moving = MotionArguments(max_doppler, max_speed, medium, carrier)
    targets = targets_of(moving, pulse, chip, reporter)
    response = checked_response(f, pulse, targets)
    shapes.warn_of_grating(pulse, int(f.max()), chip, reporter)
    warn_of_a_wide_main_lobe(slope_at_one_chip(response), reporter)
    figures = figures_of(response, reporter)
    places = _place("peak", figures.peak, apart, targets) | _place(
        "far", figures.far, apart, targets
    )
    low, high = occupied_band(f, pulse)
    return Sidelobes(
        label_of(f),
        len(f),
        targets.max_doppler(pulse),
        decibels(figures.peak.magnitude),
        decibels(figures.far.magnitude),
        decibels(figures.energy_ratio, 10),
        **places,
        loss_db=abs(decibels(pulse.loss(f), 10) or 0.0),
        main_lobe_width=_rounded(figures.width),
        main_lobe_width_s=_rounded(figures.width * chip) if chip else None,
        occupied_bandwidth=_rounded((high - low) / apart),
        occupied_bandwidth_hz=_rounded((high - low) / chip) if chip else None,
        max_speed_m_s=targets.max_speed,
        range_resolution_m=_rounded(targets.metres(figures.width)) if targets.medium else None,
        speed_resolution_m_s=_speed_resolution(f, pulse, targets) if targets.has_speeds else None,
    )


def _place(name: str, lobe: Lobe, apart: float, targets: Targets) -> dict[str, float | None]:
    """Return the fields that locate a sidelobe, in each unit that is known."""
    chip = targets.chip
    place = {
        "delay": round(lobe.delay, 8),
        "doppler": round(lobe.doppler / apart, 8),
        "delay_s": lobe.delay * chip if chip else None,
        "doppler_hz": lobe.doppler / chip if chip else None,
        "range_m": targets.metres(lobe.delay) if targets.medium else None,
        "speed_m_s": targets.speed(lobe.doppler) if targets.has_speeds else None,
    }
    exists = decibels(lobe.magnitude) is not None
    return {f"{name}_{unit}": value if exists else None for unit, value in place.items()}


def _speed_resolution(f: Ints, pulse: PulseShape, targets: Targets) -> float:
    closing, receding = Echoes(f, pulse, targets.in_the_medium).tolerance(HALF_POWER)
    return _rounded(targets.speed(closing) - targets.speed(receding))


def _rounded(value: float) -> float:
    return float(f"{value:.4g}")
