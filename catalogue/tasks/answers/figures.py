"""The figures that arrays can be ranked by, for the API, the commands, the pages and the charts.

A new figure needs a row here, a `Merit` in `maths/ranking`, and a field of `Best`.
"""

from math import log10
from typing import NamedTuple

from catalogue.errors import InputError
from catalogue.maths.arrays.definitions import peak_bound


class Figure(NamedTuple):
    """One figure to rank by.

    `name` is what users give as `by`, and `key` is the field of a result that holds the figure.
    `words` name it in a sentence, and `title` in a heading.

    `merit` is the name of the class that measures it. It is a name so that look-ups need not import
    that class. The class receives the order, followed by the parts of the question that `takes`
    lists. The hop needs no such class, since it is stored.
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
    """Return the figures that a ranking shows beside the hop.

    A ranking by either sidelobe shows both, since one of them alone can hide a bad pulse.
    """
    if figure in (SIDELOBE, PEAK_SIDELOBE):
        return SIDELOBE, PEAK_SIDELOBE
    return () if figure == HOP else (figure,)


def is_least_peak(peak: int, n: int) -> bool:
    """Whether the peak equals the lower bound for two Costas arrays of order n."""
    return peak == peak_bound(n)


def peak_level(peak: int, chips: int) -> str:
    """Format peak / chips in dB. A peak of 0 gives an empty string.

    >>> peak_level(2, 27), peak_level(7, 7), peak_level(0, 7)
    ('-22.6 dB', '0.0 dB', '')
    """
    return f"{20 * log10(peak / chips):.1f} dB" if peak else ""


def figure_named(by: str) -> Figure:
    """Return the figure with this name. Case does not matter, and _ may stand for -."""
    for figure in FIGURES:
        if figure.name == by.lower().replace("_", "-"):
            return figure
    names = ", ".join(figure.name for figure in FIGURES)
    raise InputError(f"arrays cannot be ranked by {by!r}: choose from {names}", parameter="by")
