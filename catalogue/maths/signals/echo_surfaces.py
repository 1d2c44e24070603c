"""The ambiguity function within a window of Doppler shifts, by correlating each echo."""

from collections.abc import Iterator
from dataclasses import replace
from math import ceil

import numpy as np
from numpy.typing import NDArray

from catalogue.maths.signals.ambiguity import PIXELS, RESOLUTION_CELLS, Progress, Surface, shrunk
from catalogue.maths.signals.echoes import Echoes
from catalogue.maths.signals.responses import OVERSAMPLING
from catalogue.maths.signals.sampled import points_per_chip
from catalogue.maths.signals.shapes import Floats

_FEWEST_ROWS = 129
# These count the points of a `Grid` on each side of zero.
_MOST_DELAYS, _FEWEST_STEPS, _MOST_STEPS = 4096, 16, 256
_SAMPLES_OF_A_GRID = 50_000_000


def correlations(
    first: Echoes, second: Echoes, dopplers: Floats, points: int
) -> Iterator[NDArray[np.float32]]:
    """For each Doppler shift, yield |χ| of the second pulse's echo in the first one's filter.

    The delays are the multiples of 1/`points` chips, out to ±`reach`.
    """
    from scipy import fft

    n, lags = len(first.f), reach(first, second) * points
    times = (np.arange(n * points) + 0.5) / points
    copy = first.at(0, times, weighted=True) / np.float32(first.weighted_energy(0, times))
    lead = ceil(second.lead(second.motion.window)) * points
    times = (np.arange(-lead, len(second.f) * points + lead) + 0.5) / points
    passband = fft.fft(copy, length := fft.next_fast_len(2 * lags + 1)).conj()
    for doppler in dopplers.tolist():
        spectrum = fft.fft(second.at(doppler, times), length)
        spectrum *= passband
        values = np.abs(fft.ifft(spectrum, overwrite_x=True))
        yield np.roll(values, lags - lead)[: 2 * lags + 1]


def reach(first: Echoes, second: Echoes) -> int:
    """Return the delay in chips beyond which no echo of the second pulse meets the first."""
    return max(len(first.f), len(second.f)) + ceil(second.lead(second.motion.window))


class Within:
    """The ambiguity function within the second pulse's Doppler window, on a grid for a picture.

    It covers all delays, or with `is_centre` the few resolution cells around the origin. Nothing is
    computed until `surface` is called, so `size` can be checked first. The rows are evenly spaced
    in speed.
    """

    def __init__(self, first: Echoes, second: Echoes, is_centre: bool = False) -> None:
        n, shape = max(len(first.f), len(second.f)), first.shape
        tones, motion = int(max(first.f.max(), second.f.max())), second.motion
        if is_centre:
            motion = motion._replace(window=min(RESOLUTION_CELLS / n, motion.carrier / 2))
        self._first, self._second = first, replace(second, motion=motion)
        band = shape.span(tones) + motion.furthest_shift(shape.span(tones))
        least = 6 if is_centre else 2
        self._points = ceil(max(least, min(16, 2**16 / (n * band))) * band)
        self._lags = reach(first, self._second) * self._points
        if is_centre:
            cell = self._points / float(max(map(shape.bandwidth, (first.f, second.f))))
            self._lags = min(self._lags, ceil(RESOLUTION_CELLS * cell))
        self._rows = max(_FEWEST_ROWS, 1 + 2 * ceil(2 * n * motion.window))
        self.size = self._rows * n * self._points

    def surface(self, progress: Progress) -> Surface:
        """Compute the surface. Its delays are in chips, and its shifts in cycles per chip."""
        motion, rows = self._second.motion, []
        dopplers = motion.at_shares_of_the_speed(np.linspace(-1, 1, self._rows))
        for values in correlations(self._first, self._second, dopplers, self._points):
            shown = values[len(values) // 2 - self._lags :][: 2 * self._lags + 1]
            rows.append(shrunk(shown, PIXELS).copy())  # a view would keep all its delays
            progress(len(rows), self._rows)
        magnitude = shrunk(np.array(rows), PIXELS)
        return Surface(magnitude, self._lags / self._points, motion.window)


class Grid:
    """|χ| at exact points, out to the delay `furthest` and over the second pulse's window.

    The grid has four points to a resolution cell if that keeps it small. Otherwise it keeps to
    whole parts of a chip and of a tone spacing, where the sidelobes of the discrete array lie.
    Nothing is computed until `magnitude` is called, so the `samples` of a row can be checked first.
    """

    def __init__(self, first: Echoes, second: Echoes, furthest: float | None) -> None:
        self._first, self._second = first, second
        n, shape, motion = max(len(first.f), len(second.f)), first.shape, second.motion
        tones = int(max(first.f.max(), second.f.max()))
        furthest = min(reach(first, second), furthest or np.inf)
        per_chip = max(1, min(ceil(OVERSAMPLING * shape.span(tones)), int(_MOST_DELAYS / furthest)))
        least = points_per_chip(n, tones, shape, motion.furthest_shift(shape.span(tones)))
        self._stride = ceil(least / per_chip)
        self._points, self._lags = self._stride * per_chip, int(furthest * per_chip + 1e-9)
        self.samples = n * self._points
        self.delays = np.arange(-self._lags, self._lags + 1) / per_chip
        steps = max(_FEWEST_STEPS, ceil(OVERSAMPLING * n * motion.window))
        steps = max(1, min(steps, _MOST_STEPS, _SAMPLES_OF_A_GRID // self.samples))
        spacings = motion.window / float(shape.spacing)
        if spacings.is_integer() and 0 < spacings <= steps:
            steps -= steps % int(spacings)
        shares = np.arange(-steps, steps + 1) / steps if motion.window else np.zeros(1)
        self.dopplers = motion.at_shares_of_the_speed(shares).round(12)

    def magnitude(self, progress: Progress) -> NDArray[np.float32]:
        """Compute |χ|, indexed [doppler, delay]."""
        found = np.empty((len(self.dopplers), len(self.delays)), np.float32)
        lags = self._stride * np.arange(-self._lags, self._lags + 1)
        rows = correlations(self._first, self._second, self.dopplers, self._points)
        for index, values in enumerate(rows):
            found[index] = values[len(values) // 2 + lags]
            progress(index + 1, len(found))
        return found
