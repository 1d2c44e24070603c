"""The ambiguity function as a NumPy array."""

from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from catalogue.documenting.docstrings import documented
from catalogue.errors import InputError
from catalogue.limits import MAX_CORRELATED_SAMPLES
from catalogue.maths.signals.echo_surfaces import Grid
from catalogue.maths.signals.echoes import Echoes
from catalogue.maths.signals.motion import Motion
from catalogue.maths.signals.shapes import PulseShape
from catalogue.parameters import named
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.database import Database, Location
from catalogue.tasks.answers.results import Result
from catalogue.tasks.questions import shapes
from catalogue.tasks.questions.patterns import labelled
from catalogue.tasks.questions.shapes import TEXTBOOK, Shape
from catalogue.tasks.questions.targets import MotionArguments, Targets, targets_of
from catalogue.tasks.questions.values import ArrayName
from catalogue.units import Quantity, parse_number, parse_quantity

_LEAST_DELAY = 1e-4


@documented
@dataclass(frozen=True, eq=False, repr=False)
class Ambiguity(Result):
    """The ambiguity function on a grid, as `ambiguity` returns it.

    `np.asarray` gives the magnitudes. The signs of the axes are as in `Sidelobes`.

    Attributes
    ----------
    magnitude
        |χ|, with a row for each Doppler shift and a column for each delay. A perfect
        match gives 1.
    delays
        The delay of each column, in chips.
    dopplers
        The Doppler shift of each row, in tone spacings.
    delays_s, dopplers_hz
        The same axes in seconds and hertz, if a chip duration was given.
    ranges_m
        The range of each column in metres, if a medium was given.
    speeds_m_s
        The closing speed of each row in m/s, if a medium and a carrier were given.

    Examples
    --------
    >>> import catalogue
    >>> catalogue.ambiguity("W1exp:p=11,g=2", max_delay=1, max_doppler=0.5)
    Ambiguity(magnitude=<41 x 89 array>, delays=<89 array>, dopplers=<41 array>)
    """

    magnitude: NDArray[np.float32]
    delays: NDArray[np.float64]
    dopplers: NDArray[np.float64]
    delays_s: NDArray[np.float64] | None
    dopplers_hz: NDArray[np.float64] | None
    ranges_m: NDArray[np.float64] | None
    speeds_m_s: NDArray[np.float64] | None

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.magnitude, dtype, copy=copy)


def ambiguity(
    array: ArrayName,
    *,
    other: ArrayName | None = None,
    max_delay: Quantity | None = None,
    max_doppler: Quantity | None = None,
    max_speed: Quantity | None = None,
    medium: Quantity | None = None,
    carrier: Quantity | None = None,
    chip_duration: Quantity | None = None,
    shape: Shape = TEXTBOOK,
    any_pattern: bool = False,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> Ambiguity:
    """Compute the ambiguity function of an array's pulse on a grid.

    The ambiguity function is the output of the receiver's filter for an echo with any
    delay and Doppler shift. The grid covers the whole plane unless you narrow it. It
    has at most 8,193 delays and 513 shifts, so a narrower grid is finer. A peak between
    its points may be missed; `sidelobes` finds the peaks.

    Parameters
    ----------
    array
    other
        A second array. The result is then that array's echo in the first one's filter.
    max_delay
        The largest delay either way: in chips, or a time if `chip_duration` is given.
    max_doppler, max_speed, medium, carrier, chip_duration, shape, any_pattern, db
    reporter

    Returns
    -------
    Ambiguity
        The magnitudes, with their axes.

    Raises
    ------
    InputError, DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> surface = catalogue.ambiguity([1, 2, 4, 3], max_delay=2, max_doppler=1)
    >>> row, column = surface.dopplers == 1, surface.delays == 1
    >>> round(surface.magnitude[row, column].item(), 3)
    0.25
    """
    chip = shapes.chip_seconds(chip_duration)
    shapes.check_measurable(pulse := shapes.in_chips(shape, chip, reporter))
    moving = MotionArguments(max_doppler, max_speed, medium, carrier)
    targets = targets_of(moving, pulse, chip, reporter)
    given = [array] if other is None else [array, other]
    arrays = [f for _, f in labelled(given, any_pattern, Database(db), reporter)]
    for f in arrays:
        shapes.check_fit(pulse, f)
        targets.check_band(pulse, f)
    motion = targets.motion
    if max_doppler is None and max_speed is None:
        whole_plane = Motion(float(int(max(map(np.max, arrays))) * pulse.spacing + pulse.chirp))
        motion = targets.for_a_surface(pulse) if targets.has_speeds else whole_plane
    first, second = (Echoes(f, pulse, motion) for f in (arrays[0], arrays[-1]))
    grid = Grid(first, second, None if max_delay is None else _in_chips(max_delay, chip))
    return _measured(grid, pulse, targets, reporter)


def _measured(grid: Grid, pulse: PulseShape, targets: Targets, reporter: Reporter) -> Ambiguity:
    """Compute the grid's values and axes. Refuse a grid that is past the limit."""
    if grid.samples > MAX_CORRELATED_SAMPLES:
        raise InputError(
            f"each Doppler shift takes {grid.samples:,} samples, past the limit of "
            f"{MAX_CORRELATED_SAMPLES:,}: use a smaller order, {targets.window_name} or "
            f"{named('spacing')}"
        )
    dopplers, delays, chip = grid.dopplers, grid.delays, targets.chip
    return Ambiguity(
        grid.magnitude(partial(reporter.progress, "Computing the surface")),
        delays,
        dopplers / float(pulse.spacing),
        delays * float(chip) if chip else None,
        dopplers / float(chip) if chip else None,
        delays * targets.metres(1) if targets.medium else None,
        np.array(list(map(targets.speed, dopplers))) if targets.has_speeds else None,
    )


def _in_chips(max_delay: Quantity, chip: Fraction | None) -> float:
    chips = (
        parse_quantity(max_delay, "s", named("max_delay")) / chip
        if chip
        else parse_number(max_delay)
    )
    if chips is None or chips < _LEAST_DELAY:
        raise InputError(
            f"{named('max_delay')} must be a number of chips from {_LEAST_DELAY:g} on, or a "
            f"time if {named('chip_duration')} is given, not {str(max_delay)[:60]!r}"
        )
    return float(chips)
