"""The best of a stream of arrays by a figure, and the trade-off between it and the hop."""

from bisect import insort
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.choosing import merits
from catalogue.maths.choosing.merits import Floats

# Sidelobes that agree to a ten-thousandth of a decibel count as equal.
_DIGITS = 4


class Ranked(NamedTuple):
    """These sort best first."""

    figure: float
    hop: int
    name: Any


class Ranking:
    """`best` holds the `count` best so far, and `front` those that none beats in figure and hop.

    `by` is sidelobe, in dB, or hits, or wrap-hop. Only what is asked for is kept exact.
    """

    def __init__(self, by: str, window: tuple[int, int], count: int, with_front: bool) -> None:
        self.best: list[Ranked] = []
        self.front: list[Ranked] = []
        self._by, self._window, self._count, self._with_front = by, window, count, with_front

    def add(self, arrays: Ints, hops: Ints, names: Sequence[Any]) -> None:
        """Take in arrays of one order. Most are refuted by a bound, and never measured in full."""
        limits = self._limits(hops)
        if self._by == "sidelobe":
            with np.errstate(divide="ignore"):
                floors = 20 * np.log10(merits.far_sidelobe_floors(arrays, 10 ** (limits / 20)))
        elif self._by == "hits":
            floors = merits.hits(arrays, *self._window)
        else:
            floors = merits.wrap_hops(arrays)
        hopeful = np.flatnonzero(floors <= limits)
        for index in hopeful[np.argsort(floors[hopeful])].tolist():
            figure, limit = floors[index].item(), self._limits(hops[index : index + 1])[0]
            if figure <= limit and self._by == "sidelobe":
                magnitude = merits.far_sidelobe(arrays[index], 10 ** (limit / 20))
                figure = round(20 * float(np.log10(magnitude)), _DIGITS) if magnitude else -np.inf
            if figure <= limit:
                self._keep(Ranked(figure, int(hops[index]), names[index]))

    def _limits(self, hops: Ints) -> Floats:
        """The figure that an array with each of these hops must at least match to be kept."""
        limits = np.full(len(hops), -np.inf)
        if self._count:
            limits[:] = self.best[-1].figure if len(self.best) == self._count else np.inf
        if self._with_front:
            beaten_by = np.searchsorted([point.hop for point in self.front], hops, "right")
            figures = np.array([np.inf, *(point.figure for point in self.front)])
            limits = np.maximum(limits, figures[beaten_by])
        return limits + 10**-_DIGITS

    def _keep(self, new: Ranked) -> None:
        insort(self.best, new)
        del self.best[self._count :]
        if self._with_front:
            points, self.front = sorted([*self.front, new], key=lambda p: (p.hop, p)), []
            for point in points:
                if not self.front or point.figure < self.front[-1].figure:
                    self.front.append(point)
