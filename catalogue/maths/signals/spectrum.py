"""Where the power of a pulse lies. Frequencies are in cycles per chip, from the centre."""

from math import ceil, sqrt
from typing import NamedTuple

import numpy as np

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.signals.ambiguity import shrunk
from catalogue.maths.signals.shapes import Floats, PulseShape

_SAMPLES_AT_ONCE = 2**18
_FEWEST_BINS = 2**16
_OUTSIDE = 0.01
_PIXELS = 1500
_COLUMNS = 480


class Spectrum(NamedTuple):
    """The mean energy density near each frequency, on a grid for a picture."""

    frequencies: Floats
    density: Floats


class Spectrogram(NamedTuple):
    """`magnitude[frequency, time]`, at most 1. Time runs to `end`, and frequency to ±`reach`."""

    magnitude: Floats
    end: float
    reach: float


def occupied_band(f: Ints, shape: PulseShape) -> tuple[float, float]:
    """Return the band that holds 99 % of the power, with half of the rest on each side.

    A long pulse is transformed in a few parts. The cuts between them leak too little to matter.
    """
    n, span = len(f), shape.span(f.max())
    points = ceil(max(1.25 * span, min(16 * span + 256, _SAMPLES_AT_ONCE // n)))
    chips = min(n, max(1, _SAMPLES_AT_ONCE // points))
    padding = 2 if chips == n else 1  # the band of a long pulse has bins enough
    bins = max(_FEWEST_BINS, 1 << (padding * chips * points - 1).bit_length())
    power = np.zeros(bins)
    for first in range(0, n, chips):
        stretch = shape.sampled(f, points, slice(first, first + chips)).ravel()
        power += np.abs(np.fft.fft(stretch, bins, norm="ortho")) ** 2
    below = np.fft.fftshift(power).cumsum() / power.sum()
    upper_edges = (np.arange(bins) - bins // 2 + 0.5) * points / bins
    low, high = np.interp([_OUTSIDE / 2, 1 - _OUTSIDE / 2], below, upper_edges)
    return float(low), float(high)


def spectrum(f: Ints, shape: PulseShape, weighted: bool = False) -> Spectrum:
    """Compute the spectrum of the pulse or the receiver's copy, a little beyond its band."""
    from scipy import fft

    n, span = len(f), shape.span(f.max())
    points = ceil(3 * span + 256)
    pulse = shape.sampled(f, points)
    if weighted:
        weights = shape.chip_weights(f)
        pulse *= (weights / weights.max())[:, None].astype(np.float32)
    bins = fft.next_fast_len(max(_FEWEST_BINS * 4, n * points))
    reach = ceil((0.75 * span + 6) / points * bins)
    shown = fft.fft(pulse.ravel(), bins).take(np.arange(-reach, reach + 1))
    starts = np.arange(0, len(shown), max(1, len(shown) // _PIXELS))
    sizes = np.diff(starts, append=len(shown))
    density = np.add.reduceat(np.abs(shown) ** 2, starts) / sizes / points**2
    return Spectrum((starts + (sizes - 1) / 2 - reach) * points / bins, density)


def spectrogram(f: Ints, shape: PulseShape) -> Spectrogram:
    """Compute a spectrogram whose Gaussian window resolves chips and tones about equally well."""
    from scipy.signal import ShortTimeFFT, windows

    n, span = len(f), shape.span(f.max())
    columns = max(_COLUMNS, 2 * n)
    hop = ceil(n * (1.5 * span + 8) / columns)
    points = ceil(hop * columns / n)
    deviation = max(hop / 2, points / 4 / sqrt(max(1, float(shape.spacing), float(shape.chirp))))
    window = windows.gaussian(2 * ceil(4 * deviation) + 1, deviation)
    reach = 0.55 * span + points / deviation / 3
    length = 1 << ceil(max(len(window), _COLUMNS * points / reach / 2)).bit_length()
    transform = ShortTimeFFT(window, hop, points, fft_mode="centered", mfft=length)
    pulse = np.pad(shape.sampled(f, points).ravel(), (0, len(window)))
    rows = np.abs(transform.f) <= reach
    firsts = range(0, count := n * points // hop + 1, _COLUMNS // 4)
    pieces = (transform.stft(pulse, p, min(p + firsts.step, count))[rows] for p in firsts)
    magnitude = np.hstack([shrunk(np.abs(piece), _COLUMNS) for piece in pieces])
    magnitude = shrunk(magnitude.T, _COLUMNS + 1).T
    return Spectrogram(
        magnitude / magnitude.max(), (count - 1) * hop / points, transform.f[rows][-1]
    )
