"""A receiver's response to a pulse: χ(τ, ν), the integral of x(t + τ) h*(t) exp(-2πiνt).

x is the pulse and h the receiver's copy, scaled so that χ(0, 0) = 1. Delays τ are in chips, and
Doppler shifts ν in cycles per chip. A `Response` covers one side: the delays from 0 on. The
negative delays form the other side, which is mirrored through the origin so that its delays are
positive too. For a plain Doppler shift, mirroring exchanges x and h.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from math import ceil
from typing import NamedTuple

import numpy as np

from catalogue.maths.arrays.definitions import Ints, is_permutation
from catalogue.maths.signals.motion import AT_REST, Motion
from catalogue.maths.signals.shapes import Floats, PulseShape

# The least number of grid points to a resolution cell, in each direction. A rough grid only shows
# where to look.
OVERSAMPLING, ROUGH_OVERSAMPLING = 4, 2


def turn(cycles: Floats) -> Floats:
    """Return the point of the unit circle that is reached after this many cycles."""
    return np.exp(2j * np.pi * cycles)


class Glimpse(NamedTuple):
    """A part of a rough grid: |χ| indexed [doppler, delay], on the side with this `sign`."""

    sign: int
    values: Floats
    delays: Floats
    dopplers: Floats


class Response(ABC):
    """|χ| at any point, and on a grid over the Doppler shifts of `motion`.

    `sign` is -1 for the mirrored side. Nothing is computed at first, so `size` can be checked
    before any work is done.
    """

    delay_step: float
    points: int  # in one chip of delay
    size: int  # a measure of the work of scanning it
    rows_at_once: int

    def __init__(
        self,
        f: Ints,
        shape: PulseShape,
        motion: Motion = AT_REST,
        sign: int = 1,
        is_rough: bool = False,
    ) -> None:
        self.f, self.n, self.shape, self.motion, self.sign = f, len(f), shape, motion, sign
        self.highest, self.window, self.is_rough = int(f.max()), motion.window, is_rough
        self.oversampling = ROUGH_OVERSAMPLING if is_rough else OVERSAMPLING
        # Under a stretch, the highest tone is shifted this much further than the carrier.
        widening = 1 + shape.span(self.highest) / 2 / motion.carrier
        self.doppler_step = 1 / self.n / self.oversampling / widening
        self.rows = 2 * ceil(self.window / self.doppler_step) + 1
        # The number of chips of delay over which the longest echo still meets the receiver's copy.
        self.chips = ceil(self.n * (1 + float(motion.scale(-self.window))) / 2)
        self._lay_out_delays()

    @abstractmethod
    def _lay_out_delays(self) -> None:
        """Set `delay_step`, `points`, `size` and `rows_at_once`."""

    @property
    def is_textbook(self) -> bool:
        """Whether the main lobe is known to be one resolution cell."""
        return self.shape.is_plain and is_permutation(self.f)

    def sides(self) -> list["Response"]:
        """Return this side, and the mirrored side if it differs."""
        if self.shape.window is None and not self.motion.stretches:
            return [self]
        return [self, type(self)(self.f, self.shape, self.motion, -self.sign, self.is_rough)]

    def rough(self) -> "Response":
        """Return the same response on a rough grid."""
        return type(self)(self.f, self.shape, self.motion, self.sign, is_rough=True)

    def chip_weights(self) -> tuple[Floats, Floats]:
        """Return the weight of each chip in the earlier copy, and in the delayed copy."""
        weights, none = self.shape.chip_weights(self.f), np.ones(self.n)
        return (weights, none) if self.sign > 0 else (none, weights)

    def blocks(self) -> Iterator[Floats]:
        """Yield the grid's Doppler shifts a few at a time. The first block holds only 0."""
        yield np.zeros(1)
        upper = np.minimum(np.arange(1, self.rows // 2 + 1) * self.doppler_step, self.window)
        for first in range(0, len(upper), self.rows_at_once):
            block = upper[first : first + self.rows_at_once]
            yield from (block, -block)

    def combs(self, most: int) -> list[Floats]:
        """Split the window's Doppler shifts into combs of at most `most` shifts each.

        Each comb spans the whole window, and falls between the teeth of the combs before it.
        Together they are as dense as the grid.
        """
        dopplers, bits = np.linspace(-self.window, self.window, self.rows), 0
        while most << bits < self.rows:
            bits += 1
        firsts = (int(f"{index:0{bits}b}"[::-1], 2) for index in range(1 << bits))
        return [dopplers[first :: 1 << bits] for first in firsts if first < self.rows]

    def cut(self, delays: Floats) -> Floats:
        """Return |χ| at zero Doppler."""
        return self.patch(delays, np.zeros(1))[0]

    def doppler_cut(self, dopplers: Floats) -> Floats:
        """Return |χ| at zero delay."""
        return self.patch(np.zeros(1), dopplers)[:, 0]

    @abstractmethod
    def patch(self, delays: Floats, dopplers: Floats) -> Floats:
        """Return |χ| at these points, indexed [doppler, delay]."""

    @abstractmethod
    def scan(self, dopplers: Floats) -> Iterator[Floats]:
        """For each whole chip of delay, yield |χ| [doppler, point] on the grid over that chip."""

    @abstractmethod
    def glimpses(self, is_far: bool) -> Iterator[Glimpse]:
        """Yield parts of the grid on every side, the likeliest to hold a high sidelobe first.

        They cover the delays from one chip on if `is_far`, and otherwise the first chip.
        """
