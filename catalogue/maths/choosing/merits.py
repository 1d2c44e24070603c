"""The figures that arrays are ranked by, for many arrays of one order at once. Less is better.

The four flips of an array share each of them. Arrays are rows of frequencies from 1.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from catalogue.maths.arrays.definitions import Ints

Floats = NDArray[Any]

_FEWEST_IN_BULK = 4
_DELAYS_AT_ONCE = 32
_ROUNDING = 1 + 1e-4  # single precision may overstate a value by less than this
# With four points to a resolution cell, a peak is at most 1/cos(π/8) times the nearest point.
_GRID_LOSS = 0.92


def wrap_hops(arrays: Ints) -> Ints:
    """The maximal hop, counting the one from the last tone back to the first."""
    return np.abs(arrays - np.roll(arrays, 1, axis=1)).max(axis=1)


def hits(arrays: Ints, slots: int, tones: int) -> Ints:
    """The ordered pairs of dots that are at most this far apart in time and in frequency."""
    count = np.zeros(len(arrays), np.int64)
    for distance in range(1, min(slots, arrays.shape[1] - 1) + 1):
        count += (np.abs(arrays[:, distance:] - arrays[:, :-distance]) <= tones).sum(axis=1)
    return 2 * count


def _amplitudes(arrays: Ints, distance: int) -> Floats:
    """What the pairs of chips this far apart give each slot's tone: 1/rise, and its negative."""
    amplitudes = np.zeros(arrays.shape, np.float32)
    if distance < arrays.shape[1]:
        weights = np.float32(1) / (arrays[:, distance:] - arrays[:, :-distance])
        amplitudes[:, :-distance] = weights
        amplitudes[:, distance:] -= weights
    return amplitudes


def _highest(by_tone: Floats, oversampling: int) -> Floats:
    """The largest |χ| on a grid over one chip of delay. It can only understate the true one."""
    count, n = by_tone.shape
    # NumPy transforms several rows at once only if it need neither pad nor leave them unscaled.
    padded = np.zeros((count, length := 1 << (oversampling * n - 1).bit_length()), np.float32)
    padded[:, :n] = by_tone
    spectrum = np.fft.rfft(padded, norm="forward")
    return np.abs(spectrum).max(axis=1) * (length / (2 * np.pi * n))


def far_sidelobe_floors(arrays: Ints, limits: Floats) -> Floats:
    """A lower bound on each far sidelobe, from its first delays, until it passes its limit.

    The highest sidelobes lie at small delays, where most chips overlap.
    """
    (count, n), floors = arrays.shape, np.zeros(len(arrays))
    alive, rows, nearer = np.arange(count), arrays, _amplitudes(arrays, 1)
    for k in range(1, n // 3):
        further, by_tone = _amplitudes(rows, k + 1), np.empty(rows.shape, np.float32)
        by_tone.ravel()[rows + (n * np.arange(len(rows)) - 1)[:, None]] = nearer - further
        floors[alive] = np.maximum(floors[alive], _highest(by_tone, 2) / _ROUNDING)
        passes = floors[alive] <= limits[alive]
        alive, rows, nearer = alive[passes], rows[passes], further[passes]
        if len(alive) < _FEWEST_IN_BULK:
            break
    return floors


def far_sidelobe(f: Ints, limit: float = np.inf) -> float:
    """The largest |χ| at zero Doppler and a chip of delay or more; infinity once past the limit."""
    n, slots, top = len(f), np.argsort(f), 0.0
    padded = np.concatenate((np.full(n, np.inf), f, np.full(n + 1, np.inf)))
    highest: list[tuple[float, Floats]] = []
    for first in range(1, n, _DELAYS_AT_ONCE):
        k = np.arange(first, min(n, first + _DELAYS_AT_ONCE) + 1)[:, None]
        # Each tone has a partner k slots later and one k slots earlier, or none: 1/infinity.
        amplitudes = sum(1 / (padded[n + slots + step] - f[slots]) for step in (k, -k))
        by_tone = -np.diff(amplitudes, axis=0)
        values = _highest(by_tone, 4)
        if (top := max(top, values.max())) > limit * _ROUNDING:
            return np.inf
        highest += [
            pair for pair in zip(values, by_tone, strict=True) if pair[0] > _GRID_LOSS * top
        ]
    top = 0.0
    for value, row in sorted(highest, key=lambda pair: -pair[0]):
        if value > _GRID_LOSS * top and (top := max(top, _summit(row))) > limit:
            return np.inf
    return top


def _summit(by_tone: Floats) -> float:
    """The top of a parabola through each three points of a fine grid, which is right to 1e-6."""
    values = np.abs(np.fft.fft(by_tone, 1 << (32 * len(by_tone)).bit_length()))
    before, after = np.roll(values, 1), np.roll(values, -1)
    at = (values > before) & (values >= after)
    slope, bend = after[at] - before[at], 2 * values[at] - before[at] - after[at]
    return float((values[at] + slope**2 / (8 * bend)).max(initial=values.max())) / (
        2 * np.pi * len(by_tone)
    )
