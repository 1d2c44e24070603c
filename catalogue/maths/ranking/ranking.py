"""The best of a stream of arrays by a figure, and the trade-off between it and the hop."""

from bisect import insort
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.ranking.merits import DIGITS, Merit
from catalogue.maths.signals.shapes import Floats


class Ranked(NamedTuple):
    """These sort best first."""

    figure: float
    hop: int
    name: Any


class Ranking:
    """`best` holds the `count` best so far, and `front` those that none beats in figure and hop.

    Only what is asked for is kept exact.
    """

    def __init__(self, merit: Merit, count: int, with_front: bool) -> None:
        self.best: list[Ranked] = []
        self.front: list[Ranked] = []
        self._merit, self._count, self._with_front = merit, count, with_front

    def add(self, arrays: Ints, hops: Ints, names: Sequence[Any]) -> None:
        """Take in arrays of one order. Most are refuted by a bound, and never measured in full."""
        limits = self._limits(hops)
        floors = self._merit.floors(arrays, limits)
        hopeful = np.flatnonzero(floors <= limits)
        for index in hopeful[np.argsort(floors[hopeful])].tolist():
            figure, limit = floors[index].item(), self._limits(hops[index : index + 1])[0]
            if figure <= limit:
                figure = self._merit.figure(arrays[index], figure, limit)
            if figure <= limit:
                self._keep(Ranked(figure, int(hops[index]), names[index]))

    def _limits(self, hops: Ints) -> Floats:
        """The figure that an array with each of these hops must at least match to be kept."""
        limits = np.full(len(hops), -np.inf)
        # Whole figures often tie, and an array that hops further must then do better.
        step = int(self._merit.is_whole)
        if len(self.best) < self._count:
            limits[:] = np.inf
        elif self._count:
            limits[:] = self.best[-1].figure - step * (hops > self.best[-1].hop)
        if self._with_front:
            own_hops = np.array([0, *(point.hop for point in self.front)])
            figures = np.array([np.inf, *(point.figure for point in self.front)])
            rival = np.searchsorted(own_hops, hops, "right") - 1
            limits = np.maximum(limits, figures[rival] - step * (hops > own_hops[rival]))
        return limits + 10**-DIGITS

    def _keep(self, new: Ranked) -> None:
        insort(self.best, new)
        del self.best[self._count :]
        if self._with_front:
            points, self.front = sorted([*self.front, new], key=lambda p: (p.hop, p)), []
            for point in points:
                if not self.front or point.figure < self.front[-1].figure:
                    self.front.append(point)
