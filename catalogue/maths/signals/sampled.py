"""The response of any shape, by correlating samples."""

from collections.abc import Iterator
from functools import cached_property
from math import ceil

import numpy as np

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.signals.responses import OVERSAMPLING, Glimpse, Response, turn
from catalogue.maths.signals.shapes import Floats, PulseShape, midpoints

ACCURACY = 10 ** (0.05 / 20)  # a value is within this factor of the continuous waveform's

_THINNING = 3  # every third midpoint is again a midpoint
_FEWEST_POINTS = 256
_SAMPLES_AT_ONCE = 2**19
_SAMPLES_RANKED_AT_ONCE = 2**16
_SAMPLES_OF_A_GLIMPSE = 2**14
_PIECE = 2**14
_NODES = np.arange(-2, 4)
_LAGRANGE = np.linalg.inv(np.vander(_NODES))


def points_per_chip(n: int, tones: int, shape: PulseShape, window: float = 0) -> int:
    """Return how many samples a chip needs for an error below 0.05 dB.

    No edge of a chip falls within a sample, so each beat is integrated with a relative error of
    (π beat / points)² / 6. Among many chips those errors cancel, and fewer points will do.
    """
    oversampling = max(OVERSAMPLING, 16 / n**0.25)
    least = max(_FEWEST_POINTS, oversampling * (shape.span(tones) + window))
    return _THINNING * ceil(least / _THINNING)


def _interpolation(fractions: Floats) -> Floats:
    """Return Lagrange's weights [fraction, node] for points between the nodes 0 and 1."""
    return np.vander(fractions, len(_NODES)) @ _LAGRANGE


class Sampled(Response):
    """A response that is summed by the midpoint rule at whole lags, and interpolated between."""

    def _lay_out_delays(self) -> None:
        reach = self.motion.furthest_shift(self.shape.span(self.highest))
        self.points = points_per_chip(self.n, self.highest, self.shape, reach)
        if self.is_rough:
            self.points = ceil(self.oversampling * (self.shape.span(self.highest) + reach))
        self.delay_step, self.samples = 1 / self.points, self.chips * self.points
        self.size = self.rows * self.samples
        self.rows_at_once = max(1, _SAMPLES_AT_ONCE // self.samples)

    @cached_property
    def _copies(self) -> tuple[Floats, Floats]:
        """The earlier copy, conjugated and scaled, and the delayed one."""
        pulse = self.shape.sampled(self.f, self.points)
        earlier, later = self.chip_weights()
        energies = np.sum(np.abs(pulse) ** 2, axis=1, dtype=float)
        scaled = earlier / (energies @ (earlier * later))
        conjugate = pulse.conj() * scaled.astype(np.float32)[:, None]
        pulse *= later.astype(np.float32)[:, None]
        return conjugate.ravel(), pulse.ravel()

    def _shifts(self, dopplers: Floats) -> tuple[Floats, Floats]:
        """Return exp(-2πiνt) as two factors, indexed [doppler, chip] and [doppler, point]."""
        times = np.arange(self.n), midpoints(self.points)
        by_chip, by_point = (turn(-np.outer(dopplers, t)).astype(np.complex64) for t in times)
        return by_chip, by_point

    def patch(self, delays: Floats, dopplers: Floats) -> Floats:
        whole, fractions = np.divmod(delays * self.points, 1)
        nodes = whole.astype(int)[:, None] + _NODES
        lags = np.unique(nodes)
        at_nodes = self._at_lags(lags.tolist(), dopplers)[np.searchsorted(lags, nodes)]
        return np.abs(np.einsum("dn,dns->sd", _interpolation(fractions), at_nodes))

    def _at_lags(self, lags: list[int], dopplers: Floats) -> Floats:
        """Return χ [lag, doppler] by plain sums."""
        (earlier, later), (by_chip, by_point) = self._copies, self._shifts(dopplers)
        at_lags, product = np.empty((len(lags), len(dopplers)), complex), np.empty_like(later)
        for index, lag in enumerate(lags):
            first, end = max(0, -lag), max(0, self.samples - max(0, lag))
            product[:first] = product[end:] = 0
            np.multiply(earlier[first:end], later[first + lag : end + lag], out=product[first:end])
            chips = by_point @ product.reshape(self.n, self.points).T
            at_lags[index] = np.sum(chips * by_chip, axis=1, dtype=complex)
        return at_lags

    def _at_all_lags(self, dopplers: Floats) -> Floats:
        """Return χ [doppler, lag] by FFT. The negative lags are at the end."""
        from scipy import fft  # in single precision it takes a third of NumPy's time

        (earlier, later), (by_chip, by_point) = self._copies, self._shifts(dopplers)
        padded = np.zeros((len(dopplers), fft.next_fast_len(2 * self.samples)), np.complex64)
        for row, chips, points in zip(padded, by_chip, by_point, strict=True):
            np.multiply(earlier, np.outer(chips, points).ravel(), out=row[: self.samples])
        spectra = fft.ifft(padded, norm="forward", overwrite_x=True)
        spectra *= fft.fft(later, padded.shape[1])
        return fft.ifft(spectra, overwrite_x=True)

    def scan(self, dopplers: Floats) -> Iterator[Floats]:
        values = np.abs(self._at_all_lags(dopplers)[:, : self.samples])
        return iter(np.split(values, self.chips, axis=1))

    def glimpses(self, is_far: bool) -> Iterator[Glimpse]:
        """Yield glimpses of both sides, which one correlation gives together."""
        first, end = (self.points, self.samples) if is_far else (1, self.points)
        delays = np.arange(first, end) * self.delay_step
        for dopplers in self.combs(max(2, _SAMPLES_OF_A_GLIMPSE // self.samples)):
            values = self._at_all_lags(dopplers)
            yield Glimpse(self.sign, np.abs(values[:, first:end]), delays, dopplers)
            yield Glimpse(-self.sign, np.abs(values[:, -first:-end:-1]), delays, -dopplers)


def far_floors(arrays: Ints, shape: PulseShape) -> Floats:
    """Return a lower bound on each array's far sidelobe at zero Doppler.

    Any value that `Sampled` takes at a delay of one chip or more is such a bound. A rough
    correlation of every third sample, which may wrap round at long delays, shows where a high value
    lies.
    """
    from scipy import fft

    n, floors = arrays.shape[1], np.zeros(len(arrays))
    points, weights = points_per_chip(n, n, shape), shape.weights(n).astype(np.float32)
    chips = min(n, max(8, n // 4))
    lags = np.arange(points // _THINNING, chips * points // _THINNING)
    if not len(lags):
        return floors
    if shape.window is not None:
        lags = np.concatenate((lags, -lags))
    length = fft.next_fast_len((n + chips) * points // _THINNING)
    at_once = max(1, _SAMPLES_RANKED_AT_ONCE // (n * points))
    for first in range(0, len(arrays), at_once):
        batch = arrays[first : first + at_once]
        pulses = copies = shape.sampled(batch, points).reshape(len(batch), -1)
        spectra = matched = fft.fft(pulses[:, _THINNING // 2 :: _THINNING], length)
        if shape.window is not None:
            copies = pulses * np.repeat(weights[batch - 1], points, axis=1)
            matched = fft.fft(copies[:, _THINNING // 2 :: _THINNING], length)
        rough = np.abs(fft.ifft(spectra * matched.conj(), overwrite_x=True))[:, lags]
        for row, lag in enumerate(_THINNING * lags[rough.argmax(axis=1)]):
            around = [near for near in range(lag - 1, lag + 2) if abs(near) >= points]
            highest = max(_correlation(pulses[row], copies[row], near) for near in around)
            floors[first + row] = highest / _correlation(pulses[row], copies[row], 0)
    return floors


def _correlation(pulse: Floats, copy: Floats, lag: int) -> float:
    later, earlier = (pulse, copy) if lag >= 0 else (copy, pulse)
    return abs(inner(earlier[: len(earlier) - abs(lag)], later[abs(lag) :]))


def inner(first: Floats, second: Floats) -> complex:
    """Compute `np.vdot` in pieces, because a long sum in single precision drifts."""
    pieces = (slice(start, start + _PIECE) for start in range(0, len(second), _PIECE))
    return sum((complex(np.vdot(first[piece], second[piece])) for piece in pieces), 0j)
