"""Targets that move. Times are in chips, and frequencies in cycles per chip.

A target that closes at the speed v, in a medium of speed c, scales the time of its echo by
η = (c + v) / (c - v), about the middle of the pulse. On a carrier F, the responses name that motion
by ν = -F ln η. For a narrow band this is the ν of a plain Doppler shift, and opposite speeds have
opposite values.
"""

from math import inf, isfinite
from typing import NamedTuple

import numpy as np

from catalogue.maths.signals.shapes import Floats

# The stretch moves a sidelobe by less than 0.01 dB while |η - 1| times the time-bandwidth product
# stays below this.
_NEGLIGIBLE_STRETCH = 0.002


class Motion(NamedTuple):
    """The Doppler shifts up to ±`window`. On an infinite `carrier` they are plain shifts."""

    window: float = 0
    carrier: float = inf

    @property
    def stretches(self) -> bool:
        return isfinite(self.carrier)

    def scale(self, doppler: Floats | float) -> Floats:
        """Return η, the factor by which the echo is shorter than the pulse."""
        return np.exp(-np.asarray(doppler) / self.carrier)

    def shift(self, doppler: Floats | float) -> Floats:
        """Return F (η - 1), by which the echo's centre frequency lies above the pulse's."""
        if not self.stretches:
            return -np.asarray(doppler)
        return self.carrier * np.expm1(-np.asarray(doppler) / self.carrier)

    def furthest_shift(self, band: float) -> float:
        """Return how far the fastest closing target shifts the top of a band of this width."""
        return float(self.shift(-self.window)) * (1 + band / 2 / self.carrier)

    def at_shares_of_the_speed(self, shares: Floats) -> Floats:
        """Return the Doppler shifts at these shares, from -1 to 1, of the window's top speed."""
        if not self.stretches:
            return shares * self.window
        return 2 * self.carrier * np.arctanh(shares * np.tanh(self.window / self.carrier / 2))

    def simplest(self, time_bandwidth_product: float) -> "Motion":
        """Drop the stretch if plain shifts give the same sidelobes for a pulse of this size."""
        if self.window / self.carrier * time_bandwidth_product < _NEGLIGIBLE_STRETCH:
            return Motion(self.window)
        return self


AT_REST = Motion()
