"""The sidelobes of the continuous waveform.

`Pulse.magnitude` is the ambiguity function in closed form. `measure` scans it on a grid, by FFT,
and then closes in on each grid point that could hide the highest value. Delays are in chips, and
Doppler shifts in cycles per chip.
"""

from collections.abc import Callable, Iterator
from math import ceil
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from catalogue.maths.arrays.definitions import Ints

Floats = NDArray[Any]

# With four points to a resolution cell in both directions, a peak stands at most 1.4 dB above the
# nearest point (Bernstein's inequality). The margin leaves room beyond that.
_OVERSAMPLING = 4
_MARGIN = 0.8
_FEWEST_POINTS = 128
_CELLS_AT_ONCE = 2**15
_NEAR_ZERO = 1e-3


class Lobe(NamedTuple):
    """A value of the ambiguity function, and where it is."""

    magnitude: float
    delay: float
    doppler: float


class Figures(NamedTuple):
    """`cut` is the zero-Doppler cut at delays from 0, thinned so that it keeps its peaks."""

    peak: Lobe
    far: Lobe
    energy_ratio: float
    cut: list[Lobe]


def decibels(magnitude: float, per_decade: int = 20) -> float | None:
    """None for nothing at all, which is what order 1 has."""
    return round(per_decade * float(np.log10(magnitude)), 4) if magnitude > 1e-9 else None


def _turn(cycles: Any) -> Floats:
    return np.exp(2j * np.pi * cycles)


class Pulse:
    """The phase-continuous waveform of a permutation, its tones `spacing` cycles per chip apart."""

    def __init__(self, f: Ints, spacing: float = 1) -> None:
        self.n, self.spacing, self.rows = len(f), spacing, f.astype(np.int64) - 1
        self.tones = spacing * self.rows
        self.phases = spacing * (np.cumsum(self.rows) - self.rows) % 1
        # The main lobe ends at these.
        self.delay_cell, self.doppler_cell = min(1, 1 / (self.n * spacing)), 1 / self.n

    def magnitude(self, delay: Floats, doppler: Floats) -> Floats:
        """|χ| at pairs of a delay, from 0, and a Doppler shift.

        Chip i overlaps two delayed chips, and over each the product is a single tone.
        """
        whole, part = np.divmod(np.asarray(delay, float)[:, None], 1)
        i, doppler, total = np.arange(self.n), np.asarray(doppler)[:, None], 0j
        for step, start, length in ((0, 0 * part, 1 - part), (1, 1 - part, part)):
            j = i + whole.astype(int) + step
            tone, phase = self.tones.take(j, mode="clip"), self.phases.take(j, mode="clip")
            beat = tone - self.tones - doppler
            cycles = phase - self.phases + tone * (part - step) - doppler * i
            terms = _turn(cycles + beat * (start + length / 2)) * length * np.sinc(beat * length)
            total += np.sum(terms * (j < self.n), axis=1)
        return np.abs(total) / self.n


class Grid:
    """The points at which a window of Doppler shifts is scanned."""

    def __init__(self, pulse: Pulse, window: float) -> None:
        self.pulse, self.window = pulse, window
        self.doppler_step = pulse.doppler_cell / _OVERSAMPLING
        self.rows = 2 * ceil(window / self.doppler_step) + 1
        band = max(_FEWEST_POINTS, _OVERSAMPLING * (pulse.n * pulse.spacing + window + 1))
        least = ceil(band / pulse.spacing)
        # One period of the tones' sum is 1/spacing chips, and takes this many points.
        self.length = min(m << (-(-least // m) - 1).bit_length() for m in (2, 3, 5))
        self.delay_step = 1 / (pulse.spacing * self.length)
        self.points = ceil(1 / self.delay_step - 1e-9)

    @property
    def size(self) -> int:
        """A measure of the work."""
        return self.rows * self.pulse.n * max(self.length, self.points)

    def blocks(self) -> Iterator[Floats]:
        """The Doppler shifts, a few at a time, and 0 on its own first."""
        yield np.zeros(1)
        upper = np.minimum(np.arange(1, self.rows // 2 + 1) * self.doppler_step, self.window)
        at_once = max(1, _CELLS_AT_ONCE // max(self.length, self.points))
        for first in range(0, len(upper), at_once):
            yield from (upper[first : first + at_once], -upper[first : first + at_once])

    def scan(self, dopplers: Floats) -> Iterator[Floats]:
        """For each whole chip of delay, |χ| [doppler, point] over that chip.

        Integrating a beat leaves its two tones, each divided by their distance. So over one chip
        of delay χ is a sum of the waveform's own tones, which is one FFT.
        """
        pulse, n, shift = self.pulse, self.pulse.n, dopplers[:, None]
        parts = np.arange(self.points) * self.delay_step
        drift, at_start = _turn(shift * parts), _turn(pulse.phases)
        own_start = at_start.conj() * _turn(-shift * np.arange(n))
        own_end, at_end = own_start * _turn(-pulse.tones - shift), at_start * _turn(pulse.tones)
        for k in range(n):
            own, other = np.zeros((2, len(dopplers), n), complex)
            direct: Any = 0
            for step, sign in ((0, 1), (1, -1)):
                i, j = slice(n - k - step), slice(k + step, n)
                beat = pulse.tones[j] - pulse.tones[i] - shift
                is_slow = np.abs(beat) < _NEAR_ZERO
                weight = -1j * (sign / (2 * np.pi) / np.where(is_slow, np.inf, beat))
                ends = own_end[:, i] * (at_start if step else at_end)[j]
                starts = ends if step else own_start[:, i] * at_start[j]
                own[:, i] += ends * weight
                other[:, j] -= starts * weight
                if is_slow.any():  # dividing would lose all precision
                    slow = np.zeros_like(other)
                    slow[:, j] = starts * is_slow
                    length, rate = parts if step else 1 - parts, beat.sum(1, where=is_slow)
                    rate = (rate / np.maximum(1, is_slow.sum(1)))[:, None]
                    overlap = length * np.sinc(rate * length) * _turn(sign * rate * length / 2)
                    direct = direct + self._summed(slow) * overlap
            if dopplers.any():
                yield np.abs(self._summed(own) * drift + self._summed(other) + direct) / n
            else:
                yield np.abs(self._summed(own + other) + direct) / n

    def _summed(self, amplitudes: Floats) -> Floats:
        by_tone = np.zeros((len(amplitudes), self.length), complex)
        by_tone[:, self.pulse.rows] = amplitudes
        period = np.fft.ifft(by_tone, norm="forward")
        if self.points <= self.length:
            return period[:, : self.points]
        return period.take(np.arange(self.points), axis=1, mode="wrap")


class _Region:
    """A rectangle of delays and Doppler shifts, and the grid points in it that may be highest."""

    def __init__(
        self, grid: Grid, delays: tuple[float, float], dopplers: tuple[float, float]
    ) -> None:
        self._grid, self._delays, self._dopplers = grid, delays, dopplers
        self._top, self._candidates = 0.0, list[Lobe]()

    def offer(self, values: Floats, delays: Floats, dopplers: Floats) -> None:
        if delays[0] > self._delays[1] or values.max() <= _MARGIN * self._top:
            return
        inside = (delays >= self._delays[0]) & (delays <= self._delays[1])
        allowed = (dopplers >= self._dopplers[0] - 1e-12) & (dopplers <= self._dopplers[1] + 1e-12)
        values = values * inside * allowed[:, None]
        self._top = max(self._top, float(values.max()))
        around = np.pad(values, 1)
        is_summit = (values >= around[1:-1, :-2]) & (values >= around[1:-1, 2:])
        is_summit &= (values >= around[:-2, 1:-1]) & (values >= around[2:, 1:-1])
        for row, point in np.argwhere(is_summit & (values > _MARGIN * self._top)):
            self._candidates.append(Lobe(values[row, point], delays[point], dopplers[row]))

    def highest(self) -> Lobe:
        best = Lobe(0, self._delays[0], 0)
        for candidate in sorted(self._candidates, reverse=True):
            if candidate.magnitude <= _MARGIN * best.magnitude:
                break
            best = max(best, self._climb(candidate), key=lambda lobe: round(lobe.magnitude, 9))
        return best

    def _climb(self, lobe: Lobe) -> Lobe:
        grid, steps = self._grid, np.linspace(-1, 1, 5)
        for zoom in 0.5 ** np.arange(7):
            delays = np.unique(np.clip(lobe.delay + steps * zoom * grid.delay_step, *self._delays))
            shifts = np.clip(lobe.doppler + steps * zoom * grid.doppler_step, *self._dopplers)
            delay, doppler = (axis.ravel() for axis in np.meshgrid(delays, np.unique(shifts)))
            values = grid.pulse.magnitude(delay, doppler)
            lobe = Lobe(*(float(axis[values.argmax()]) for axis in (values, delay, doppler)))
        return lobe


def measure(grid: Grid, progress: Callable[[float, float], None]) -> Figures:
    """The three figures. Negative delays mirror the positive ones, and are not looked at."""
    pulse, n, window = grid.pulse, grid.pulse.n, (-grid.window, grid.window)
    far = _Region(grid, (1, n), window)
    near = [_Region(grid, (pulse.delay_cell, 1), window)]
    if grid.window >= pulse.doppler_cell:
        sides = (pulse.doppler_cell, grid.window), (-grid.window, -pulse.doppler_cell)
        near += [_Region(grid, (0, pulse.delay_cell), side) for side in sides]
    parts, energy, cut, done = np.arange(grid.points) * grid.delay_step, 0.0, [], 0
    # The trapezoid rule. A chip's first point also ends the chip before.
    widths = np.diff(parts, append=1)
    weights = (widths + np.roll(widths, 1)) / 2
    for dopplers in grid.blocks():
        edge = np.full(len(dopplers), pulse.delay_cell)
        for region in near:  # the main lobe's edge lies between the points
            region.offer(pulse.magnitude(edge, dopplers)[:, None], edge[:1], dopplers)
        for k, values in enumerate(grid.scan(dopplers)):
            for region in [far] if k else near:
                region.offer(values, k + parts, dopplers)
            if not dopplers.any():
                energy += values[0] ** 2 @ weights - (0 if k else widths[-1] / 2)
                cut += _thinned(values[0], k + parts, max(1, 3000 // n))
            progress(done := done + len(dopplers), grid.rows * n)
    nodes, node_weights = np.polynomial.legendre.leggauss(24)
    main_lobe = pulse.magnitude((nodes + 1) / 2 * pulse.delay_cell, 0 * nodes)
    inside = main_lobe**2 @ node_weights * pulse.delay_cell / 2
    outermost = far.highest()
    peak = max(outermost, *(region.highest() for region in near), key=lambda lobe: lobe.magnitude)
    return Figures(
        peak, outermost, energy / inside - 1 if n > 1 or pulse.delay_cell < 1 else 0, cut
    )


def _thinned(values: Floats, delays: Floats, most: int) -> list[Lobe]:
    size = -(-len(values) // most)
    rows = np.pad(values, (0, -len(values) % size)).reshape(-1, size)
    chosen = size * np.arange(len(rows)) + rows.argmax(axis=1)
    return [
        Lobe(value, delay, 0) for value, delay in zip(values[chosen], delays[chosen], strict=True)
    ]
