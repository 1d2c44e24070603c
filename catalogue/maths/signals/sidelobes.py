"""The sidelobes of the continuous waveform."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.signals import main_lobe
from catalogue.maths.signals.closed_form import ClosedForm
from catalogue.maths.signals.motion import AT_REST, Motion
from catalogue.maths.signals.regions import (
    FirstChip,
    Lobe,
    Region,
    far_region,
    highest_of,
    mirrored,
)
from catalogue.maths.signals.responses import Response
from catalogue.maths.signals.sampled import Sampled
from catalogue.maths.signals.shapes import Floats, PulseShape
from catalogue.maths.signals.stretched import Stretched


class Figures(NamedTuple):
    """The measured figures of a response.

    `width` is the width of the main lobe at half power. `cut` is the zero-Doppler cut in order of
    delay, thinned in a way that keeps its peaks.
    """

    peak: Lobe
    far: Lobe
    energy_ratio: float
    width: float
    cut: list[Lobe]


def decibels(magnitude: float, per_decade: int = 20) -> float | None:
    """Convert to decibels. A magnitude of zero, like the sidelobes of order 1, gives None."""
    return round(per_decade * float(np.log10(magnitude)), 4) if magnitude > 1e-9 else None


def response_of(f: Ints, shape: PulseShape, motion: Motion = AT_REST) -> Response:
    """Return the cheapest response that is accurate: closed form, sampled or stretched."""
    motion = motion.simplest(len(f) * shape.span(f.max()))
    if motion.stretches:
        return Stretched(f, shape, motion)
    return ClosedForm(f, shape, motion) if shape.has_plain_chips else Sampled(f, shape, motion)


class _Scanned(NamedTuple):
    """The result of scanning one side. The energies are those of the cut at zero Doppler."""

    far: Region
    near: list[Region]
    energy: float
    energy_inside: float
    cut: list[Lobe]


def _scan(side: Response, advance: Callable[[int], None]) -> _Scanned:
    n, far, near = side.n, far_region(side), FirstChip(side)
    parts, energy, cut = np.arange(side.points) * side.delay_step, 0.0, []
    # The trapezoid rule. A chip's first point also ends the chip before.
    widths = np.diff(parts, append=1)
    weights = (widths + np.roll(widths, 1)) / 2
    for dopplers in near.blocks:
        for k, values in enumerate(side.scan(dopplers)):
            (far if k else near).offer(values, k + parts, dopplers)
            if not dopplers.any():
                energy += values[0] ** 2 @ weights - (0 if k else widths[-1] / 2)
                cut += _thinned(values[0], k + parts, max(1 if k else 400, 3000 // n))
            advance(len(dopplers))
    nodes, node_weights = np.polynomial.legendre.leggauss(24)
    inside = side.cut((nodes + 1) / 2 * near.edge) ** 2 @ node_weights * near.edge / 2
    return _Scanned(far, near.regions, energy if near.edge < n else inside, inside, cut)


def measure(response: Response, progress: Callable[[float, float], None]) -> Figures:
    """Measure all the figures. Negative delays are skipped if they only mirror the others."""
    sides, done = response.sides(), 0
    total = len(sides) * response.rows * response.chips

    def advance(rows: int) -> None:
        nonlocal done
        done = min(total, done + rows)
        progress(done, total)

    scans = [_scan(side, advance) for side in sides]
    far = highest_of([scan.far for scan in scans])
    peak = highest_of([region for scan in scans for region in scan.near], far)
    ratio = sum(scan.energy for scan in scans) / sum(scan.energy_inside for scan in scans) - 1
    width = 2 * float(np.mean([main_lobe.half_width(side) for side in sides]))
    before = [mirrored(lobe) for lobe in reversed(scans[-1].cut)]
    return Figures(peak, far, ratio, width, before + scans[0].cut)


def _thinned(values: Floats, delays: Floats, most: int) -> list[Lobe]:
    size = -(-len(values) // most)
    rows = np.pad(values, (0, -len(values) % size)).reshape(-1, size)
    chosen = size * np.arange(len(rows)) + rows.argmax(axis=1)
    return [
        Lobe(value, delay, 0) for value, delay in zip(values[chosen], delays[chosen], strict=True)
    ]
