"""The highest point of a response within a rectangle of delays and Doppler shifts.

A region is offered the response's grid, and then closes in on each grid point that could hide the
highest value.
"""

from typing import NamedTuple

import numpy as np

from catalogue.maths.signals import main_lobe
from catalogue.maths.signals.responses import Glimpse, Response
from catalogue.maths.signals.shapes import Floats

# With four points to a resolution cell in both directions, a peak stands at most 1.4 dB above the
# nearest point (Bernstein's inequality), and with eight 0.35 dB.
_MARGIN = 0.85
_MARGIN_AT_HALF_STEPS = 0.95
# A glimpse is followed up if it is within this share of the value to beat.
_SHORTFALL = 0.1


class Lobe(NamedTuple):
    """A value of the ambiguity function, and where it is."""

    magnitude: float
    delay: float
    doppler: float


class Region:
    """A rectangle of delays and Doppler shifts, and the grid points in it that may be highest."""

    def __init__(
        self, side: Response, delays: tuple[float, float], dopplers: tuple[float, float]
    ) -> None:
        self._side, self._delays, self._dopplers = side, delays, dopplers
        self.top, self._candidates = 0.0, list[Lobe]()

    def _holds(self, delays: Floats, dopplers: Floats) -> Floats:
        (earliest, latest), (lowest, highest) = self._delays, self._dopplers
        inside = (delays >= earliest) & (delays <= latest)
        allowed = (dopplers >= lowest - 1e-12) & (dopplers <= highest + 1e-12)
        return inside & allowed[:, None]

    def offer(self, values: Floats, delays: Floats, dopplers: Floats) -> None:
        """Note the summits in a part of the grid. `values` is indexed [doppler, delay]."""
        if delays[0] > self._delays[1] or values.max() <= _MARGIN * self.top:
            return
        around = np.zeros((len(dopplers) + 2, len(delays) + 2), values.dtype)
        values = np.multiply(values, self._holds(delays, dopplers), out=around[1:-1, 1:-1])
        self.top = max(self.top, float(values.max()))
        is_summit = (values >= around[1:-1, :-2]) & (values >= around[1:-1, 2:])
        is_summit &= (values >= around[:-2, 1:-1]) & (values >= around[2:, 1:-1])
        for row, point in np.argwhere(is_summit & (values > _MARGIN * self.top)):
            self._candidates.append(Lobe(values[row, point], delays[point], dopplers[row]))

    def highest(self, rival: float, limit: float) -> Lobe:
        """Return the region's highest point.

        The search stops early at any point above `limit`. It may also return a lower point if the
        region cannot beat `rival`, a value found elsewhere.
        """
        best = Lobe(0, min(self._delays), 0)
        for candidate in sorted(self._candidates, reverse=True):
            to_beat = max(rival, best.magnitude)
            if candidate.magnitude <= _MARGIN * to_beat or to_beat > limit:
                break
            nearby = self._highest_around(candidate, np.array([-0.5, 0, 0.5]))
            if nearby.magnitude > _MARGIN_AT_HALF_STEPS * to_beat:
                summit = self._climb(candidate, to_beat)
                best = max(best, summit, key=lambda lobe: round(lobe.magnitude, 9))
        return mirrored(best) if self._side.sign < 0 else best

    def follow(self, glimpse: Glimpse, to_beat: float) -> float:
        """Climb from the top of the glimpse, and return a value that the region really has.

        The climb ends once it is above `to_beat`, or seems unable to get there. The result is 0 if
        the glimpse is too low to start from.
        """
        _, values, delays, dopplers = glimpse
        if values.max(initial=0) <= (1 - _SHORTFALL) * to_beat:
            return 0
        values = values * self._holds(delays, dopplers)
        row, point = np.unravel_index(values.argmax(), values.shape)
        lobe, found = Lobe(values[row, point], delays[point], dopplers[row]), 0.0
        for zoom in 0.5 ** np.arange(5):
            if found > to_beat or lobe.magnitude <= (1 - _SHORTFALL * zoom**2) * to_beat:
                break
            lobe = self._highest_around(lobe, np.array([-zoom, 0, zoom]))
            found = lobe.magnitude
        return found

    def _climb(self, lobe: Lobe, to_beat: float) -> Lobe:
        """Climb to the summit, but give up once it cannot reach `to_beat`.

        What a grid can miss falls with the square of its step. The test allows twice that much.
        """
        for zoom in 0.5 ** np.arange(7):
            lobe = self._highest_around(lobe, np.linspace(-1, 1, 5) * zoom)
            if lobe.magnitude < (1 - 2 * (1 - _MARGIN_AT_HALF_STEPS) * zoom**2) * to_beat:
                break
        return lobe

    def _highest_around(self, lobe: Lobe, steps: Floats) -> Lobe:
        side = self._side
        delays = np.unique(np.clip(lobe.delay + steps * side.delay_step, *self._delays))
        shifts = np.unique(np.clip(lobe.doppler + steps * side.doppler_step, *self._dopplers))
        values = side.patch(delays, shifts)
        row, column = divmod(int(values.argmax()), len(delays))
        return Lobe(float(values[row, column]), float(delays[column]), float(shifts[row]))


def mirrored(lobe: Lobe) -> Lobe:
    return Lobe(lobe.magnitude, 0 - lobe.delay, 0 - lobe.doppler)


def highest_of(regions: list[Region], known: Lobe | None = None, limit: float = np.inf) -> Lobe:
    """Return the highest lobe of the regions, and the first of equal ones.

    If the climb finds a lobe above `limit`, that lobe is returned even if it is not the highest.
    """
    rival = max(region.top for region in regions)
    lobes = [] if known is None else [known]
    for region in regions:
        lobes.append(region.highest(max([rival, *(lobe.magnitude for lobe in lobes)]), limit))
    return max(lobes, key=lambda lobe: lobe.magnitude)


def far_region(side: Response) -> Region:
    """Return the region of all delays that are one chip or more from the target."""
    return Region(side, (1, side.chips), (-side.window, side.window))


class FirstChip:
    """The regions that lie within one chip of the target, but outside the main lobe.

    `blocks` lists the Doppler shifts to pass to `offer`. They include the main lobe's edges.
    """

    def __init__(self, side: Response) -> None:
        self._side, self.edge = side, main_lobe.delay_edge(side)
        self.regions = [Region(side, (self.edge, 1), (-side.window, side.window))]
        self.blocks = list(side.blocks())
        if side.window and side.window >= (shift := main_lobe.doppler_edge(side)):
            beside = (shift, side.window), (-side.window, -shift)
            self.regions += [Region(side, (0, self.edge), dopplers) for dopplers in beside]
            if not side.is_textbook or side.motion.stretches:  # this edge lies between the rows
                self.blocks += [np.array([shift]), np.array([-shift])]

    def offer(self, values: Floats, delays: Floats, dopplers: Floats) -> None:
        edge = np.array([self.edge])  # the edge lies between the grid's points
        on_the_edge = self._side.patch(edge, dopplers)
        for region in self.regions:
            region.offer(on_the_edge, edge, dopplers)
            region.offer(values, delays, dopplers)
