"""What a radar sees beside its target."""

from dataclasses import dataclass
from functools import partial
from math import isfinite

from catalogue.errors import InputError
from catalogue.limits import MAX_SIDELOBE_POINTS
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.labels import place
from catalogue.maths.signals.sidelobes import Figures, Grid, Pulse, decibels, measure
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.database import Database, Location
from catalogue.tasks.results.array_names import ArrayName, require_costas, resolve
from catalogue.units import Quantity, parse_quantity

_SPACINGS = 0.01, 100


@dataclass(frozen=True)
class Sidelobes:
    """The figures in dB, within `max_doppler`; None where there is no sidelobe, as at order 1.

    Delays are in chips and Doppler shifts in tone spacings, and each has a mirror image through
    the origin. Given a chip duration, they are also in seconds and hertz.
    """

    label: str
    n: int
    max_doppler: float
    peak_sidelobe_db: float | None
    far_sidelobe_db: float | None
    integrated_sidelobe_db: float | None
    peak_delay: float | None
    peak_doppler: float | None
    far_delay: float | None
    far_doppler: float | None
    peak_delay_s: float | None
    peak_doppler_hz: float | None
    far_delay_s: float | None
    far_doppler_hz: float | None


def sidelobes(
    array: ArrayName,
    *,
    max_doppler: Quantity = 0,
    chip_duration: Quantity | None = None,
    spacing: Quantity | None = None,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> Sidelobes:
    """The peak, far and integrated sidelobe of the continuous waveform, within 0.05 dB.

    `max_doppler` is in tone spacings, or in hertz given `chip_duration`.
    """
    f = require_costas(resolve(array, Database(db), reporter))
    pulse, chip = pulse_of(f, chip_duration, spacing, reporter)
    window = _window(max_doppler, pulse, chip)
    figures = figures_of(pulse, window, chip, reporter)
    places: dict[str, float | None] = {}
    for name, lobe in (("peak", figures.peak), ("far", figures.far)):
        exists = decibels(lobe.magnitude) is not None
        places[f"{name}_delay"] = round(lobe.delay, 8) if exists else None
        places[f"{name}_doppler"] = round(lobe.doppler / pulse.spacing, 8) if exists else None
        places[f"{name}_delay_s"] = lobe.delay * chip if exists and chip else None
        places[f"{name}_doppler_hz"] = lobe.doppler / chip if exists and chip else None
    return Sidelobes(
        place(f).label,
        len(f),
        window / pulse.spacing,
        decibels(figures.peak.magnitude),
        decibels(figures.far.magnitude),
        decibels(figures.energy_ratio, 10),
        **places,
    )


def pulse_of(
    f: Ints, chip_duration: Quantity | None, spacing: Quantity | None, reporter: Reporter
) -> tuple[Pulse, float | None]:
    """The waveform that `waveform` would write, and any chip duration in seconds."""
    if chip_duration is None:
        if spacing is not None:
            raise InputError("--spacing needs --chip-duration")
        return Pulse(f), None
    chip = parse_quantity(chip_duration, "s", "--chip-duration")
    cycles = 1.0 if spacing is None else float(chip * parse_quantity(spacing, "Hz", "--spacing"))
    if not _SPACINGS[0] <= cycles <= _SPACINGS[1]:
        raise InputError(
            f"spacing times chip duration is {cycles:.3g}, and sidelobes are limited to "
            f"{_SPACINGS[0]} to {_SPACINGS[1]}: check their units"
        )
    if cycles > 1 + 1e-4 and len(f) > 1:
        reporter.warn(
            f"The tones are {cycles:.4g} / chip duration apart, which makes grating lobes at every "
            f"{1 / cycles:.3g} of a chip of delay. A spacing of 1 / chip duration has none."
        )
    return Pulse(f, cycles), float(chip)


def _window(max_doppler: Quantity, pulse: Pulse, chip: float | None) -> float:
    """In cycles per chip."""
    try:
        value = float(max_doppler)
    except ValueError:
        if chip is None:
            raise InputError(
                f"--max-doppler is in tone spacings, like 0.5, not {max_doppler!r}. "
                "For hertz, give --chip-duration"
            ) from None
        is_zero = not str(max_doppler).lower().strip("0. khz")
        value = 0 if is_zero else float(parse_quantity(max_doppler, "Hz", "--max-doppler"))
    if not (isfinite(value) and 0 <= value <= 1e15):
        raise InputError(f"--max-doppler must be from 0 to 1e15, not {max_doppler}")
    return value * (chip or pulse.spacing)


def figures_of(pulse: Pulse, window: float, chip: float | None, reporter: Reporter) -> Figures:
    """Measure a pulse, unless that is past the limit."""
    grid = Grid(pulse, window)
    if grid.size > MAX_SIDELOBE_POINTS:
        while window > 1e-9 and Grid(pulse, window).size > MAX_SIDELOBE_POINTS:
            window *= 0.9
        # With two digits, 0.95 keeps the figure that is printed within the limit.
        allowed = f"{0.95 * window / chip:.2g} Hz" if chip else f"{0.95 * window:.2g}"
        fits = Grid(pulse, 0).size <= MAX_SIDELOBE_POINTS
        advice = f"lower --max-doppler to {allowed if window > 1e-9 else 0}"
        raise InputError(
            f"this takes {grid.size:.2g} points of the ambiguity function, past the limit of "
            f"{MAX_SIDELOBE_POINTS:,}: {advice if fits else 'use a smaller --spacing'}"
        )
    return measure(grid, partial(reporter.progress, "Measuring sidelobes"))
