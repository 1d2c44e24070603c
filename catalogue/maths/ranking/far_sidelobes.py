"""The far sidelobe at zero Doppler in closed form, for many arrays of one order at once.

The tones are one cycle per chip apart. `weights` are the receiver's, by tone and with a mean of 1.
Of each pair of chips that overlap, the earlier carries the weight at positive delays, and the later
at negative ones. Arrays are rows of frequencies from 1.
"""

from collections.abc import Iterator
from operator import itemgetter

import numpy as np

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.signals.shapes import Floats

ROUNDING = 1 + 1e-4  # single precision may overstate a value by less than this

_FEWEST_IN_BULK = 4
_DELAYS_AT_ONCE = 32
# With four points to a resolution cell, a peak is at most 1/cos(π/8) times the nearest point.
_GRID_LOSS = 0.92


def _amplitudes(arrays: Ints, distance: int, weights: Floats | None) -> Floats:
    """Return the amplitude that the pairs of chips `distance` apart give each slot's tone.

    A pair gives 1/rise to its earlier tone and -1/rise to its later one. The result is indexed
    [side, array, slot], and `weights` are indexed by slot here.
    """
    amplitudes = np.zeros((1 if weights is None else 2, *arrays.shape), np.float32)
    if distance < arrays.shape[1]:
        pairs = np.float32(1) / (arrays[:, distance:] - arrays[:, :-distance])
        if weights is not None:
            pairs = np.stack((pairs * weights[:, :-distance], pairs * weights[:, distance:]))
        amplitudes[..., :-distance] = pairs
        amplitudes[..., distance:] -= pairs
    return amplitudes


def _highest(by_tone: Floats, oversampling: int) -> Floats:
    """Return the largest |χ| on a grid over one chip of delay. The true peak may be higher."""
    count, n = by_tone.shape
    # NumPy transforms several rows at once only if it need neither pad nor leave them unscaled.
    padded = np.zeros((count, length := 1 << (oversampling * n - 1).bit_length()), np.float32)
    padded[:, :n] = by_tone
    spectrum = np.fft.rfft(padded, norm="forward")
    return np.abs(spectrum).max(axis=1) * (length / (2 * np.pi * n))


def floors(arrays: Ints, limits: Floats, weights: Floats | None = None) -> Floats:
    """Return a lower bound on each array's far sidelobe, from the first few delays.

    The highest sidelobes lie at small delays, where most chips overlap. An array is dropped once
    its bound exceeds its limit.
    """
    (count, n), found = arrays.shape, np.zeros(len(arrays))
    by_slot = None if weights is None else weights.astype(np.float32).take(arrays - 1)
    alive, rows, nearer = np.arange(count), arrays, _amplitudes(arrays, 1, by_slot)
    for k in range(1, n // 3):
        further, by_tone = _amplitudes(rows, k + 1, by_slot), np.empty(rows.shape, np.float32)
        places = rows + (n * np.arange(len(rows)) - 1)[:, None]
        for side in nearer - further:
            by_tone.ravel()[places] = side
            found[alive] = np.maximum(found[alive], _highest(by_tone, 2) / ROUNDING)
        passes = found[alive] <= limits[alive]
        alive, rows, nearer = alive[passes], rows[passes], further[:, passes]
        by_slot = None if by_slot is None else by_slot[passes]
        if len(alive) < _FEWEST_IN_BULK:
            break
    return found


def _chips_of_delay(f: Ints, weights: Floats | None) -> Iterator[Floats]:
    """Yield the amplitudes [delay, tone] whose transform is χ over each chip of delay.

    The smallest delays come first.
    """
    n, slots = len(f), np.argsort(f)
    tones = np.concatenate((np.full(n, np.inf), f, np.full(n + 1, np.inf)))
    for first in range(1, n, _DELAYS_AT_ONCE):
        k = np.arange(first, min(n, first + _DELAYS_AT_ONCE) + 1)[:, None]
        # Each tone has a partner k slots later and one k slots earlier. A missing partner is at
        # infinity, so it adds nothing.
        later, earlier = (1 / (tones[n + slots + step] - f[slots]) for step in (k, -k))
        if weights is None:
            yield -np.diff(later + earlier, axis=0)
            continue
        of_later, of_earlier = (weights[f.take(slots + step, mode="clip") - 1] for step in (k, -k))
        yield -np.diff(weights * later + of_earlier * earlier, axis=0)
        yield -np.diff(of_later * later + weights * earlier, axis=0)


def far_sidelobe(f: Ints, limit: float = np.inf, weights: Floats | None = None) -> float:
    """Return the largest |χ| at a delay of one chip or more, or infinity if above the limit."""
    top = 0.0
    highest: list[tuple[float, Floats]] = []
    for by_tone in _chips_of_delay(f, weights):
        values = _highest(by_tone, 4)
        if (top := max(top, values.max())) > limit * ROUNDING:
            return np.inf
        rows = zip(values, by_tone, strict=True)
        highest += [(value, row) for value, row in rows if value > _GRID_LOSS * top]
    highest.sort(key=itemgetter(0), reverse=True)  # by value alone, as rows have no order
    top = 0.0
    for value, row in highest:
        if value > _GRID_LOSS * top and (top := max(top, _summit(row))) > limit:
            return np.inf
    return top


def _summit(by_tone: Floats) -> float:
    """Return the highest value, to 1e-6, by fitting parabolas to the peaks of a fine grid."""
    values = np.abs(np.fft.fft(by_tone, 1 << (32 * len(by_tone)).bit_length()))
    before, after = np.roll(values, 1), np.roll(values, -1)
    at = (values > before) & (values >= after)
    slope, bend = after[at] - before[at], 2 * values[at] - before[at] - after[at]
    return float((values[at] + slope**2 / (8 * bend)).max(initial=values.max())) / (
        2 * np.pi * len(by_tone)
    )
