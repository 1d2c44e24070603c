"""The best of a stream of arrays by a figure, and the trade-off between it and the hop."""

from bisect import insort
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, islice
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.ranking.merits import DIGITS, Merit
from catalogue.maths.signals.shapes import Floats

Mapper = Callable[[Callable[[Any], Any], Iterable[Any]], Iterable[Any]]


class Ranked(NamedTuple):
    """An array's place in a ranking. These tuples sort best first."""

    figure: float
    hop: int
    name: Any


class RankingBatch(NamedTuple):
    """Arrays of one order to be ranked, as rows, with their hops and names."""

    arrays: Ints
    hops: Ints
    names: Sequence[Any]


class Hopeful(NamedTuple):
    """An array whose floor is low enough that it may still be among the best."""

    floor: float
    f: Ints
    hop: int
    name: Any


def with_floors(merit: Merit, task: tuple[RankingBatch, Floats]) -> tuple[RankingBatch, Floats]:
    """Return a batch with its floors, given its limits. This can run in a worker process."""
    batch, limits = task
    return batch, merit.floors(batch.arrays, limits)


def _measured(merit: Merit, trial: tuple[Hopeful, float]) -> Ranked | None:
    array, limit = trial
    figure = merit.figure(array.f, array.floor, limit)
    return Ranked(figure, array.hop, array.name) if figure <= limit else None


class Ranking:
    """The best arrays seen so far.

    `best` holds the `count` best. With `with_front`, `front` holds the arrays that no other beats
    in both figure and hop. Both lists are complete only after `settle`.
    """

    def __init__(self, merit: Merit, count: int, with_front: bool) -> None:
        self.best: list[Ranked] = []
        self.front: list[Ranked] = []
        self._hopeful: list[Hopeful] = []
        self.merit, self._count, self._with_front = merit, count, with_front

    def add(self, batch: RankingBatch, floors: Floats) -> None:
        """Add arrays. Those whose floors are too high are dropped, and never measured in full."""
        arrays, hops, names = batch
        for row in np.flatnonzero(floors <= self.limits(hops)).tolist():
            hopeful = Hopeful(floors[row].item(), arrays[row].copy(), int(hops[row]), names[row])
            self._hopeful.append(hopeful)

    def settle(self, mapper: Mapper = map) -> Iterator[None]:
        """Measure the remaining arrays, the lowest floor first, and yield after each.

        The first is taken alone, since it is likely to tighten the limit for all that follow.
        """
        hopeful, self._hopeful = sorted(self._hopeful, key=attrgetter("floor")), []
        with_limits = ((array, self.limits(np.array([array.hop]))[0]) for array in hopeful)
        trials = ((array, limit) for array, limit in with_limits if array.floor <= limit)
        measure = partial(_measured, self.merit)
        for ranked in chain(map(measure, islice(trials, 1)), mapper(measure, trials)):
            if ranked:
                self._keep(ranked)
            yield

    def limits(self, hops: Ints) -> Floats:
        """Return the highest figure with which an array of each of these hops would be kept."""
        limits = np.full(len(hops), -np.inf)
        # Whole figures often tie, and an array that hops further must then do better.
        step = int(self.merit.is_whole)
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
