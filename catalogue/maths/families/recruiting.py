"""Improving a family with arrays from outside the shortlist.

At a large order there is time to measure only a few hundred arrays against each other. But testing
an array against one family is far cheaper than measuring it against the whole shortlist. So the
other arrays are tested against the family that comes nearest to the next aim. Those that almost fit
join the shortlist, and are called recruits.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from catalogue.maths.allowance import Allowance
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.neighbours import Neighbours
from catalogue.maths.families.shortlist import RECRUITS_AT_ONCE, Aim, Shortlist, flips_of

_SCREENED_AT_ONCE = 32
_MOST_CONFLICTS = 3
_FEWEST_KEPT, _MOST_KEPT = 24, 1000
_RECRUITS_PLANNED = 200
_EFFORT = 2e6


class Supply(NamedTuple):
    """All the groups: the order in which to try them, their hops, and how to build them."""

    turns: list[int]
    hops: Sequence[int]
    arrays_of: Callable[[list[int]], Iterable[Ints]]


def affords_a_round(shortlist: Shortlist, steps: float) -> bool:
    """Whether the steps are enough to measure one round of recruits against a minimal shortlist."""
    kept = min(len(shortlist.hops), _FEWEST_KEPT)
    return steps >= RECRUITS_AT_ONCE * 4 * kept * shortlist.steps_per_pair


def recruit(
    shortlist: Shortlist,
    supply: Supply,
    next_aim: Callable[[], Aim | None],
    improve: Callable[[float], object],
    allowance: Allowance,
    steps: float,
) -> None:
    """Recruit for at most this many steps. Each pass over the supply tolerates more conflicts."""
    until = allowance.spent + steps
    affordable = steps / _RECRUITS_PLANNED / (4 * shortlist.steps_per_pair)
    kept = int(np.clip(affordable, _FEWEST_KEPT, _MOST_KEPT))
    for conflicts in range(1, _MOST_CONFLICTS + 1):
        waiting = list(reversed(supply.turns))
        while waiting and allowance.left and allowance.spent < until and (aim := next_aim()):
            core = shortlist.nearest_to(aim, _EFFORT)
            rivals = Neighbours(list(shortlist.arrays(core)), shortlist.neighbours.synchronous)
            shortlist.keep_around(core, aim.peak, kept)
            known, recruits = set(shortlist.groups), 0
            while waiting and recruits < RECRUITS_AT_ONCE and allowance.left:
                batch = [waiting.pop() for _ in range(min(_SCREENED_AT_ONCE, len(waiting)))]
                batch = [g for g in batch if g not in known and supply.hops[g] <= aim.hop]
                for group, f in zip(batch, supply.arrays_of(batch), strict=True):
                    if allowance.spent >= until:
                        improve(_EFFORT)
                        return
                    if recruits == RECRUITS_AT_ONCE:
                        waiting.append(group)
                    elif _almost_fits(f, shortlist, rivals, aim.peak, conflicts, allowance):
                        recruits += shortlist.add(group, f, supply.hops[group], aim.peak)
            improve(_EFFORT)


def _almost_fits(
    f: Ints,
    shortlist: Shortlist,
    rivals: Neighbours,
    peak: int,
    conflicts: int,
    allowance: Allowance,
) -> bool:
    flips = flips_of(f)
    flips = flips[shortlist.interference(flips, peak).max(axis=1, initial=0) <= peak]
    tolerated = min(conflicts, len(rivals) // 2)
    peaks, steps = rivals.peaks(flips, peak, tolerated)
    allowance.spend(steps)
    return bool(np.any(np.count_nonzero(peaks > peak, axis=1) <= tolerated))
