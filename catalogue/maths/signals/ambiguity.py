"""The delay-Doppler ambiguity function of sampled signals, on grids fit for a picture."""

from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from catalogue.maths.signals.streams import ReceiveFilter
from catalogue.maths.signals.tones import Signal

PIXELS = 401
RESOLUTION_CELLS = 4  # on each side of the main lobe

_DELAYS = 100  # on each side of zero
_STRETCHES = 512

Progress = Callable[[float, float], None]


class Surface(NamedTuple):
    """A picture's `magnitude[doppler, delay]`, to ±`delay` and ±`doppler`. A match gives 1."""

    magnitude: NDArray[Any]
    delay: float
    doppler: float


def shrunk(values: NDArray[Any], most: int) -> NDArray[Any]:
    """Shrink to at most `most` rows. Each is the maximum of the rows it replaces, to keep peaks."""
    if len(values) <= most:
        return values
    return np.maximum.reduceat(values, np.arange(most) * len(values) // most)


def _silent(done: float, total: float) -> None:
    pass


def _overlap(x: NDArray[Any], y: NDArray[Any], lag: int) -> NDArray[Any]:
    """Return x(t) y(t + lag), for the times t at which both exist."""
    first, last = max(0, -lag), max(0, min(len(x), len(x) - lag))
    return y[first + lag : max(first, last) + lag] * x[first:last]


def _sampled(
    first: Signal, second: Signal, least: int
) -> tuple[int, Fraction, NDArray[Any], NDArray[Any]]:
    """Sample both signals, and return the oversampling, the rate and the two sets of samples.

    Small orders get more oversampling than `least`. The first signal becomes the receiver's copy:
    weighted, conjugated, and scaled so that its product with a perfect match sums to 1. The shorter
    signal is padded with silence.
    """
    bandwidth, duration = (
        max(first.bandwidth, second.bandwidth),
        max(first.duration, second.duration),
    )
    oversampling = max(least, min(16, int(2**18 / (bandwidth * duration))))
    rate = oversampling * bandwidth
    x = np.concatenate(list(ReceiveFilter(first, rate).blocks()))[::-1]
    y = np.concatenate(list(second.blocks(rate)))
    x, y = (np.pad(z, (0, max(len(x), len(y)) - len(z))) for z in (x, y))
    return oversampling, rate, x, y


def whole_plane(first: Signal, second: Signal, progress: Progress = _silent) -> Surface:
    """Compute the surface over every delay and Doppler shift at which the signals overlap."""
    from scipy import fft  # in single precision it takes a third of NumPy's time

    n = max(len(first.permutation), len(second.permutation))
    is_symmetric = first == second and first.shape.window is None
    oversampling, rate, x, y = _sampled(first, second, 2)  # so that no Doppler shift aliases
    is_long = len(x) >= 2**16
    longest = 1 << (len(x) * (1 if is_long else 4)).bit_length()
    # Sidelobes peak at whole chips, so the delays are whole chips or whole parts of one.
    chips = -(-n // _DELAYS) if n > _DELAYS else 1 / (_DELAYS // n)
    lags = np.arange(-round(n / chips), round(n / chips) + 1) * chips * float(first.chip * rate)
    columns: list[NDArray[Any]] = []
    for lag in np.rint(lags).astype(int).tolist():
        if lag > 0 and is_symmetric:  # mirror through the origin
            columns.append(columns[len(lags) - 1 - len(columns)][::-1])
            continue
        # A shorter overlap has wider peaks, which a coarser grid catches as well.
        product = _overlap(x, y, lag)
        length = (
            fft.next_fast_len(max(2**16, len(product) * longest // len(x))) if is_long else longest
        )
        reach = min(length // oversampling, length // 2 - 1)
        spectrum = np.abs(fft.fft(np.pad(product, (0, length - len(product))), overwrite_x=True))
        shifts = np.concatenate((spectrum[-reach:], spectrum[: reach + 1]))
        columns.append(shrunk(shifts, PIXELS))
        progress(len(columns), len(lags) // 2 + 1 if is_symmetric else len(lags))
    reach = min(longest // oversampling, longest // 2 - 1)
    return Surface(np.transpose(columns), lags[-1] / float(rate), reach / longest * float(rate))


def centre(first: Signal, second: Signal, progress: Progress = _silent) -> Surface:
    """Compute the surface over the few resolution cells around the origin."""
    oversampling, rate, x, y = _sampled(first, second, 6)
    near = RESOLUTION_CELLS * oversampling
    y = np.pad(y, near)
    # A Doppler shift of a few cycles per pulse hardly changes the phase within a short stretch.
    edges = np.unique(np.arange(_STRETCHES) * len(x) // _STRETCHES)
    sums = []
    for start, end in pairwise([*edges.tolist(), len(x)]):
        sums.append([x[start:end] @ y[start + lag : end + lag] for lag in range(2 * near + 1)])
        progress(len(sums), len(edges))
    cycles = np.linspace(-RESOLUTION_CELLS, RESOLUTION_CELLS, 129)
    close = np.abs(np.exp(-2j * np.pi * np.outer(cycles, edges / len(x))) @ np.array(sums))
    duration = float(max(first.duration, second.duration))
    return Surface(close, near / float(rate), RESOLUTION_CELLS / duration)
