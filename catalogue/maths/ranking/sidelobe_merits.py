"""The far and the peak sidelobe as figures to rank by, in dB."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.symmetry import FLIPS, HALF_TURN, HORIZONTAL, IDENTITY
from catalogue.maths.ranking import far_sidelobes, lobes
from catalogue.maths.ranking.merits import Merit
from catalogue.maths.signals import main_lobe, sampled, sidelobes
from catalogue.maths.signals.motion import AT_REST, Motion
from catalogue.maths.signals.responses import Response
from catalogue.maths.signals.shapes import Floats, PulseShape

# Work is counted in samples. An array that is measured alone costs at least this much.
_WORK_OF_AN_ARRAY = 100_000
# At rest, ruling an array out in closed form adds this for each point of one chip of delay.
_WORK_OF_A_POINT = 16
# Within a Doppler window, measuring an array costs this much for each point of the grid, and this
# much to close in on the summits. Ruling it out costs a share of that grid.
_WORK_OF_A_CLOSED_POINT, _WORK_OF_A_SAMPLED_POINT, _WORK_OF_THE_SUMMITS = 1, 4, 2_000_000
_SHARE_IN_CLOSED_FORM, _SHARE_OF_SAMPLES = 1 / 400, 1 / 100


@dataclass
class FarSidelobe(Merit):
    """The highest sidelobe at a delay of one chip or more, within the window of `motion`.

    There is a short cut at rest, for plain chips whose spacing a is a whole number of cycles. Each
    chip of delay then repeats the response of spacing 1 a times, and is a times lower.
    """

    shape: PulseShape
    motion: Motion = AT_REST
    is_whole = False
    work_of_a_dot = 10

    def _response(self, f: Ints) -> Response:
        return sidelobes.response_of(f, self.shape, self.motion)

    @cached_property
    def _any_response(self) -> Response:
        """The response of some array of this order. All of them have the same grid."""
        return self._response(np.arange(1, self.n + 1))

    @property
    def shared(self) -> tuple[int, ...]:
        """The flips that keep the figure.

        Either flip alone would turn a rising chirp into a falling one. A stretched echo shifts the
        high tones further than the low ones, so it rules out the flip in frequency.
        """
        if self._any_response.motion.stretches:
            return (IDENTITY,) if self.shape.chirp else (IDENTITY, HORIZONTAL)
        return (IDENTITY, HALF_TURN) if self.shape.chirp else FLIPS

    @property
    def _is_sampled(self) -> bool:
        return isinstance(self._any_response, sampled.Sampled)

    @property
    def _is_periodic(self) -> bool:
        return self.shape.has_plain_chips and self.shape.spacing.denominator == 1

    @property
    def _work_of_the_grid(self) -> int:
        points = sum(side.size for side in self._any_response.sides())
        return points * (_WORK_OF_A_SAMPLED_POINT if self._is_sampled else _WORK_OF_A_CLOSED_POINT)

    @property
    def work(self) -> int:
        if self.motion.window:
            return self._work_of_the_grid + _WORK_OF_THE_SUMMITS
        if self._is_periodic:
            return 0
        if self.shape.has_plain_chips:
            chip = 4 * self.n * max(1, float(self.shape.spacing))
            return round(_WORK_OF_A_POINT * chip) + _WORK_OF_AN_ARRAY
        return self._any_response.size

    @property
    def work_of_refuting(self) -> int:
        if not self.motion.window:
            return self.work
        share = _SHARE_OF_SAMPLES if self._is_sampled else _SHARE_IN_CLOSED_FORM
        return round(share * self._work_of_the_grid) + _WORK_OF_AN_ARRAY // 2

    @cached_property
    def _weights(self) -> Floats | None:
        return None if self.shape.window is None else self.shape.weights(self.n)

    def floors(self, arrays: Ints, limits: Floats) -> Floats:
        limits, found = _magnitude(limits), np.zeros(len(arrays))
        if self._is_periodic:  # a floor at rest holds for every window, since all include rest
            spacing = float(self.shape.spacing)
            found = far_sidelobes.floors(arrays, limits * spacing, self._weights) / spacing
            if self._is_sampled:
                found /= sampled.ACCURACY  # these floors are in closed form, unlike the figures
        elif self._is_sampled and not self.motion.window:
            found = sampled.far_floors(arrays, self.shape) / far_sidelobes.ROUNDING
        if self.motion.window:
            for index in np.flatnonzero(found <= limits):
                floor = lobes.far_floor(self._response(arrays[index]), limits[index])
                found[index] = max(found[index], floor / far_sidelobes.ROUNDING)
        return _levels(found)

    def figure(self, f: Ints, floor: float, limit: float) -> float:
        return self.far(f, limit)

    def figures(self, arrays: Ints) -> list[float]:
        return [self.figure(f, -np.inf, np.inf) for f in arrays]

    def far(self, f: Ints, limit: float = np.inf) -> float:
        """Return the far sidelobe, or any value above the limit."""
        if self.motion.window or not self._is_periodic:
            return _level(lobes.far_sidelobe(self._response(f), _magnitude(limit)))
        spacing = float(self.shape.spacing)
        found = far_sidelobes.far_sidelobe(f, _magnitude(limit) * spacing, self._weights)
        return _level(found / spacing)

    def near(self, f: Ints) -> float:
        """Return the highest sidelobe within one chip of the target."""
        return _level(lobes.near_sidelobe(self._response(f)))

    def peak_and_far(self, f: Ints, figure: float) -> tuple[float, float]:
        """Return the peak sidelobe and the far sidelobe of an array whose figure is known."""
        return max(self.near(f), figure), figure

    def slope_at_one_chip(self, f: Ints) -> float:
        """Return |χ| at one chip of delay if the main lobe reaches that far, and otherwise 0."""
        return main_lobe.slope_at_one_chip(self._response(f))


class PeakSidelobe(FarSidelobe):
    """The highest sidelobe at any delay. It usually lies within one chip of the target."""

    @property
    def work(self) -> int:
        return max(super().work, self.work_of_refuting)

    @property
    def work_of_refuting(self) -> int:
        return super().work_of_refuting if self.motion.window else super().work + _WORK_OF_AN_ARRAY

    def floors(self, arrays: Ints, limits: Floats) -> Floats:
        found = map(lobes.near_floor, map(self._response, arrays), _magnitude(limits))
        return _levels(np.fromiter(found, float) / far_sidelobes.ROUNDING)

    def figure(self, f: Ints, floor: float, limit: float) -> float:
        near = self.near(f)
        return near if near > limit else max(near, self.far(f, limit))

    def peak_and_far(self, f: Ints, figure: float) -> tuple[float, float]:
        return figure, self.far(f)


def _magnitude(decibels: Floats | float) -> Any:
    return 10 ** (decibels / 20)


def _level(magnitude: float) -> float:
    level = sidelobes.decibels(magnitude)
    return -np.inf if level is None else level


def _levels(magnitudes: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return 20 * np.log10(magnitudes)
