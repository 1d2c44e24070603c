"""The response in closed form, where each chip is one tone. It allows any spacing and weights."""

from collections.abc import Iterator
from functools import cached_property, lru_cache
from itertools import product
from math import ceil
from typing import Any, NamedTuple

import numpy as np

from catalogue.maths.signals.responses import Glimpse, Response, turn
from catalogue.maths.signals.shapes import Floats

_FEWEST_POINTS_PER_CELL = 32
_CELLS_AT_ONCE = 2**15
_CELLS_OF_A_GLIMPSE = 2**14
_NEAR_ZERO = 1e-3
_SMALL_RISES = 6


class _Shifts(NamedTuple):
    """The phase factors of some Doppler shifts, at each chip's start and at each point of delay."""

    by_slot: Floats
    by_point: Floats


@lru_cache(maxsize=32)  # the arrays of a ranking all ask for the same few
def _shifts(dopplers: tuple[float, ...], n: int, points: int, delay_step: float) -> _Shifts:
    times = -np.arange(n), np.arange(points) * delay_step - 1
    return _Shifts(*(turn(np.outer(dopplers, t)).astype(np.complex64) for t in times))


class ClosedForm(Response):
    """The response of plain tones. A chip overlaps two delayed chips, each giving one beat."""

    def _lay_out_delays(self) -> None:
        spacing, self._bins = float(self.shape.spacing), self.f.astype(np.int64) - 1
        self._tones = spacing * self._bins
        self._phases = spacing * (np.cumsum(self._bins) - self._bins) % 1
        self._has_repeats = np.bincount(self._bins).max() > 1
        self._earlier, self._later = self.chip_weights()
        cells = max(_FEWEST_POINTS_PER_CELL, self.highest * spacing + self.window + 1)
        least = max(self.highest, ceil(self.oversampling * cells / spacing))
        # One period of the tones' sum is 1/spacing chips, and takes this many points.
        self._period = min(m << (-(-least // m) - 1).bit_length() for m in (2, 3, 5))
        self.delay_step = 1 / (spacing * self._period)
        self.points = ceil(1 / self.delay_step - 1e-9)
        self._row_size = max(self._period, self.points, self.n)
        self.size = self.rows * self.n * self._row_size
        self.rows_at_once = max(1, _CELLS_AT_ONCE // self._row_size)

    def patch(self, delays: Floats, dopplers: Floats) -> Floats:
        whole, part = np.divmod(delays[:, None], 1)
        i, shift, total = np.arange(self.n - int(whole.min())), dopplers[:, None, None], 0j
        for step, start, length in ((0, 0 * part, 1 - part), (1, 1 - part, part)):
            j = i + whole.astype(int) + step
            tone, phase = self._tones.take(j, mode="clip"), self._phases.take(j, mode="clip")
            sizes = self._earlier[i] * self._later.take(j, mode="clip") * (j < self.n) * length
            rise, middle = tone - self._tones[i], start + length / 2
            still = sizes * turn(phase - self._phases[i] + tone * (part - step) + rise * middle)
            terms = still * turn(-shift * i) * np.sinc((rise - shift) * length)
            total += terms.sum(axis=2) * turn(-shift * middle)[:, :, 0]
        return np.abs(total) / self.n

    def scan(self, dopplers: Floats) -> Iterator[Floats]:
        return (self._chip_of_delay(k, dopplers) for k in range(self.n))

    def glimpses(self, is_far: bool) -> Iterator[Glimpse]:
        combs = self.combs(max(1, _CELLS_OF_A_GLIMPSE // self._row_size))
        delays, sides = self._delays_by_promise() if is_far else [0], self.sides()
        parts = np.arange(self.points) * self.delay_step
        for rank, comb in _nearest_first(len(delays), len(combs)):
            for side in sides:
                assert isinstance(side, ClosedForm)
                values = side._chip_of_delay(delays[rank], combs[comb])
                yield Glimpse(side.sign, values, delays[rank] + parts, combs[comb])

    def _delays_by_promise(self) -> list[int]:
        """Return the whole delays from 1 chip on, the likeliest to hold a high sidelobe first.

        A pair of chips adds to χ in inverse proportion to its beat frequency, so the highest
        sidelobes lie at the distances that hold small rises.
        """
        slots, spacing = np.argsort(self._bins), float(self.shape.spacing)
        at_distance = np.zeros(self.n + 1)
        for rise in range(1, min(self.n, _SMALL_RISES + 1 + int(self.window / spacing))):
            pairs = np.bincount(np.abs(slots[rise:] - slots[:-rise]), minlength=self.n + 1)
            at_distance += pairs / max(rise * spacing - self.window, 0.5)
        return list((1 + np.argsort(-(at_distance[1:-1] + at_distance[2:]))).tolist())

    @cached_property
    def _ends(self) -> Floats:
        """Each chip's first and last value, in the conjugated earlier copy and in the later."""
        own, other = self._earlier * turn(self._phases).conj(), self._later * turn(self._phases)
        return np.array([own, own * turn(-self._tones), other, other * turn(self._tones)])

    @cached_property
    def _quick_ends(self) -> Floats:
        """`_ends` in single precision. With a whole spacing the values are real."""
        if self.shape.spacing.denominator == 1:
            return self._ends.real.astype(np.float32)
        return self._ends.astype(np.complex64)

    def _chip_of_delay(self, k: int, dopplers: Floats) -> Floats:
        """Return |χ| [doppler, point] over the delays from k to k + 1 chips.

        The integral of a beat is its two tones, each divided by their distance. So over one chip of
        delay χ is two sums of the waveform's own tones, and each sum is one FFT.

        Only the cut at zero Doppler needs double precision, because its energy is integrated. The
        other rows just show where to look.
        """
        n, is_still = self.n, not dopplers.any()
        own_start, own_end, at_start, at_end = self._ends if is_still else self._quick_ends
        shifts = _shifts(tuple(dopplers.tolist()), n, self.points, self.delay_step)
        # Both are indexed by the slot i of the earlier copy. `other` has the tone of slot i + k.
        own, other = np.zeros((2, len(dopplers), n - k), own_start.dtype)
        direct: Any = 0
        for step, sign in ((0, 1), (1, -1)):
            i, j = slice(n - k - step), slice(k + step, n)
            ends = own_end[i] * (at_start if step else at_end)[j]
            starts = ends if step else own_start[i] * at_start[j]
            beat = (self._tones[j] - self._tones[i] - dopplers[:, None]).astype(own.real.dtype)
            if (is_slow := np.abs(beat) < _NEAR_ZERO).any():  # dividing would lose all precision
                slow = np.zeros_like(other)
                slow[:, step:] = starts * is_slow
                rate = beat.sum(1, where=is_slow) / np.maximum(1, is_slow.sum(1))
                overlap = self._overlap(step, rate[:, None])
                direct = direct + 1j * self._summed(slow * shifts.by_slot[:, : n - k], k) * overlap
                beat[is_slow] = np.inf
            weight = sign / (2 * np.pi) / beat
            own[:, i] += ends * weight
            other[:, step:] -= starts * weight
        if is_still:  # then one FFT makes both sums
            both = np.zeros((len(dopplers), n), complex)
            both[:, : n - k] = own
            both[:, k:] += other
            return np.abs(self._summed(both, 0) + direct) / n
        turned = shifts.by_slot[:, : n - k]
        total = self._summed(own * turned, 0) * shifts.by_point
        total += self._summed(other * turned, k)
        return np.abs(total + direct if np.ndim(direct) else total) / n

    def _overlap(self, step: int, beat: Floats) -> Floats:
        """Integrate a slow beat over the time that a chip overlaps the one k + `step` later."""
        parts = np.arange(self.points) * self.delay_step
        length, sign = (parts, -1) if step else (1 - parts, 1)
        return length * np.sinc(beat * length) * turn(sign * beat * length / 2)

    def _summed(self, amplitudes: Floats, first: int) -> Floats:
        """Sum the tones of the slots from `first` on, at each point of one chip of delay."""
        bins = self._bins[first : first + amplitudes.shape[1]]
        by_tone = np.zeros((len(amplitudes), self._period), amplitudes.dtype)
        if self._has_repeats:
            np.add.at(by_tone.T, bins, amplitudes.T)
        else:
            by_tone[:, bins] = amplitudes
        if amplitudes.dtype == np.complex64:  # NumPy would do an unscaled FFT in double precision
            by_tone[:, : self.highest] *= self._period
            period = np.fft.ifft(by_tone)
        else:
            period = np.fft.ifft(by_tone, norm="forward")
        if self.points <= self._period:
            return period[:, : self.points]
        return period.take(np.arange(self.points), axis=1, mode="wrap")


@lru_cache(maxsize=4)
def _nearest_first(delays: int, combs: int) -> list[tuple[int, int]]:
    """Order the pairs (delay, comb) so that the first few combs of the likeliest delays lead."""
    return sorted(product(range(delays), range(combs)), key=lambda at: (at[0] + 2) * (at[1] + 1))
