"""What is written for a moving target: its echo, and a bank of filters.

Both begin `lead` samples before the pulse and last at least as long after it, to hold the longer
echo of a receding target. So the middle of every echo is at the middle of the samples.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import ceil, sqrt

import numpy as np

from catalogue.maths.signals.echoes import EDGE, Echoes
from catalogue.maths.signals.motion import Motion
from catalogue.maths.signals.shapes import Floats, quick_turn
from catalogue.maths.signals.streams import Train
from catalogue.maths.signals.tones import SAMPLES_PER_BLOCK, Samples, Signal

_SAMPLES_OF_ALL_ROWS = 2**22


@dataclass(frozen=True, eq=False)
class _MovingStream:
    train: Train
    motion: Motion

    @property
    def signal(self) -> Signal:
        return self.train.signal

    @property
    def rate(self) -> Fraction:
        return self.train.rate

    @cached_property
    def _echoes(self) -> Echoes:
        f, period = np.array(self.signal.permutation), self.train.start(1) / self.signal.chip
        return Echoes(f, self.signal.shape, self.motion, self.train.pulses, float(period))

    @property
    def _per_chip(self) -> float:
        return float(self.rate * self.signal.chip)

    def _first_sample(self, time: float) -> int:
        """Return the number of the first sample at or after this time, which is in chips."""
        return ceil((time - EDGE) * self._per_chip)

    def _lead(self, doppler: float) -> int:
        return max(0, self._first_sample(self._echoes.lead(doppler)))


@dataclass(frozen=True, eq=False)
class Echo(_MovingStream):
    """The echo of a pulse train from a target with this Doppler shift.

    All echoes within the window of `motion` have the same `lead` as the bank for that window.
    """

    doppler: float

    @property
    def lead(self) -> int:
        return self._lead(max(self.doppler, self.motion.window))

    @property
    def samples(self) -> int:
        return max(self.train.samples + 2 * self.lead, self.span(self.train.pulses - 1).stop)

    @property
    def amplitude(self) -> float:
        """The samples' amplitude. An echo keeps the pulse's energy, so a shorter one is louder."""
        return sqrt(self.motion.scale(self.doppler))

    def span(self, index: int) -> range:
        """Return the numbers of the samples that hold one pulse's echo."""
        n, start = len(self.signal.permutation), self.train.start(index) / self.signal.chip
        heard = n / 2 + (np.array([0, n]) + float(start) - n / 2) / self.motion.scale(self.doppler)
        return range(*(self.lead + self._first_sample(time) for time in heard))

    def blocks(self, carrier: Fraction | int = 0) -> Iterator[Samples]:
        """Yield the samples in blocks. A carrier has phase 0 where the pulse starts."""
        end = self.samples - self.lead
        for first in range(-self.lead, end, SAMPLES_PER_BLOCK):
            numbers = np.arange(first, min(end, first + SAMPLES_PER_BLOCK))
            block = self._echoes.at(self.doppler, numbers / self._per_chip)
            yield block * quick_turn(numbers * float(carrier / self.rate)) if carrier else block


@dataclass(frozen=True, eq=False)
class Bank(_MovingStream):
    """A bank of filters for one pulse, with a row for each Doppler shift.

    Each filter is the receiver's copy of that echo, conjugated and reversed in time. Its
    convolution with the echo peaks at 1.
    """

    dopplers: Floats

    @property
    def lead(self) -> int:
        return self._lead(self.motion.window)

    @property
    def taps(self) -> int:
        """The length of each row."""
        return self.train.samples + 2 * self.lead

    @property
    def samples(self) -> int:
        return len(self.dopplers) * self.taps

    def _times(self, at_once: int = SAMPLES_PER_BLOCK) -> Iterator[Floats]:
        """Yield the times of a row's taps in blocks, the latest first."""
        for first in range(0, self.taps, at_once):
            taps = np.arange(first, min(self.taps, first + at_once))
            yield (self.taps - 1 - self.lead - taps) / self._per_chip

    def _gain(self, doppler: float) -> float:
        return sum(self._echoes.weighted_energy(doppler, times) for times in self._times())

    def _filter(self, doppler: float, gain: float, times: Floats) -> Samples:
        copy = self._echoes.at(doppler, times, weighted=True)
        return (copy.conj() / gain).astype(np.complex64, copy=False)

    def blocks(self, carrier: Fraction | int = 0) -> Iterator[Samples]:
        """Yield the filters one row after another, always in baseband."""
        for doppler in self.dopplers.tolist():
            gain = self._gain(doppler)
            yield from (self._filter(doppler, gain, times) for times in self._times())

    def blocks_by_column(self) -> Iterator[Samples]:
        """Yield the filters one column after another, as MATLAB stores a matrix."""
        rows = [(doppler, self._gain(doppler)) for doppler in self.dopplers.tolist()]
        for times in self._times(1 + _SAMPLES_OF_ALL_ROWS // len(rows)):
            yield np.stack([self._filter(*row, times) for row in rows], axis=1).ravel()
