"""The search for a permutation with the least peak, then the fewest repeats, then the least hop.

Frames over Costas arrays of nearby orders are screened, and the likeliest are filled and measured.
Where those fail, as under a tight bound on the hop, tones are exchanged from a random start.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from catalogue.maths.allowance import Allowance
from catalogue.maths.arrays.definitions import Ints, max_hop
from catalogue.maths.arrays.symmetry import TRANSPOSE, image
from catalogue.maths.near.frame_kernels import UNFIT, estimate_frames
from catalogue.maths.near.swap_kernels import peak_and_repeats, swap_tones

_SHARE_FOR_SCREENING, _SHARE_FOR_FILLING = 0.55, 0.15
_FINALISTS = 2000
_OVERHANG = 3  # how far a frame may cut into a smaller array
_ROUNDS = 8
_PATIENCE = 20  # a round settles if its memory is about steps / (_PATIENCE n^3)
_ENOUGH = 5000  # a round gains nothing from more than _ENOUGH n^4 steps
_HIGHEST_PRICE = 2.0**36
_STEPS_TO_FILL = 160  # times n, for each way to put a dot in the empty lines
_STEPS_PER_CALL, _STEPS_PER_DOT = 60_000, 40


class NearbyOrder(NamedTuple):
    """An order that has Costas arrays. `batches` yields them as rows, in a random order."""

    n: int
    batches: Callable[[], Iterable[Ints]]


class NearMiss(NamedTuple):
    """A permutation and its figures. If it comes from a `source` array, `kept` dots remain."""

    peak: int
    repeats: int
    hop: int
    permutation: Ints
    source: Ints | None = None
    kept: int = 0

    @property
    def figures(self) -> tuple[int, int, int]:
        return self.peak, self.repeats, self.hop


class _Frame(NamedTuple):
    """An array placed in the frame, with its first column at `left` and first row at `top`."""

    estimate: int
    array: Ints
    left: int
    top: int


def distance(n: int, other: int) -> int:
    """Rate another order as a source of frames for order n. Less is better.

    A smaller array is filled up in the corners. A larger one leaves gaps in the middle, where a new
    dot repeats twice as many vectors.
    """
    return n - other if other < n else 2 * (other - n)


def warm_up() -> None:
    """Compile or load the kernels, so that this does not count against a time limit."""
    f = np.zeros(1, np.int16)
    estimate_frames(f[None], 1, np.zeros(1, np.int64), 1, 1)
    swap_tones(f, np.zeros(1, np.int64), 1, np.zeros(2, np.int64), 0, 1, 0)
    peak_and_repeats(f)


def near_miss(
    n: int,
    sources: Sequence[NearbyOrder],
    bound: int,
    allowance: Allowance,
    rng: np.random.Generator,
) -> NearMiss:
    """Return the best permutation found that has no hop above `bound`, which is at least 1.

    `sources` must list the nearest orders first.
    """
    frames, until = list[_Frame](), _SHARE_FOR_SCREENING * allowance.total
    for place, source in enumerate(sources, 1):
        steps = (until - allowance.spent) / (1 if place == len(sources) else 2)
        frames = _screened(n, source, frames, bound, allowance, steps)
    found, until = list[NearMiss](), allowance.spent + _SHARE_FOR_FILLING * allowance.total
    for frame in frames:
        found += _filled(n, frame, bound, allowance, rng)
        if allowance.spent > until or not allowance.left:
            break
    if not any(_is_out_of_reach(miss) for miss in found):
        found += _from_scratch(n, bound, allowance, rng)
    return min(found, key=lambda miss: miss.figures)


def _is_out_of_reach(miss: NearMiss) -> bool:
    """Tell whether this result is better than a search from scratch can hope to find."""
    n = len(miss.permutation)
    return miss.peak <= 2 and (n > 64 or miss.repeats <= (n - 16) / 3)


def _screened(
    n: int,
    source: NearbyOrder,
    frames: list[_Frame],
    bound: int,
    allowance: Allowance,
    steps: float,
) -> list[_Frame]:
    """Screen one order for about `steps` steps, and return the best frames so far, best first."""
    gap, until = n - source.n, allowance.spent + steps
    offsets = np.arange(min(0, gap) - _OVERHANG, max(0, gap) + _OVERHANG + 1)
    most_empty = max(0, gap) + (2 if n < 100 else 1) + max(0, -gap) // 2
    for arrays in source.batches():
        rows = np.ascontiguousarray(arrays - 1, np.int16)
        estimates, taken = estimate_frames(rows, n, offsets, most_empty, bound)
        allowance.spend(taken + _STEPS_PER_DOT * arrays.size + 10 * _STEPS_PER_CALL)
        to_beat = frames[-1].estimate if len(frames) == _FINALISTS else UNFIT
        hopeful = np.argwhere(estimates < to_beat)
        for row, left, top in hopeful[np.argsort(estimates[*hopeful.T], kind="stable")][
            :_FINALISTS
        ]:
            frames.append(
                _Frame(estimates[row, left, top], arrays[row].copy(), *offsets[[left, top]])
            )
        frames = sorted(frames, key=lambda frame: frame.estimate)[:_FINALISTS]
        if allowance.spent > until or not allowance.left:
            break
    return frames


def _prices(n: int, base: float) -> Ints:
    """Return the price of each occurrence of a vector. The first is free, and later ones rise."""
    exponents = np.minimum(np.arange(n) * np.log(base), np.log(_HIGHEST_PRICE))
    return np.concatenate(([0, 0], np.rint(np.exp(exponents)) + np.arange(n))).astype(np.int64)


def _measured(f: Ints, allowance: Allowance) -> NearMiss:
    """Measure a permutation whose tones count from 0."""
    allowance.spend(len(f) ** 2 + _STEPS_PER_CALL)
    return NearMiss(*peak_and_repeats(f), max_hop(f), f.astype(np.int64) + 1)


def _filled(
    n: int, frame: _Frame, bound: int, allowance: Allowance, rng: np.random.Generator
) -> list[NearMiss]:
    """Fill the frame's empty columns. Return the result and its transpose, if within the bound."""
    columns, rows = np.arange(len(frame.array)) + frame.left, frame.array - 1 + frame.top
    inside = (columns >= 0) & (columns < n) & (rows >= 0) & (rows < n)
    f = np.full(n, -1, np.int16)
    f[columns[inside]] = rows[inside]
    empty = np.flatnonzero(f < 0)
    f[empty] = np.setdiff1d(np.arange(n), f)
    if len(empty) > 1:
        budget, seed = _STEPS_TO_FILL * n * len(empty) ** 2, int(rng.integers(2**31))
        allowance.spend(swap_tones(f, empty, bound, _prices(n, 32), budget, len(empty), seed))
    miss = _measured(f, allowance)._replace(source=frame.array, kept=n - len(empty))
    turned = image(miss.permutation, TRANSPOSE)
    other = miss._replace(
        hop=max_hop(turned), permutation=turned, source=image(frame.array, TRANSPOSE)
    )
    allowance.spend(3 * _STEPS_PER_CALL)
    return [one for one in (miss, other) if one.hop <= bound]


def _from_scratch(
    n: int, bound: int, allowance: Allowance, rng: np.random.Generator
) -> list[NearMiss]:
    """Search from a random start, and return the start and the result of each round.

    The start is shuffled only within blocks, so that no hop exceeds the bound.
    """
    block = n if bound >= n - 1 else (bound + 1) // 2
    f = np.lexsort((rng.random(n), np.arange(n) // block)).astype(np.int16)
    found, budget = [_measured(f, allowance)], int(min(allowance.left / _ROUNDS, _ENOUGH * n**4))
    for _ in range(_ROUNDS):
        if not (allowance.left and found[-1].repeats):
            break
        prices = _prices(n, min(3, _HIGHEST_PRICE ** (1 / found[-1].peak)))
        memory, seed = 1 + budget // (_PATIENCE * n**3), int(rng.integers(2**31))
        allowance.spend(swap_tones(f, np.arange(n), bound, prices, budget, memory, seed))
        found.append(_measured(f, allowance))
    return found
