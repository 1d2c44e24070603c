"""Pictures of arrays and rankings.

Only this module and `signal_charts` import Matplotlib. Call `image_formats.check_matplotlib` first.
"""

import io
from collections.abc import Mapping, Sequence
from typing import Any, Literal

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import offset_copy

from catalogue.maths.arrays.correlations import overview, summit
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.measuring.least_hops import PAPER_CONSTANTS, conjectured_hop

BLUE, ORANGE, RED = "#1f5fa8", "#e08214", "#c51b1b"
_MOST_CELLS = 333
_INCHES_OF_THE_DOTS = 5.8


class Picture(Figure):
    """A figure that a notebook shows, whether or not pyplot has been set up there."""

    def __init__(self, width: float, height: float) -> None:
        super().__init__(figsize=(width, height), layout="constrained")

    def _repr_png_(self) -> bytes:
        self.savefig(image := io.BytesIO(), format="png")
        return image.getvalue()


def one_panel(axes: Axes | None, width: float, height: float) -> tuple[Figure, Axes]:
    """The caller's axes with their figure, or else new ones of this size in inches."""
    if axes is None:
        axes = Picture(width, height).subplots()
    figure = axes.figure.figure  # the whole figure, even if the axes are in a subfigure
    assert isinstance(figure, Figure)
    return figure, axes


def legend_below(axes: Axes, columns: int, **style: Any) -> None:
    """Put the legend under the axis label, where it hides nothing."""
    below = offset_copy(axes.transAxes, axes.figure.figure, y=-32, units="points")
    style |= {"bbox_to_anchor": (0.5, 0), "bbox_transform": below}
    axes.legend(loc="upper center", ncols=columns, frameon=False, **style)


def _whole_ticks(axes: Axes) -> None:
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))


def _aspect(width: int, height: int) -> Literal["equal", "auto"]:
    """Use square cells, unless the picture would be very narrow."""
    return "equal" if max(width, height) <= 3 * min(width, height) else "auto"


def dots(arrays: Sequence[tuple[str, Ints]], ax: Axes | None) -> Figure:
    """One or two arrays, frequency 1 at the top as in the definition."""
    slots, tones = max(len(f) for _, f in arrays), max(int(f.max()) for _, f in arrays)
    n = max(slots, tones)
    figure, axes = one_panel(ax, 6.4, 6.6)
    share = 1 if ax is None else min(axes.bbox.size) / figure.dpi / _INCHES_OF_THE_DOTS
    size = max(2.6, share * min(24, 210 / n))
    for index, (name, f) in enumerate(arrays):
        style: dict[str, Any] = (
            {"color": ORANGE, "marker": "x"} if index else {"color": BLUE, "marker": "o"}
        )
        axes.plot(np.arange(1, len(f) + 1), f, linestyle="", markersize=size, label=name, **style)
    axes.set(xlim=(0.5, slots + 0.5), ylim=(tones + 0.5, 0.5), aspect=_aspect(slots, tones))
    axes.set(xlabel="Time slot", ylabel="Frequency number")
    _whole_ticks(axes)
    if n <= 60:
        for axis, cells in ((axes.xaxis, slots), (axes.yaxis, tones)):
            axis.set_ticks(np.arange(1.5, cells), minor=True)
        axes.grid(which="minor", color="0.88")
        axes.tick_params(which="minor", length=0)
    if len(arrays) > 1:
        legend_below(axes, 2, markerscale=8 / size)
    else:
        axes.set_title(f"{arrays[0][0]}, {'order' if slots == tones else 'length'} {slots}")
    return figure


def correlation(f: Ints, g: Ints, title: str, ax: Axes | None) -> Figure:
    """Draw a correlation surface. A peak far above all other values gets a colour of its own."""
    (_, u, v, _), below, above = summit(f, g), int(f.max()), int(g.max())
    width, height = len(f) + len(g) - 1, below + above - 1
    surface, values = overview(f, g, _MOST_CELLS)
    peak, runner_up = int(values[-1]), int(values[-2]) if len(values) > 1 else 0
    top = runner_up if peak > runner_up + 1 and runner_up else peak
    colours = ListedColormap(["white", *colormaps["Blues"](np.linspace(0.3, 1, top))])
    figure, axes = one_panel(ax, 7.4, 6.6)
    picture = axes.imshow(
        surface,
        cmap=colours.with_extremes(over=RED),
        norm=BoundaryNorm(np.arange(top + 2) - 0.5, top + 1) if top < 256 else None,
        extent=(0.5 - len(f), len(g) - 0.5, 0.5 - below, above - 0.5),
        aspect=_aspect(width, height),
        origin="lower",
        interpolation="nearest",
    )
    ring = max(11, 560 / (max(width, height) + 1))
    axes.plot(v, u, "o", markersize=ring, fillstyle="none", color=RED, clip_on=False)
    axes.set(xlabel="Time shift v (slots)", ylabel="Frequency shift u (tones)")
    axes.set_title(f"{title}\nPeak {peak} at v = {v}, u = {u} (ringed)", fontsize=11)
    _whole_ticks(axes)
    is_shrunk = max(width, height) > _MOST_CELLS
    bar = axes.figure.colorbar(
        picture,
        ax=axes,
        label="Coinciding dots" + (" (the most within each pixel)" if is_shrunk else ""),
        ticks=MaxNLocator(integer=True),
        extend="max" if top < peak else "neither",
        shrink=0.8,
    )
    bar.minorticks_off()
    return figure


def _as_fraction(q: Any, hop: Any) -> Any:
    return hop / q


def _as_shortfall(q: Any, hop: Any) -> Any:
    return q - hop


def survey(
    hops: Mapping[str, Sequence[tuple[int, int]]], fitted: Mapping[str, tuple[float, float]]
) -> Figure:
    """Draw each method's least hop divided by q, and q minus that hop, as in Drakakis (2009)."""
    figure = Picture(11, 8)
    for (upper, lower), (method, points) in zip(figure.subplots(2, 2).T, hops.items(), strict=True):
        size = "p" if method == "W1log" else "q"
        q, hop = np.array(points).T
        grid = np.linspace(q[0], q[-1], 400)
        paper_c1, paper_c2 = PAPER_CONSTANTS[method]
        curves = [("Paper", (paper_c1, paper_c2), {"color": ORANGE})]
        if paper_c2:
            curves.append(
                ("Paper, first term", (paper_c1, 0.0), {"color": ORANGE, "linestyle": ":"})
            )
        if method in fitted:
            curves.append(("Fitted", fitted[method], {"color": "black", "linestyle": "--"}))
        for axes, shown, name in (
            (upper, _as_fraction, f"Least maximal hop / {size}"),
            (lower, _as_shortfall, f"{size} \u2212 least maximal hop"),
        ):
            axes.plot(q, shown(q, hop), ".", color=BLUE, markersize=4, label="Exact")
            for source, (c1, c2), style in curves:
                label = f"{source}: $C_1$ = {c1:.2f}, $C_2$ = {c2:.2f}"
                axes.plot(grid, shown(grid, conjectured_hop(grid, (c1, c2))), label=label, **style)
            axes.set(xlabel=f"Field size {size}", ylabel=name, title=method)
            axes.grid(color="0.92")
            axes.legend(loc="lower right", fontsize=9)
    figure.suptitle(r"Least maximal hop against $q - C_1\sqrt{q \ln q} - C_2 \ln q$")
    return figure


def fronts(
    points: Mapping[int, Sequence[tuple[int, float]]],
    hop_heading: str,
    heading: str,
    condition: str,
) -> Figure:
    """Draw each order's trade-off: the best figure for each bound on the hop."""
    figure = Picture(7.4, 5.2)
    axes, drawn = figure.subplots(), {n: own for n, own in points.items() if own}
    for n, own in drawn.items():
        axes.step(*zip(*own, strict=True), "o-", where="post", markersize=5, label=f"Order {n}")
    axes.set(xlabel=hop_heading, ylabel=heading)
    _whole_ticks(axes)
    if any(isinstance(value, float) for own in drawn.values() for _, value in own):
        axes.yaxis.set_major_locator(MaxNLocator(steps=[1, 2, 5, 10]))
    axes.grid(color="0.92")
    if 1 < len(drawn) <= 20:
        figure.legend(loc="outside right upper", fontsize=9)
    orders = f"order {min(drawn)}" if len(drawn) == 1 else f"orders {min(drawn)} to {max(drawn)}"
    title = f"The arrays of {orders} that none beats in both"
    axes.set_title(f"{title}\n{condition}".strip(), wrap=True)
    return figure
