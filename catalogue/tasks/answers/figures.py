"""The figures that arrays are ranked by. The API, the commands, the pages and the charts read them.

A new figure needs a row here, a `Merit` in `maths/ranking`, and a field of `Best`.
"""

from math import log10
from typing import NamedTuple

from catalogue.errors import InputError
from catalogue.maths.arrays.definitions import peak_bound


class Figure(NamedTuple):
    """`name` is what users give as `by`, and `key` is the field of an answer that holds the figure.

    `words` stand in a sentence, and `title` heads a column or an axis. `merit` names the class that
    measures it, which look-ups need not load. That class is given the order, and then the parts of
    the question that the figure `takes`. The hop needs no merit, since it is stored.
    """

    name: str
    key: str
    words: str
    title: str
    merit: str = ""
    takes: tuple[str, ...] = ()
    unit: str = ""

    @property
    def heading(self) -> str:
        """The title with its unit."""
        return f"{self.title} ({self.unit})" if self.unit else self.title


HOP = Figure("hop", "max_hop", "maximal hop", "Maximal hop", unit="tones")
_PULSE = ("shape", "motion")
SIDELOBE = Figure(
    "sidelobe", "far_sidelobe_db", "far sidelobe", "Far sidelobe", "FarSidelobe", _PULSE, "dB"
)
PEAK_SIDELOBE = Figure(
    "peak-sidelobe",
    "peak_sidelobe_db",
    "peak sidelobe",
    "Peak sidelobe",
    "PeakSidelobe",
    _PULSE,
    "dB",
)
FIGURES = (
    HOP,
    SIDELOBE,
    PEAK_SIDELOBE,
    Figure("hits", "hits", "number of hits", "Hits", "Hits", ("window",)),
    Figure("wrap-hop", "wrap_hop", "wrap hop", "Wrap hop", "WrapHop"),
    Figure(
        "interference", "interference", "interference", "Interference", "Interference", ("against",)
    ),
)
FIGURE_OF_KEY = {figure.key: figure for figure in FIGURES}


def shown_with(figure: Figure) -> tuple[Figure, ...]:
    """The figures of a ranking besides the hop. Either sidelobe alone can hide a bad pulse."""
    if figure in (SIDELOBE, PEAK_SIDELOBE):
        return SIDELOBE, PEAK_SIDELOBE
    return () if figure == HOP else (figure,)


def is_least_peak(peak: int, n: int) -> bool:
    """Whether no two Costas arrays of order n have a lower peak."""
    return peak == peak_bound(n)


def peak_level(peak: int, chips: int) -> str:
    """A peak as a share of the chips, in dB; empty for 0, which has no level.

    >>> peak_level(2, 27), peak_level(7, 7), peak_level(0, 7)
    ('-22.6 dB', '0.0 dB', '')
    """
    return f"{20 * log10(peak / chips):.1f} dB" if peak else ""


def figure_named(by: str) -> Figure:
    """The figure that users mean, in either case and with - or _."""
    for figure in FIGURES:
        if figure.name == by.lower().replace("_", "-"):
            return figure
    names = ", ".join(figure.name for figure in FIGURES)
    raise InputError(f"cannot rank by {by!r}: choose from {names}", parameter="by")
