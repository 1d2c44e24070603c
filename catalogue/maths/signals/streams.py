"""The samples that are written: what a transmitter sends, and the receiver's filter."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import ceil

import numpy as np

from catalogue.maths.signals.tones import SAMPLES_PER_BLOCK, Samples, Signal

_SAMPLES_KEPT = 2**22


@dataclass(frozen=True)
class Train:
    """A pulse every `period`, each followed by silence. Without a period there is one pulse."""

    signal: Signal
    rate: Fraction
    pulses: int = 1
    period: Fraction | None = None

    @property
    def samples(self) -> int:
        return ceil(self.start(self.pulses) * self.rate)

    def start(self, index: int) -> Fraction:
        """Return the time at which a pulse begins. Pulses count from 0."""
        return index * (self.period or self.signal.duration)

    def span(self, index: int) -> range:
        """Return the numbers of the samples that hold one pulse."""
        start = self.start(index)
        return range(ceil(start * self.rate), ceil((start + self.signal.duration) * self.rate))

    def blocks(self, carrier: Fraction | int = 0) -> Iterator[Samples]:
        """Yield the samples. Each pulse begins at phase 0, and a carrier runs on between them."""
        kept: dict[tuple[Fraction, Fraction], Samples] = {}
        room = _SAMPLES_KEPT if self.pulses > 1 else 0
        for index in range(self.pulses):
            start, span = self.start(index), self.span(index)
            # Pulses have the same samples if they start at the same phase of the sample clock and
            # of the carrier.
            alike = start * self.rate % 1, start * carrier % 1
            if alike not in kept and len(span) <= room:
                kept[alike] = np.concatenate(list(self.signal.blocks(self.rate, carrier, start)))
                room -= len(span)
            if alike in kept:
                yield kept[alike]
            else:
                yield from self.signal.blocks(self.rate, carrier, start)
            end = ceil(self.start(index + 1) * self.rate)
            for first in range(span.stop, end, SAMPLES_PER_BLOCK):
                yield np.zeros(min(SAMPLES_PER_BLOCK, end - first), np.complex64)


@dataclass(frozen=True)
class ReceiveFilter:
    """The receiver's weighted copy of one pulse, conjugated and reversed in time."""

    signal: Signal
    rate: Fraction

    @property
    def samples(self) -> int:
        return self.signal.first_sample(len(self.signal.permutation), self.rate)

    @cached_property
    def gain(self) -> float:
        """The peak of the pulse convolved with the filter, before the filter is scaled."""
        total = 0.0
        for stretch in self.signal.stretches(self.rate):
            energy: float = stretch.length
            if self.signal.shape.ramp:
                energy = np.sum(np.abs(self.signal.block(stretch, self.rate)) ** 2, dtype=float)
            total += self.signal.weights[stretch.chip] * energy
        return total

    def blocks(self, carrier: Fraction | int = 0) -> Iterator[Samples]:
        """Yield the filter's taps in blocks.

        In baseband they are scaled so that the output peaks at 1. On a carrier they will be written
        as whole numbers, so the largest weight is scaled to 1 instead.
        """
        weights = self.signal.weights
        scaled = weights / (np.abs(weights).max() if carrier else self.gain)
        for stretch in reversed(list(self.signal.stretches(self.rate))):
            block = self.signal.block(stretch, self.rate, carrier)
            yield block[::-1].conj() * np.float32(scaled[stretch.chip])
