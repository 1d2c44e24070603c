"""One sidelobe of one array, as `sidelobes.measure` gives it, or a lower bound on it.

Most arrays in a ranking exceed the ranking's limit, and a few glimpses of a rough grid show where.
Each lower bound, or floor, is a value that the response really takes, so no good array is dropped.
"""

from collections.abc import Iterable
from itertools import islice

import numpy as np

from catalogue.maths.signals.regions import FirstChip, Region, far_region, highest_of
from catalogue.maths.signals.responses import Glimpse, Response

_GLIMPSES_OF_A_FLOOR = 16


def far_floor(response: Response, limit: float, most: int | None = _GLIMPSES_OF_A_FLOOR) -> float:
    """Return a floor under the far sidelobe. Stop after `most` glimpses, or above the limit."""
    glimpses = islice(response.rough().glimpses(is_far=True), most)
    return _floor(glimpses, [[far_region(side)] for side in response.sides()], limit)


def near_floor(response: Response, limit: float) -> float:
    """Return a floor under the highest sidelobe within one chip of delay."""
    glimpses = islice(response.rough().glimpses(is_far=False), _GLIMPSES_OF_A_FLOOR)
    return _floor(glimpses, [FirstChip(side).regions for side in response.sides()], limit)


def _floor(glimpses: Iterable[Glimpse], by_side: list[list[Region]], limit: float) -> float:
    """Return the highest value that the glimpses lead to. One side stands for both if alike."""
    found = 0.0
    for glimpse in glimpses:
        for region in by_side[0 if glimpse.sign > 0 else -1]:
            found = max(found, region.follow(glimpse, found if limit == np.inf else limit))
            if found > limit:
                return found
    return found


def far_sidelobe(response: Response, limit: float = np.inf) -> float:
    """Return the largest |χ| at a delay of one chip or more, or any value above the limit."""
    if response.window and limit < np.inf and far_floor(response, limit, None) > limit:
        return np.inf
    regions = []
    for side in response.sides():
        parts = np.arange(side.points) * side.delay_step
        regions.append(far := far_region(side))
        for dopplers in side.blocks():
            for k, values in enumerate(side.scan(dopplers)):
                if k:
                    far.offer(values, k + parts, dopplers)
                if far.top > limit:
                    return np.inf
    return highest_of(regions, limit=limit).magnitude


def near_sidelobe(response: Response) -> float:
    """Return the largest |χ| outside the main lobe, within one chip of delay."""
    regions = []
    for side in response.sides():
        parts, chip = np.arange(side.points) * side.delay_step, FirstChip(side)
        regions += chip.regions
        for dopplers in chip.blocks:
            chip.offer(next(side.scan(dopplers)), parts, dopplers)
    return highest_of(regions).magnitude
