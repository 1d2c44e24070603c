"""The figures that arrays are ranked by, for many arrays of one order at once. Less is better.

Arrays are rows of frequencies from 1.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.neighbours import NO_LIMIT, Neighbours
from catalogue.maths.arrays.symmetry import FLIPS, HALF_TURN, IDENTITY
from catalogue.maths.ranking import far_sidelobes
from catalogue.maths.signals import sampled, sidelobes
from catalogue.maths.signals.shapes import Floats, PulseShape

# Sidelobes that agree to a ten-thousandth of a decibel count as equal.
DIGITS = 4

# Work is counted in samples of a shaped pulse. On one core each takes very roughly this long.
SECONDS_PER_SAMPLE = 30e-9

# What refuting an array of order n takes where its tones are no whole number of cycles apart, in
# the time of one sample: this much for each point of one chip of delay, and for the array.
_WORK_OF_A_POINT, _WORK_OF_AN_ARRAY = 16, 100_000
_STEPS_PER_SAMPLE = 30
_SHIFTS_TO_REFUTE, _MEASURED_PER_PLACE = 6, 4


@dataclass
class Merit(ABC):
    """A figure at order n. An array shares it with its images under the flips in `shared`."""

    n: int
    is_whole = True  # whether the figures are whole numbers
    work_of_a_dot = 2  # what every dot takes besides `work`, from reading it to its floor

    @property
    def shared(self) -> tuple[int, ...]:
        return FLIPS

    @property
    def work(self) -> int:
        """The most that an array may take, in the time of one sample; 0 if that is little."""
        return 0

    def work_of_ranking(self, arrays: int, places: int) -> int:
        """About how much of that `work` it takes to find the first places among some arrays."""
        return arrays * self.work

    @abstractmethod
    def floors(self, arrays: Ints, limits: Floats) -> Floats:
        """A lower bound on each figure. One that passes its limit need rise no further."""

    def figure(self, f: Ints, floor: float, limit: float) -> float:
        """The figure itself, or anything past the limit. By default the floors are exact."""
        return floor

    def figures(self, arrays: Ints) -> list[float]:
        """Each figure in full."""
        return list(self.floors(arrays, np.full(len(arrays), np.inf)).tolist())


class WrapHop(Merit):
    """The maximal hop, counting the one from the last tone back to the first."""

    def floors(self, arrays: Ints, limits: Floats) -> Ints:
        return np.abs(arrays - np.roll(arrays, 1, axis=1)).max(axis=1)


@dataclass
class Hits(Merit):
    """The ordered pairs of dots that are at most this far apart in time and in frequency."""

    window: tuple[int, int]

    def floors(self, arrays: Ints, limits: Floats) -> Ints:
        (slots, tones), count = self.window, np.zeros(len(arrays), np.int64)
        for distance in range(1, min(slots, self.n - 1) + 1):
            rises = np.abs(arrays[:, distance:] - arrays[:, :-distance])
            count += (rises <= tones).sum(axis=1)
        return 2 * count


@dataclass
class Interference(Merit):
    """The largest peak against some patterns."""

    neighbours: Neighbours

    @property
    def shared(self) -> tuple[int, ...]:
        return (IDENTITY,)

    @property
    def work(self) -> int:
        return self.neighbours.steps(self.n) // _STEPS_PER_SAMPLE

    def work_of_ranking(self, arrays: int, places: int) -> int:
        """Only a few arrays for each place are measured in full. The others are soon refuted."""
        one_shift = int(np.maximum(self.n, self.neighbours.lengths).sum())
        refuting = arrays * _SHIFTS_TO_REFUTE * one_shift // _STEPS_PER_SAMPLE
        return refuting + min(arrays, _MEASURED_PER_PLACE * (places + 2)) * self.work

    def floors(self, arrays: Ints, limits: Floats) -> Ints:
        peaks, _ = self.neighbours.peaks(arrays, np.clip(limits, 0, NO_LIMIT).astype(int))
        return peaks.max(axis=1)


@dataclass
class FarSidelobe(Merit):
    """In dB at zero Doppler.

    With plain chips a whole number a of cycles apart, each chip of delay repeats a times what it
    would hold at spacing 1, a times lower.
    """

    shape: PulseShape
    is_whole = False
    work_of_a_dot = 10

    @property
    def shared(self) -> tuple[int, ...]:
        """Either flip alone would make a chirp fall."""
        return (IDENTITY, HALF_TURN) if self.shape.chirp else FLIPS

    @property
    def work(self) -> int:
        if self._is_periodic:
            return 0
        if self.shape.has_plain_chips:
            chip = 4 * self.n * max(1, float(self.shape.spacing))
            return round(_WORK_OF_A_POINT * chip) + _WORK_OF_AN_ARRAY
        return self.n * sampled.points_per_chip(self.n, self.n, self.shape)

    @property
    def _is_periodic(self) -> bool:
        return self.shape.has_plain_chips and self.shape.spacing.denominator == 1

    @cached_property
    def _weights(self) -> Floats | None:
        return None if self.shape.window is None else self.shape.weights(self.n)

    def floors(self, arrays: Ints, limits: Floats) -> Floats:
        if self._is_periodic:
            spacing = float(self.shape.spacing)
            found = far_sidelobes.floors(arrays, _magnitude(limits) * spacing, self._weights)
            found /= spacing
        elif self.shape.has_plain_chips:
            found = np.zeros(len(arrays))  # the scan of each ends as soon as it is refuted
        else:
            found = sampled.far_floors(arrays, self.shape) / far_sidelobes.ROUNDING
        with np.errstate(divide="ignore"):
            return 20 * np.log10(found)

    def figure(self, f: Ints, floor: float, limit: float) -> float:
        if self._is_periodic:
            spacing = float(self.shape.spacing)
            found = far_sidelobes.far_sidelobe(f, _magnitude(limit) * spacing, self._weights)
            found /= spacing
        else:
            found = sidelobes.far_sidelobe(sidelobes.response_of(f, self.shape), _magnitude(limit))
        level = sidelobes.decibels(found)
        return -np.inf if level is None else level

    def figures(self, arrays: Ints) -> list[float]:
        return [self.figure(f, -np.inf, np.inf) for f in arrays]


def _magnitude(decibels: Floats | float) -> Any:
    return 10 ** (decibels / 20)
