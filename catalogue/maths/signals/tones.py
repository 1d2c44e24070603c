"""A permutation, or any pattern, as a phase-continuous train of tones.

Times and frequencies are exact fractions, so a chip that is no whole number of samples long
neither drifts nor gathers rounding errors.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from math import ceil
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from catalogue.maths.signals.shapes import PLAIN, Floats, PulseShape

Samples = NDArray[np.complex64]

SAMPLES_PER_BLOCK = 2**18


class Stretch(NamedTuple):
    """A run of `length` samples within one chip, which starts at sample number `first`."""

    chip: int
    first: int
    length: int


@dataclass(frozen=True)
class Signal:
    """A pulse of tones centred on zero. Each lasts `chip` seconds, and tone 1 is the lowest."""

    permutation: Sequence[int]
    chip: Fraction
    shape: PulseShape = PLAIN

    @property
    def duration(self) -> Fraction:
        return len(self.permutation) * self.chip

    @property
    def spacing(self) -> Fraction:
        return self.shape.spacing / self.chip

    @property
    def chirp(self) -> Fraction:
        return self.shape.chirp / self.chip

    @cached_property
    def bandwidth(self) -> Fraction:
        return self.shape.bandwidth(np.array(self.permutation)) / self.chip

    @cached_property
    def tones(self) -> list[Fraction]:
        """Each chip's offset from the centre."""
        middle = Fraction(max(self.permutation) + 1, 2)
        return [(frequency - middle) * self.spacing for frequency in self.permutation]

    @cached_property
    def weights(self) -> Floats:
        """The receiver's weight for each chip."""
        return self.shape.chip_weights(np.array(self.permutation))

    @cached_property
    def _cycles_before(self) -> list[Fraction]:
        return list(accumulate((tone * self.chip for tone in self.tones), initial=Fraction(0)))

    @cached_property
    def _bend_sizes(self) -> Floats:
        return self.shape.bend_sizes(np.array(self.permutation))

    def first_sample(self, index: int, rate: Fraction, start: Fraction | int = 0) -> int:
        """Return the first sample of chip `index`, from 0. Index n gives the end of the pulse."""
        return ceil((start + index * self.chip) * rate)

    def stretches(self, rate: Fraction, start: Fraction | int = 0) -> Iterator[Stretch]:
        """Yield the runs of samples in a pulse that begins at `start`. Sample 0 is at time 0."""
        for index in range(len(self.permutation)):
            end = self.first_sample(index + 1, rate, start)
            for first in range(self.first_sample(index, rate, start), end, SAMPLES_PER_BLOCK):
                yield Stretch(index, first, min(SAMPLES_PER_BLOCK, end - first))

    def block(
        self,
        stretch: Stretch,
        rate: Fraction,
        carrier: Fraction | int = 0,
        start: Fraction | int = 0,
    ) -> Samples:
        """Compute a run of samples. The pulse has phase 0 at `start`, and the carrier at time 0."""
        tone, time, steps = (
            self.tones[stretch.chip],
            stretch.first / rate,
            np.arange(stretch.length),
        )
        in_chip = time - start - stretch.chip * self.chip
        at_first = (self._cycles_before[stretch.chip] + tone * in_chip + carrier * time) % 1
        cycles = float(at_first) + float((tone + carrier) / rate) * steps
        if self.shape.has_plain_chips:
            return np.exp(2j * np.pi * cycles).astype(np.complex64)
        parts = float(in_chip / self.chip) + steps / float(rate * self.chip)
        cycles += self._bend_sizes[stretch.chip] @ self.shape.bend_curves(parts)
        amplitudes = self.shape.envelope(len(self.permutation), stretch.chip + parts)
        return (amplitudes * np.exp(2j * np.pi * cycles)).astype(np.complex64)

    def blocks(
        self, rate: Fraction, carrier: Fraction | int = 0, start: Fraction | int = 0
    ) -> Iterator[Samples]:
        """Yield the samples of the whole pulse."""
        for stretch in self.stretches(rate, start):
            yield self.block(stretch, rate, carrier, start)
