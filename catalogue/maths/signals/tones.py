"""A permutation as a phase-continuous train of tones.

Times and frequencies are exact fractions, so a chip that is no whole number of samples long
neither drifts nor gathers rounding errors.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil

import numpy as np
from numpy.typing import NDArray

_SAMPLES_PER_BLOCK = 2**18


@dataclass(frozen=True)
class Signal:
    """Tones `spacing` apart and centred on zero, each `chip` long, the lowest for frequency 1."""

    permutation: Sequence[int]
    chip: Fraction
    spacing: Fraction

    @property
    def duration(self) -> Fraction:
        return len(self.permutation) * self.chip

    @property
    def bandwidth(self) -> Fraction:
        """From the lowest tone to the highest, and half a chip's own width 1/chip beyond each."""
        return (len(self.permutation) - 1) * self.spacing + 1 / self.chip

    @property
    def tones(self) -> list[Fraction]:
        """Each chip's offset from the centre."""
        middle = Fraction(len(self.permutation) + 1, 2)
        return [(frequency - middle) * self.spacing for frequency in self.permutation]

    def first_sample(self, index: int, rate: Fraction) -> int:
        """The first sample taken in chip `index`, from 0; for index n, the number of samples."""
        return ceil(index * self.chip * rate)

    def blocks(
        self, rate: Fraction, carrier: Fraction | int = 0
    ) -> Iterator[NDArray[np.complex64]]:
        """The samples at times 0, 1/rate, ..., with amplitude 1 and phase 0 at the start."""
        cycles = Fraction(0)
        for index, tone in enumerate(self.tones):
            frequency, end = tone + carrier, self.first_sample(index + 1, rate)
            for first in range(self.first_sample(index, rate), end, _SAMPLES_PER_BLOCK):
                start = (cycles + frequency * (first / rate - index * self.chip)) % 1
                steps = np.arange(min(_SAMPLES_PER_BLOCK, end - first))
                phase = float(start) + float(frequency / rate) * steps
                yield np.exp(2j * np.pi * phase).astype(np.complex64)
            cycles += frequency * self.chip
