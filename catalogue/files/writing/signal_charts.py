"""Pictures of waveforms. `chip` is a chip's duration in seconds; without it, axes are in chips."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, MaxNLocator

from catalogue.files.writing.charts import BLUE, ORANGE, RED, Picture, legend_below, one_panel
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.signals.ambiguity import Surface
from catalogue.maths.signals.main_lobe import delay_edge
from catalogue.maths.signals.responses import Response
from catalogue.maths.signals.shapes import Floats, PulseShape
from catalogue.maths.signals.sidelobes import Figures, decibels
from catalogue.maths.signals.spectrum import Spectrogram, Spectrum
from catalogue.units import format_quantity

_GREY, _CYAN = "0.68", "#19a7ce"
_MOST_CHIPS_TRACED = 40


class Measured(NamedTuple):
    """A pulse with its figures."""

    response: Response
    figures: Figures


def _level(magnitude: Floats) -> Floats:
    return 20 * np.log10(np.maximum(magnitude, 1e-9))


def axis_units(chip: float | None) -> tuple[str, str]:
    """Return the units of the time axis and the frequency axis."""
    return ("s", "Hz") if chip else ("chips", "cycles per chip")


def _name_axis(axis: Axis, what: str, unit: str) -> None:
    """Label an axis. Seconds and hertz go on the ticks, and other units go in the label."""
    if unit in ("s", "Hz"):
        axis.set_label_text(what)
        axis.set_major_formatter(EngFormatter(unit))
    else:
        axis.set_label_text(f"{what} ({unit})")


def ambiguity(surfaces: dict[str, Surface], units: tuple[str, str], n: int, title: str) -> Figure:
    """Two surfaces side by side under their names, in dB below a perfect match.

    `units` are those of the delays and of the Doppler shifts: the `axis_units`, or m and m/s.
    """
    figure = Picture(11, 5)
    floor = -10 * np.ceil(2 * np.log10(n) + 1)  # the sidelobes stand near 1/n
    panels, (across, upward) = figure.subplots(1, 2), units
    for axes, (name, surface) in zip(panels, surfaces.items(), strict=True):
        rows, columns = surface.magnitude.shape
        x, y = surface.delay * columns / (columns - 1), surface.doppler * rows / (rows - 1)
        picture = axes.imshow(
            _level(surface.magnitude),
            extent=(-x, x, -y, y),
            origin="lower",
            aspect="auto",
            vmin=floor,
            vmax=0,
            cmap="magma",
            interpolation="nearest",
        )
        axes.set_title(name, fontsize=11)
        _name_axis(axes.xaxis, "Range beyond the target" if across == "m" else "Delay", across)
        _name_axis(axes.yaxis, "Closing speed" if upward == "m/s" else "Doppler shift", upward)
        axes.xaxis.set_major_locator(MaxNLocator(5, symmetric=True))
    figure.colorbar(picture, ax=panels, label="Magnitude (dB)")
    figure.suptitle(title)
    return figure


def _both_ways(
    response: Response, cut: Callable[[Response, Floats], Floats], reach: float
) -> tuple[Floats, Floats]:
    at = np.linspace(0, reach, 300)
    values = [cut(side, at) for side in response.sides()]
    return np.append(-at[::-1], at), np.append(values[-1][::-1], values[0])


def _draw_cuts(
    panels: dict[str, Axes], pulse: Measured, near: float, seconds: float, colour: str, label: str
) -> None:
    magnitudes, delays, _ = np.array(pulse.figures.cut).T
    shifts, at_shifts = _both_ways(pulse.response, Response.doppler_cut, 6 / pulse.response.n)
    close, at_close = _both_ways(pulse.response, Response.cut, near)
    curves = {
        "whole": (delays * seconds, magnitudes),
        "near": (close * seconds, at_close),
        "doppler": (shifts / seconds, at_shifts),
    }
    if "chip" in panels:
        in_chip = np.abs(delays) <= 1
        curves["chip"] = delays[in_chip] * seconds, magnitudes[in_chip]
    for key, (x, y) in curves.items():
        panels[key].plot(x, _level(y), color=colour, linewidth=0.8, label=label)
        panels[key].set_xlim(x[0], x[-1])


def _mark_figures(axes: Axes, pulse: Measured, seconds: float) -> None:
    figures, is_symmetric = pulse.figures, pulse.response.shape.window is None
    for name, lobe, colour, size in (
        ("Peak", figures.peak, RED, 10),
        ("Far", figures.far, ORANGE, 6),
    ):
        if (height := decibels(lobe.magnitude)) is not None:
            at = np.array([1, -1] if is_symmetric else [1]) * lobe.delay * seconds
            label = f"{name} sidelobe {height:.2f} dB"
            axes.plot(
                at, 0 * at + height, "o", color=colour, fillstyle="none", ms=size, label=label
            )
            axes.axhline(height, color=colour, linewidth=0.7, linestyle=":")
    if (integrated := decibels(figures.energy_ratio, 10)) is not None:
        axes.plot([], [], " ", label=f"Integrated sidelobe {integrated:.2f} dB")


def cuts(pulse: Measured, plain: Measured | None, title: str, chip: float | None) -> Figure:
    """The zero-Doppler cut, whole and near the main lobe, and the zero-delay cut.

    A shaped pulse is drawn over the `plain` one. Tones far apart get a panel for grating lobes.
    """
    response, seconds = pulse.response, chip or 1
    names = {
        "whole": "Zero Doppler",
        "near": "Zero Doppler, near the main lobe",
        "chip": "Zero Doppler, within a chip",
        "doppler": "Zero delay",
    }
    lower = ["near", "chip", "doppler"] if response.shape.spacing > 1 else ["near", "doppler"]
    time_unit, frequency_unit = axis_units(chip)
    figure = Picture(11, 7.4)
    panels = figure.subplot_mosaic([["whole"] * len(lower), list(lower)], sharey=True)
    cell = delay_edge((plain or pulse).response)
    near = min(response.n, max(6 * cell, 4 * delay_edge(response)))
    if plain:
        _draw_cuts(panels, plain, near, seconds, _GREY, "Plain pulse")
    _draw_cuts(panels, pulse, near, seconds, BLUE, "Shaped pulse" if plain else "")
    floor = -10 * np.ceil(2 * np.log10(response.n * max(1, float(response.shape.spacing))) + 2)
    for key, axes in panels.items():
        axes.set_ylim(floor, 3)
        axes.set_title(names[key], fontsize=11)
        axes.grid(color="0.92")
        if key == "doppler":
            _name_axis(axes.xaxis, "Doppler shift", frequency_unit)
        else:
            _name_axis(axes.xaxis, "Delay", time_unit)
            _mark_figures(axes, pulse, seconds)
        if chip:
            axes.xaxis.set_major_locator(MaxNLocator(len(lower) % 2 + 4, symmetric=True))
    for key in ("whole", "near"):
        panels[key].set_ylabel("Magnitude (dB)")
    if panels["whole"].get_legend_handles_labels()[0]:
        panels["whole"].legend(loc="upper right", fontsize=9)
    figure.suptitle(title)
    return figure


def spectrum(
    curves: dict[str, Spectrum],
    band: tuple[float, float],
    title: str,
    chip: float | None,
    ax: Axes | None,
) -> Figure:
    """Draw the pulse's spectrum, with its occupied band and any `plain` and `filter` curves."""
    figure, axes = one_panel(ax, 9, 5.4)
    seconds, (low, high) = chip or 1, band
    _, frequency_unit = axis_units(chip)
    top = curves["pulse"].density.max()
    for key, label, colour in (
        ("plain", "Plain pulse", _GREY),
        ("pulse", "Shaped pulse" if "plain" in curves else "Pulse", BLUE),
        ("filter", "Receiver's filter", ORANGE),
    ):
        if key in curves:
            frequencies, density = curves[key]
            level = _level(np.sqrt(density / top))
            axes.plot(frequencies / seconds, level, color=colour, linewidth=1, label=label)
    width = f"{high - low:.4g} cycles per chip"
    if chip:
        width = format_quantity((high - low) / chip, "Hz", 4)
    label = f"99 % of the power: {width}"
    axes.axvspan(low / seconds, high / seconds, color=BLUE, alpha=0.08, linewidth=0, label=label)
    reach = curves["pulse"].frequencies[-1] / seconds
    axes.set(xlim=(-reach, reach), ylabel="Power density (dB from the pulse's peak)")
    axes.set_ylim(-70, max(3, *(10 * np.log10(c.density.max() / top) + 3 for c in curves.values())))
    _name_axis(axes.xaxis, "Frequency from the centre", frequency_unit)
    axes.grid(color="0.92")
    legend_below(axes, 4 if ax is None else 2, fontsize=9)
    axes.set_title(title)
    return figure


def spectrogram(
    picture: Spectrogram,
    f: Ints,
    shape: PulseShape,
    title: str,
    chip: float | None,
    ax: Axes | None,
) -> Figure:
    """The power over time and frequency. A short pulse also has its frequency traced."""
    figure, axes = one_panel(ax, 9, 5.8)
    seconds, n = chip or 1, len(f)
    time_unit, frequency_unit = axis_units(chip)
    image = axes.imshow(
        _level(picture.magnitude),
        extent=(0, picture.end * seconds, -picture.reach / seconds, picture.reach / seconds),
        origin="lower",
        aspect="auto",
        vmin=-30,
        vmax=0,
        cmap="magma",
    )
    if n <= _MOST_CHIPS_TRACED:
        parts = np.linspace(0, 1, 65)
        times, traced = np.arange(n)[:, None] + parts, shape.frequencies(f, parts)
        label = "Instantaneous frequency"
        axes.plot(times.ravel() * seconds, traced.ravel() / seconds, color=_CYAN, lw=1, label=label)
        legend_below(axes, 1, fontsize=9)
    axes.set_xlim(0, n * seconds)
    _name_axis(axes.xaxis, "Time", time_unit)
    _name_axis(axes.yaxis, "Frequency from the centre", frequency_unit)
    axes.figure.colorbar(image, ax=axes, label="Power (dB)")
    axes.set_title(title)
    return figure
