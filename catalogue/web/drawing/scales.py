"""The axes of charts.

Positions are percentages, so a chart fits any width with the same text size.
"""

from collections.abc import Iterable
from math import ceil, floor, log10
from typing import NamedTuple

_MOST_TICKS = 6
_MOST_NUMBERED_CELLS = 16
_MARGIN = 0.04


class Scale(NamedTuple):
    """An axis. The value `start` lies at the left or top. `ticks` pairs values with their text."""

    start: float
    end: float
    ticks: list[tuple[float, str]]

    def __call__(self, value: float) -> str:
        return f"{100 * (value - self.start) / (self.end - self.start):.2f}%"

    @property
    def upwards(self) -> "Scale":
        return Scale(self.end, self.start, self.ticks)


def linear(values: Iterable[float]) -> Scale:
    """A scale that holds the values, with round ticks. Whole values get whole ticks.

    >>> [text for _, text in linear([15, 29]).ticks], [text for _, text in linear([-1.5]).ticks]
    (['15', '20', '25'], ['-2', '-1.8', '-1.6', '-1.4', '-1.2', '-1'])
    """
    values = list(values) or [0]
    low, high = min(values), max(values)
    margin = _MARGIN * (high - low) or 0.5
    low, high = low - margin, high + margin
    least = (high - low) / _MOST_TICKS
    if all(isinstance(value, int) for value in values):
        least = max(1, least)
    power = 10.0 ** floor(log10(least))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
    ticks = [index * step for index in range(ceil(low / step), floor(high / step) + 1)]
    return Scale(low, high, [(tick, f"{tick:,g}") for tick in ticks])


def cells(count: int) -> Scale:
    """A scale for cells that are numbered from 1, with each number in the middle of its cell.

    >>> [text for _, text in cells(3).ticks], [text for _, text in cells(40).ticks]
    (['1', '2', '3'], ['1', '10', '20', '30', '40'])
    """
    numbers: Iterable[float] = range(1, count + 1)
    if count > _MOST_NUMBERED_CELLS:
        numbers = [1, *(tick for tick, _ in linear([1, count]).ticks if 1 < tick <= count)]
    return Scale(0.5, count + 0.5, [(number, f"{number:,g}") for number in numbers])


def around_zero(most: int) -> Scale:
    """A scale from -`most` to `most`, with a margin."""
    return Scale(-1.1 * most, 1.1 * most, [(-most, f"-{most}"), (0, "0"), (most, f"+{most}")])


def decades(most: int) -> Scale:
    """A scale of the logarithms of counts up to `most`.

    >>> [text for _, text in decades(30_000).ticks]
    ['1', '10', '100', '1k', '10k']
    """
    top = max(1, log10(most))
    powers = range(floor(top) + 1)
    ticks = [(float(p), f"{10 ** (p % 3)}{' kMG'[p // 3]}".strip()) for p in powers]
    return Scale(-0.25, top * (1 + _MARGIN), ticks)


def short_count(count: int) -> str:
    """A count in four characters or so.

    >>> short_count(712), short_count(8_024), short_count(163_344), short_count(1_034_288)
    ('712', '8.0k', '163k', '1.0M')
    """
    if count < 1000:
        return str(count)
    value, unit = (count / 1e3, "k") if count < 999_500 else (count / 1e6, "M")
    return f"{value:.1f}{unit}" if value < 9.95 else f"{value:.0f}{unit}"
