"""The figures that arrays are ranked by, for many arrays of one order at once. Less is better.

Arrays are rows of frequencies from 1.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.neighbours import NO_LIMIT, Neighbours
from catalogue.maths.arrays.symmetry import FLIPS, IDENTITY
from catalogue.maths.signals.shapes import Floats

# Sidelobes that agree to a ten-thousandth of a decibel count as equal.
DIGITS = 4

# Work is counted in samples of a shaped pulse. On one core each takes very roughly this long.
SECONDS_PER_SAMPLE = 30e-9

_STEPS_PER_SAMPLE = 30
_SHIFTS_TO_REFUTE, _MEASURED_PER_PLACE = 6, 4


@dataclass
class Merit(ABC):
    """A figure of merit at order n. The flips in `shared` leave an array's figure unchanged."""

    n: int
    is_whole = True  # whether the figures are whole numbers
    work_of_a_dot = 2  # the work per dot, on top of `work`, to read an array and find its floor

    @property
    def shared(self) -> tuple[int, ...]:
        return FLIPS

    @property
    def work(self) -> int:
        """The most work that one array may take, counted in samples. It is 0 if that is little."""
        return 0

    @property
    def work_of_refuting(self) -> int:
        """The usual work of showing that an array is not among the best."""
        return self.work

    def work_of_ranking(self, arrays: int, places: int) -> int:
        """Estimate the work of finding the best `places` arrays among this many.

        Only a few arrays for each place are measured in full.
        """
        measured = min(arrays, _MEASURED_PER_PLACE * (places + 2))
        return measured * self.work + (arrays - measured) * self.work_of_refuting

    @abstractmethod
    def floors(self, arrays: Ints, limits: Floats) -> Floats:
        """Return a lower bound on each figure. A bound may stop rising once above its limit."""

    def figure(self, f: Ints, floor: float, limit: float) -> float:
        """Return the figure, or any value above the limit. By default a floor is the figure."""
        return floor

    def figures(self, arrays: Ints) -> list[float]:
        """Return the exact figure of each array."""
        return list(self.floors(arrays, np.full(len(arrays), np.inf)).tolist())


class WrapHop(Merit):
    """The maximal hop, counting the one from the last tone back to the first."""

    def floors(self, arrays: Ints, limits: Floats) -> Ints:
        return np.abs(arrays - np.roll(arrays, 1, axis=1)).max(axis=1)


@dataclass
class Hits(Merit):
    """The number of ordered pairs of dots that are within `window` in time and in frequency."""

    window: tuple[int, int]

    def floors(self, arrays: Ints, limits: Floats) -> Ints:
        (slots, tones), count = self.window, np.zeros(len(arrays), np.int64)
        for distance in range(1, min(slots, self.n - 1) + 1):
            rises = np.abs(arrays[:, distance:] - arrays[:, :-distance])
            count += (rises <= tones).sum(axis=1)
        return 2 * count


@dataclass
class Interference(Merit):
    """The largest cross-correlation peak against the patterns in `neighbours`."""

    neighbours: Neighbours

    @property
    def shared(self) -> tuple[int, ...]:
        return (IDENTITY,)

    @property
    def work(self) -> int:
        return self.neighbours.steps(self.n) // _STEPS_PER_SAMPLE

    @property
    def work_of_refuting(self) -> int:
        one_shift = int(np.maximum(self.n, self.neighbours.lengths).sum())
        return _SHIFTS_TO_REFUTE * one_shift // _STEPS_PER_SAMPLE

    def floors(self, arrays: Ints, limits: Floats) -> Ints:
        peaks, _ = self.neighbours.peaks(arrays, np.clip(limits, 0, NO_LIMIT).astype(int))
        return peaks.max(axis=1)
