"""The delay-Doppler ambiguity function of sampled signals, on grids fit for a picture."""

from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from catalogue.maths.signals.tones import Signal

_DELAYS = 100  # on each side of zero
_DOPPLER_CELLS = 400
_RESOLUTION_CELLS = 4  # on each side of the main lobe
_STRETCHES = 512


class Surface(NamedTuple):
    """`magnitude[doppler, delay]`, 1 for a perfect match, out to ±`delay` and ±`doppler`."""

    magnitude: NDArray[Any]
    delay: float
    doppler: float


def pooled(values: NDArray[Any], most: int) -> NDArray[Any]:
    """At most `most` rows, each the maximum of those it replaces, so that no peak is lost."""
    if len(values) <= most:
        return values
    return np.maximum.reduceat(values, np.arange(most) * len(values) // most)


def _product(x: NDArray[Any], y: NDArray[Any], lag: int) -> NDArray[Any]:
    """y(t + lag) conj(x(t)) over the whole length of x, scaled to sum to 1 for a perfect match."""
    product = np.zeros_like(x)
    first, last = max(0, -lag), min(len(x), len(x) - lag)
    if first < last:
        product[first:last] = y[first + lag : last + lag] * x[first:last].conj() / len(x)
    return product


def _sampled(
    first: Signal, second: Signal, least: int
) -> tuple[int, Fraction, NDArray[Any], NDArray[Any]]:
    """The oversampling, the rate and both signals. Small orders can afford more than `least`."""
    oversampling = max(least, min(16, int(2**18 / (first.bandwidth * first.duration))))
    rate = oversampling * first.bandwidth
    x, y = (np.concatenate(list(signal.blocks(rate))) for signal in (first, second))
    return oversampling, rate, x, y


def whole_plane(first: Signal, second: Signal) -> Surface:
    """Every delay and Doppler shift at which the signals overlap."""
    n = len(first.permutation)
    oversampling, rate, x, y = _sampled(first, second, 2)  # so that no Doppler shift aliases
    length = 1 << (len(x) * (4 if len(x) < 2**16 else 1)).bit_length()
    reach = min(length // oversampling, length // 2 - 1)
    # Sidelobes peak at whole chips, so the delays are whole chips or whole parts of one.
    chips = -(-n // _DELAYS) if n > _DELAYS else 1 / (_DELAYS // n)
    lags = np.arange(-round(n / chips), round(n / chips) + 1) * chips * float(first.chip * rate)
    columns = []
    for lag in np.rint(lags).astype(int).tolist():
        spectrum = np.abs(np.fft.fft(_product(x, y, lag), length))
        shifts = np.concatenate((spectrum[-reach:], spectrum[: reach + 1]))
        columns.append(pooled(shifts, _DOPPLER_CELLS + 1))
    return Surface(np.transpose(columns), lags[-1] / float(rate), reach / length * float(rate))


def centre(first: Signal, second: Signal) -> Surface:
    """The few resolution cells round the origin."""
    oversampling, rate, x, y = _sampled(first, second, 6)
    # A Doppler shift of a few cycles in all hardly turns within one short stretch.
    near = _RESOLUTION_CELLS * oversampling
    edges = np.unique(np.arange(_STRETCHES) * len(x) // _STRETCHES)
    sums = [np.add.reduceat(_product(x, y, lag), edges) for lag in range(-near, near + 1)]
    cycles = np.linspace(-_RESOLUTION_CELLS, _RESOLUTION_CELLS, 129)
    close = np.abs(np.exp(-2j * np.pi * np.outer(cycles, edges / len(x))) @ np.transpose(sums))
    return Surface(close, near / float(rate), _RESOLUTION_CELLS / float(first.duration))
