"""The echo of a moving target by its definition, and the bank of filters that receives it.

Times are in chips from the start of the pulse. `motion` defines the Doppler shifts.
"""

from dataclasses import dataclass
from functools import cached_property
from math import ceil, sqrt, tanh

import numpy as np

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.signals.motion import Motion
from catalogue.maths.signals.shapes import Floats, PulseShape, midpoints, quick_turn

BANK_LOSS_DB = 1
EDGE = 1e-9  # a time that rounding leaves this far before a chip still counts as inside it

_FEWEST_POINTS, _FEWEST_SAMPLES = 8, 2**12
_TIMES_AT_ONCE = 2**16


@dataclass(frozen=True, eq=False)
class Echoes:
    """The echoes of one pulse, or of several `pulses` that start `period` chips apart."""

    f: Ints
    shape: PulseShape
    motion: Motion
    pulses: int = 1
    period: float = np.inf

    @cached_property
    def _phase_sizes(self) -> Floats:
        return self.shape.phase_sizes(self.f)

    @cached_property
    def _weights(self) -> Floats:
        return self.shape.chip_weights(self.f)

    def at(self, doppler: float, times: Floats, weighted: bool = False) -> Floats:
        """Return the echo at these times or, with `weighted`, the receiver's copy of it."""
        pieces = (times[i : i + _TIMES_AT_ONCE] for i in range(0, len(times), _TIMES_AT_ONCE))
        return np.concatenate([self._at(doppler, piece, weighted) for piece in pieces])

    def _at(self, doppler: float, times: Floats, weighted: bool) -> Floats:
        chips, parts, amplitudes = self._as_sent(doppler, times)
        if weighted:
            amplitudes *= self._weights[chips]
        cycles = np.einsum("tc,ct->t", self._phase_sizes[chips], self.shape.phase_curves(parts))
        cycles += self.motion.shift(doppler) * (times - len(self.f) / 2)
        return quick_turn(cycles) * amplitudes.astype(np.float32)

    def _as_sent(self, doppler: float, times: Floats) -> tuple[Ints, Floats, Floats]:
        """Return the chip heard at each time of the echo, the time into it, and the amplitude."""
        n, scale = len(self.f), float(self.motion.scale(doppler))
        sent = times + (scale - 1) * (times - n / 2)
        if self.pulses > 1:
            sent -= self.period * np.clip((sent + EDGE) // self.period, 0, self.pulses - 1)
        chips = np.floor(sent + EDGE).astype(int)
        amplitudes = sqrt(scale) * ((chips >= 0) & (chips < n)) * self.shape.envelope(n, sent)
        return np.clip(chips, 0, n - 1), sent - chips, amplitudes

    def weighted_energy(self, doppler: float, times: Floats) -> float:
        """Return the inner product of the echo with the receiver's copy, at these times."""
        chips, _, amplitudes = self._as_sent(doppler, times)
        return float(amplitudes**2 @ self._weights[chips])

    def lead(self, doppler: float) -> float:
        """Return how long before the pulse its echo starts. It is negative for a closing target."""
        return len(self.f) / 2 * (1 / float(self.motion.scale(doppler)) - 1)

    def tolerance(self, level: float) -> tuple[float, float]:
        """Return the negative and the positive Doppler shift at which the output falls to `level`.

        The output is that of the filter for a still target, at zero delay, as a share of its peak.
        The echo and the filter then differ by only a slow beat, which a few samples measure.
        """
        n = len(self.f)
        times = n * midpoints(max(_FEWEST_POINTS * n, _FEWEST_SAMPLES))
        copy = self.at(0, times, weighted=True).astype(complex)
        to_reach = level * abs(np.vdot(copy, self.at(0, times)))

        def edge(step: float) -> float:
            inside = 0.0
            for _ in range(7):  # each round takes steps an eighth as long as the last
                while abs(np.vdot(copy, self.at(inside + step, times))) >= to_reach:
                    inside += step
                step /= 8
            return inside

        return edge(-0.25 / n), edge(0.25 / n)

    def bank_steps(self, samples: float = np.inf) -> int:
        """Return how many filters a bank needs on each side of the filter for a still target.

        The bank then loses at most `BANK_LOSS_DB` anywhere in the window. A stretch can move one of
        the pulse's `samples` out of the filter, and that loss counts too.
        """
        is_stretched, level = self.motion.stretches, 10 ** (-BANK_LOSS_DB / 20)
        below, above = self.tolerance(min(level + is_stretched / samples, (1 + level) / 2))
        reach, window = min(-below, above), self.motion.window
        # equal steps of speed are a little wider in Doppler near the window's edge
        if is_stretched:
            mach = tanh(window / self.motion.carrier / 2)
            window = 2 * self.motion.carrier * mach / (1 - mach**2)
        return ceil(window / reach / 2 - 0.5)

    def bank_dopplers(self, steps: int) -> Floats:
        """Return the Doppler shifts of a bank's filters, the fastest receding target first.

        Their speeds are evenly spaced, and half a step is left at each end of the window.
        """
        shares = np.arange(steps, -steps - 1, -1) / (steps + 0.5)
        return self.motion.at_shares_of_the_speed(shares)
