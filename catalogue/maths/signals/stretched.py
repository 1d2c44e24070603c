"""The response to echoes that motion has stretched, by correlating samples."""

from functools import cached_property

import numpy as np

from catalogue.maths.signals.sampled import Sampled, inner
from catalogue.maths.signals.shapes import Floats, midpoints, quick_turn


class Stretched(Sampled):
    """A response in which each Doppler shift has its own echo, as `motion` defines it.

    On the mirrored side time runs backwards. The echoes end `chips` after the start of the
    receiver's copy, and they begin as long before the copy as they end after it.
    """

    @property
    def _lead(self) -> int:
        """The number of samples of an echo that come before the receiver's copy."""
        return (self.chips - self.n) * self.points

    @cached_property
    def _copy(self) -> Floats:
        """The receiver's copy, scaled so that χ is 1 at the origin."""
        pulse, weights = self.shape.sampled(self.f, self.points), self.shape.chip_weights(self.f)
        energies = np.sum(np.abs(pulse) ** 2, axis=1, dtype=float)
        pulse *= (weights / (energies @ weights)).astype(np.float32)[:, None]
        return pulse.ravel()[:: self.sign].copy()

    @cached_property
    def _phase(self) -> tuple[Floats, Floats]:
        """Times from the middle of the pulse, and the pulse's phase at those times.

        The times include the edges of the chips, so the phase is nearly linear between them.
        """
        sizes, parts = self.shape.phase_sizes(self.f), np.zeros(1)
        if not self.shape.has_plain_chips:
            parts = np.arange(self.points) / self.points
        cycles = sizes @ self.shape.phase_curves(parts)
        at_the_end = sizes[-1] @ self.shape.phase_curves(np.ones(1))
        times = np.append(np.arange(self.n)[:, None] + parts, self.n) - self.n / 2
        return times, np.append(cycles, at_the_end)

    @cached_property
    def _times(self) -> Floats:
        """The times of an echo's samples, from its middle."""
        chips = 2 * self.chips - self.n
        return self.sign * chips * (midpoints(chips * self.points) - 0.5)

    def _echo(self, doppler: float) -> Floats:
        scale = float(self.motion.scale(self.sign * doppler))
        sent = scale * self._times
        cycles = np.interp(sent, *self._phase)
        cycles += self.motion.shift(self.sign * doppler) * self._times
        # An end of the echo lies within a sample, which then counts only in part.
        share = np.clip((self.n / 2 - np.abs(sent)) * (self.points / scale) + 0.5, 0, 1)
        if self.shape.ramp:
            share *= self.shape.envelope(self.n, sent + self.n / 2)
        return quick_turn(cycles) * (share * np.sqrt(scale)).astype(np.float32)

    def _at_lags(self, lags: list[int], dopplers: Floats) -> Floats:
        at_lags, length = np.zeros((len(lags), len(dopplers)), complex), len(self._copy)
        for column, doppler in enumerate(dopplers.tolist()):
            echo = self._echo(doppler)
            for row, start in enumerate(self._lead + lag for lag in lags):
                heard = echo[max(0, start) : max(0, start + length)]
                at_lags[row, column] = inner(self._copy[max(0, -start) :][: len(heard)], heard)
        return at_lags

    @cached_property
    def _passband(self) -> Floats:
        """The filter's spectrum, for echoes that start `_lead` samples early."""
        from scipy import fft

        padded = np.zeros(fft.next_fast_len(2 * self.samples), np.complex64)
        padded[self._lead :][: len(self._copy)] = self._copy
        return fft.fft(padded, overwrite_x=True).conj()

    def _at_all_lags(self, dopplers: Floats) -> Floats:
        from scipy import fft

        echoes = np.zeros((len(dopplers), len(self._passband)), np.complex64)
        for row, doppler in zip(echoes, dopplers.tolist(), strict=True):
            row[: len(self._times)] = self._echo(doppler)
        spectra = fft.fft(echoes, overwrite_x=True)
        spectra *= self._passband
        return fft.ifft(spectra, overwrite_x=True)
