"""Where the main lobe ends, and how wide it is."""

from collections.abc import Callable
from math import sqrt

import numpy as np

from catalogue.maths.signals.responses import Response
from catalogue.maths.signals.shapes import Floats

Cut = Callable[[Floats], Floats]

_STEPS_IN_A_CELL = 16
_STEPS_IN_ALL_CELLS = 1024  # a few weighted chips can leave a very shallow minimum
_STEPS_AT_ONCE = 32
_FLAT = 1e-3  # on a flat top, rounding makes minima
HALF_POWER = sqrt(0.5)


def delay_edge(side: Response) -> float:
    """Return the delay at which the main lobe ends.

    That is one resolution cell for the plain pulse of a permutation, and the first minimum for any
    other pulse. It is at most one chip, where the far sidelobes start.
    """
    if side.is_textbook:
        return min(1, 1 / (side.n * float(side.shape.spacing)))
    return _first_minimum_in_delay(side)


def doppler_edge(side: Response) -> float:
    """Return the Doppler shift at which the main lobe ends, at zero delay."""
    if side.is_textbook:
        return 1 / side.n
    return _first_minimum(side.doppler_cut, 1 / side.n / _steps(side), 4)


def half_width(side: Response) -> float:
    """Return the delay at which the power has fallen to half."""
    cell = 1 / side.shape.span(side.highest)
    return _first(lambda delays: side.cut(delays) < HALF_POWER, cell, side.n)


def slope_at_one_chip(response: Response) -> float:
    """Return |χ| at one chip of delay if the main lobe reaches that far, and otherwise 0."""
    slope = 0.0
    for side in response.sides():
        # For the textbook pulse `delay_edge` only assumes the edge, so check the minimum too.
        if delay_edge(side) >= 1 and _first_minimum_in_delay(side) >= 1:
            slope = max(slope, float(side.cut(np.ones(1))[0]))
    return slope if slope > _FLAT else 0


def _steps(side: Response) -> float:
    return max(_STEPS_IN_A_CELL, _STEPS_IN_ALL_CELLS / side.n)


def _first_minimum_in_delay(side: Response) -> float:
    return _first_minimum(side.cut, 1 / side.shape.span(side.highest) / _steps(side), 1)


def _first_minimum(cut: Cut, step: float, end: float) -> float:
    for start in np.arange(0, end, _STEPS_AT_ONCE * step):
        at = np.minimum(start + step * np.arange(_STEPS_AT_ONCE + 2), end)
        values = cut(at)
        is_lowest = (values[1:-1] <= values[:-2]) & (values[1:-1] < values[2:])
        is_lowest &= np.abs(values[1:-1] - 1) > _FLAT
        if is_lowest.any():
            lowest = at[1 + is_lowest.argmax()]
            for zoom in (1, 1 / 8, 1 / 64):
                around = np.minimum(lowest + zoom * step * np.linspace(-1, 1, 17), end)
                lowest = around[cut(around).argmin()]
            return float(lowest)
    return end


def _first(holds: Cut, cell: float, end: float) -> float:
    """Return the least place at which `holds` is true. It is false at 0, and true at `end`."""
    start, step = 0.0, cell / _STEPS_IN_A_CELL
    while step > 1e-6 * cell:
        at = np.minimum(start + step * np.arange(1, _STEPS_AT_ONCE + 1), end)
        if (found := holds(at)).any():
            start, step = at[found.argmax()] - step, step / _STEPS_AT_ONCE
        else:  # a pattern of few tones can have a main lobe of many chips
            start, step = at[-1], max(step, at[-1] / _STEPS_AT_ONCE**2)
    return float(start + step * _STEPS_AT_ONCE / 2)
