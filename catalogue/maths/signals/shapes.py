"""The shape of a pulse and of its receiver. Times are in chips, and frequencies in cycles per chip.

Within a chip the phase is a short sum of fixed curves, each times a number that depends on the
array. So the samples of whole pulses are one matrix product.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import ceil, floor, log, pi, sqrt
from typing import Any

import numpy as np
from numpy.typing import NDArray

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.signals.windows import Window

Floats = NDArray[Any]

_CELLS_AT_ONCE = 2**13
_GAUSSIAN_REACH = 5  # erfc(5) is 2e-12


@dataclass(frozen=True)
class PulseShape:
    """How a pulse is shaped and received. The default is plain tones and a matched filter."""

    spacing: Fraction = Fraction(1)
    chirp: Fraction = Fraction(0)
    smoothing: float | None = None
    ramp: float = 0
    window: Window | None = None

    @property
    def has_plain_chips(self) -> bool:
        """Whether each chip that is sent is one tone of amplitude 1."""
        return not (self.chirp or self.smoothing or self.ramp)

    @property
    def is_plain(self) -> bool:
        """Whether this is the textbook pulse and receiver, apart from the spacing of the tones."""
        return self.has_plain_chips and self.window is None

    def span(self, tones: int) -> float:
        """Return a bandwidth that holds the pulse of any pattern whose highest tone is `tones`."""
        return int(tones) * float(self.spacing) + float(self.chirp) + 1

    def bandwidth(self, f: Ints) -> Fraction:
        """Return the band that the frequency sweeps, plus half a chip's own band at each end.

        Heavy smoothing keeps the frequency from reaching the outermost tones, which then do not
        count.
        """
        gaps = int(f.max()) - 1
        if self.smoothing:
            reached = np.abs(self._smoothed_tones(f, np.linspace(0, 1, 65))).max()
            gaps -= floor(gaps - 2 * reached + 1e-9)
        return gaps * self.spacing + self.chirp + 1

    def weights(self, n: int) -> Floats:
        """Return the receiver's weight for each tone. The mean is 1."""
        return np.ones(n) if self.window is None else _scaled_weights(self.window, n)

    def chip_weights(self, f: Ints) -> Floats:
        """Return the receiver's weight for each chip. The mean is 1."""
        weights = self.weights(int(f.max()))[f - 1]
        return weights / weights.mean()

    def envelope(self, n: int, times: Floats) -> Floats:
        """Return the amplitude of a pulse of n chips at these times."""
        if not self.ramp:
            return np.ones(times.shape)
        from_an_end = np.minimum(np.minimum(times, n - times), self.ramp)
        return (1 - np.cos(np.pi * from_an_end / self.ramp)) / 2

    def loss(self, f: Ints) -> float:
        """Return the factor by which the receiver's weights lower the signal-to-noise ratio."""
        n, weights = len(f), self.chip_weights(f)
        times = np.arange(n)[:, None] + midpoints(256)
        energies = np.mean(self.envelope(n, times) ** 2, axis=1)
        return float(energies.sum() * (energies @ weights**2) / (energies @ weights) ** 2)

    @property
    def _steepness(self) -> float:
        return pi * (self.smoothing or 0) * sqrt(2 / log(2))

    @property
    def _edges(self) -> Ints:
        """The chip boundaries whose smoothed steps reach into a chip, counted from its start."""
        reach = ceil(_GAUSSIAN_REACH / self._steepness) if self.smoothing else 0
        return np.arange(1 - reach, 1 + reach)

    def _steps(self, arrays: Ints) -> Floats:
        """Return the steps in tones [..., chip, edge] at `_edges`. The pulse's ends have none."""
        steps = np.diff(arrays, prepend=arrays[..., :1], append=arrays[..., -1:])
        return steps.take(np.arange(arrays.shape[-1])[:, None] + self._edges, -1, mode="clip")

    def frequencies(self, f: Ints, parts: Floats) -> Floats:
        """Return the frequency [chip, part] from the centre, at these fractions of each chip."""
        swept = float(self.chirp) * (parts - 0.5)
        return float(self.spacing) * self._smoothed_tones(f, parts) + swept

    def _smoothed_tones(self, f: Ints, parts: Floats) -> Floats:
        """Return the frequency [chip, part] in tones from the centre, without any chirp."""
        tones = np.repeat(f[:, None] - (f.max() + 1) / 2, len(parts), axis=1)
        if not self.smoothing:
            return tones
        from scipy.special import erf

        gradual = (1 + erf(self._steepness * (parts - self._edges[:, None]))) / 2
        return tones + self._steps(f) @ (gradual - (self._edges[:, None] <= 0))

    def bend_curves(self, parts: Floats) -> Floats:
        """Return the curves [curve, part] that bend the phase: a constant, the chirp, each step."""
        curves = [np.ones(len(parts)), (parts**2 - parts) / 2]
        if self.smoothing:
            from scipy.special import erfc

            x = self._steepness * np.abs(parts - self._edges[:, None])
            curves += list((np.exp(-(x**2)) / sqrt(pi) - x * erfc(x)) / (2 * self._steepness))
        return np.array(curves)

    def bend_sizes(self, arrays: Ints) -> Floats:
        """Return the factors [..., chip, curve] of `bend_curves`.

        Their product is the phase, in cycles, that the shape adds to plain tones.
        """
        sizes = np.zeros((*arrays.shape, 2 + len(self._edges)))
        sizes[..., 1] = float(self.chirp)
        sizes[..., 2:] = self._steps(arrays) * float(self.spacing)
        sizes[..., 0] = -sizes[..., 0, :] @ self.bend_curves(np.zeros(1))  # to start at phase 0
        return sizes

    def phase_sizes(self, arrays: Ints) -> Floats:
        """Return the factors [..., chip, curve] that turn `phase_curves` into cycles of phase."""
        tones = float(self.spacing) * (arrays - (arrays.max() + 1) / 2)
        plain = np.stack((np.cumsum(tones, axis=-1) - tones, tones), axis=-1)
        return np.concatenate((plain, self.bend_sizes(arrays)), axis=-1)

    def phase_curves(self, parts: Floats) -> Floats:
        """Return the curves [curve, part] of a plain tone's phase, followed by `bend_curves`."""
        return np.vstack((np.ones(len(parts)), parts, self.bend_curves(parts)))

    def sampled(self, arrays: Ints, points: int, chips: slice = slice(None)) -> Floats:
        """Sample the pulses at the `midpoints` of each chip, as complex64 [..., chip, point]."""
        n, parts = arrays.shape[-1], midpoints(points)
        pulses = _turned(self.phase_sizes(arrays)[..., chips, :], self.phase_curves(parts))
        if self.ramp:
            starts = np.arange(n)[chips]
            ramped = np.flatnonzero(np.minimum(starts, n - 1 - starts) < self.ramp)
            amplitudes = self.envelope(n, starts[ramped, None] + parts)
            pulses[..., ramped, :] *= amplitudes.astype(np.float32)
        return pulses


@lru_cache(maxsize=8)
def _scaled_weights(window: Window, n: int) -> Floats:
    weights = window.weights(n)
    weights /= weights.mean()
    weights.flags.writeable = False
    return weights


def _turned(sizes: Floats, curves: Floats) -> Floats:
    """Compute exp(2πi sizes @ curves), a few rows at a time so that they stay in the cache."""
    rows, points = sizes.reshape(-1, len(curves)), curves.shape[1]
    turned, at_once = np.empty((len(rows), points), np.complex64), 1 + _CELLS_AT_ONCE // points
    for first in range(0, len(rows), at_once):
        turned[first : first + at_once] = quick_turn(rows[first : first + at_once] @ curves)
    return turned.reshape(*sizes.shape[:-1], points)


def quick_turn(cycles: Floats) -> Floats:
    """Compute exp(2πi cycles) in single precision, after removing the whole cycles."""
    cycles -= np.rint(cycles)
    angles = cycles.astype(np.float32) * np.float32(2 * np.pi)
    turned = np.empty(cycles.shape, np.complex64)
    turned.real, turned.imag = np.cos(angles), np.sin(angles)
    return turned


def midpoints(count: int) -> Floats:
    """Return the middles of `count` equal parts of a chip."""
    return (np.arange(count) + 0.5) / count


PLAIN = PulseShape()
