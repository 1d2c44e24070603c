"""The sidelobes of the continuous waveform.

`measure` scans a response on its grid, and then closes in on each grid point that could hide the
highest value.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.signals import main_lobe
from catalogue.maths.signals.closed_form import ClosedForm
from catalogue.maths.signals.responses import Response
from catalogue.maths.signals.sampled import Sampled
from catalogue.maths.signals.shapes import Floats, PulseShape

# With four points to a resolution cell in both directions, a peak stands at most 1.4 dB above the
# nearest point (Bernstein's inequality), and with eight 0.35 dB.
_MARGIN = 0.85
_MARGIN_AT_HALF_STEPS = 0.95


class Lobe(NamedTuple):
    """A value of the ambiguity function, and where it is."""

    magnitude: float
    delay: float
    doppler: float


class Figures(NamedTuple):
    """`width` is the main lobe's at half power. `cut` is the zero-Doppler cut in order of delay,
    thinned so that it keeps its peaks."""

    peak: Lobe
    far: Lobe
    energy_ratio: float
    width: float
    cut: list[Lobe]


def decibels(magnitude: float, per_decade: int = 20) -> float | None:
    """None for nothing at all, which is what order 1 has."""
    return round(per_decade * float(np.log10(magnitude)), 4) if magnitude > 1e-9 else None


def response_of(f: Ints, shape: PulseShape, window: float = 0) -> Response:
    """In closed form if there is one."""
    return ClosedForm(f, shape, window) if shape.has_plain_chips else Sampled(f, shape, window)


class _Region:
    """A rectangle of delays and Doppler shifts, and the grid points in it that may be highest."""

    def __init__(
        self, side: Response, delays: tuple[float, float], dopplers: tuple[float, float]
    ) -> None:
        self._side, self._delays, self._dopplers = side, delays, dopplers
        self.top, self._candidates = 0.0, list[Lobe]()

    def offer(self, values: Floats, delays: Floats, dopplers: Floats) -> None:
        (earliest, latest), (lowest, highest) = self._delays, self._dopplers
        if delays[0] > latest or values.max() <= _MARGIN * self.top:
            return
        inside = (delays >= earliest) & (delays <= latest)
        allowed = (dopplers >= lowest - 1e-12) & (dopplers <= highest + 1e-12)
        around = np.zeros((len(dopplers) + 2, len(delays) + 2), values.dtype)
        values = np.multiply(values, inside & allowed[:, None], out=around[1:-1, 1:-1])
        self.top = max(self.top, float(values.max()))
        is_summit = (values >= around[1:-1, :-2]) & (values >= around[1:-1, 2:])
        is_summit &= (values >= around[:-2, 1:-1]) & (values >= around[2:, 1:-1])
        for row, point in np.argwhere(is_summit & (values > _MARGIN * self.top)):
            self._candidates.append(Lobe(values[row, point], delays[point], dopplers[row]))

    def highest(self, rival: float = 0) -> Lobe:
        """The highest point. If it is below a `rival` from elsewhere, a lower one may come."""
        best = Lobe(0, min(self._delays), 0)
        for candidate in sorted(self._candidates, reverse=True):
            to_beat = max(rival, best.magnitude)
            if candidate.magnitude <= _MARGIN * to_beat:
                break
            nearby = self._highest_around(candidate, np.array([-0.5, 0, 0.5]))
            if nearby.magnitude > _MARGIN_AT_HALF_STEPS * to_beat:
                best = max(best, self._climb(candidate), key=lambda lobe: round(lobe.magnitude, 9))
        return _mirrored(best) if self._side.sign < 0 else best

    def _climb(self, lobe: Lobe) -> Lobe:
        for zoom in 0.5 ** np.arange(7):
            lobe = self._highest_around(lobe, np.linspace(-1, 1, 5) * zoom)
        return lobe

    def _highest_around(self, lobe: Lobe, steps: Floats) -> Lobe:
        side = self._side
        delays = np.unique(np.clip(lobe.delay + steps * side.delay_step, *self._delays))
        shifts = np.unique(np.clip(lobe.doppler + steps * side.doppler_step, *self._dopplers))
        values = side.patch(delays, shifts)
        row, column = divmod(int(values.argmax()), len(delays))
        return Lobe(float(values[row, column]), float(delays[column]), float(shifts[row]))


def _mirrored(lobe: Lobe) -> Lobe:
    return Lobe(lobe.magnitude, 0 - lobe.delay, 0 - lobe.doppler)


def _highest(regions: list[_Region], known: Lobe | None = None) -> Lobe:
    """Of equal lobes, the first."""
    rival = max(region.top for region in regions)
    lobes = [] if known is None else [known]
    for region in regions:
        lobes.append(region.highest(max([rival, *(lobe.magnitude for lobe in lobes)])))
    return max(lobes, key=lambda lobe: lobe.magnitude)


class _Scanned(NamedTuple):
    """One side. The energies are those of the cut at zero Doppler."""

    far: _Region
    near: list[_Region]
    energy: float
    energy_inside: float
    cut: list[Lobe]


def _scan(side: Response, advance: Callable[[int], None]) -> _Scanned:
    n, window, edge = side.n, (-side.window, side.window), main_lobe.delay_edge(side)
    far, near = _Region(side, (1, n), window), [_Region(side, (edge, 1), window)]
    blocks = list(side.blocks())
    if side.window and side.window >= (shift := main_lobe.doppler_edge(side)):
        beside = (shift, side.window), (-side.window, -shift)
        near += [_Region(side, (0, edge), dopplers) for dopplers in beside]
        if not side.is_textbook:  # this edge lies between the rows
            blocks += [np.array([shift]), np.array([-shift])]
    parts, energy, cut = np.arange(side.points) * side.delay_step, 0.0, []
    # The trapezoid rule. A chip's first point also ends the chip before.
    widths = np.diff(parts, append=1)
    weights = (widths + np.roll(widths, 1)) / 2
    for dopplers in blocks:
        on_the_edge = side.patch(np.array([edge]), dopplers)  # it lies between the points
        for region in near:
            region.offer(on_the_edge, np.array([edge]), dopplers)
        for k, values in enumerate(side.scan(dopplers)):
            for region in [far] if k else near:
                region.offer(values, k + parts, dopplers)
            if not dopplers.any():
                energy += values[0] ** 2 @ weights - (0 if k else widths[-1] / 2)
                cut += _thinned(values[0], k + parts, max(1 if k else 400, 3000 // n))
            advance(len(dopplers))
    nodes, node_weights = np.polynomial.legendre.leggauss(24)
    inside = side.cut((nodes + 1) / 2 * edge) ** 2 @ node_weights * edge / 2
    return _Scanned(far, near, energy if edge < n else inside, inside, cut)


def measure(response: Response, progress: Callable[[float, float], None]) -> Figures:
    """All the figures. Without weights the negative delays mirror the others, and are not seen."""
    sides, done = response.sides(), 0
    total = len(sides) * response.rows * response.n

    def advance(rows: int) -> None:
        nonlocal done
        done = min(total, done + rows)
        progress(done, total)

    scans = [_scan(side, advance) for side in sides]
    far = _highest([scan.far for scan in scans])
    peak = _highest([region for scan in scans for region in scan.near], far)
    ratio = sum(scan.energy for scan in scans) / sum(scan.energy_inside for scan in scans) - 1
    width = 2 * float(np.mean([main_lobe.half_width(side) for side in sides]))
    before = [_mirrored(lobe) for lobe in reversed(scans[-1].cut)]
    return Figures(peak, far, ratio, width, before + scans[0].cut)


def far_sidelobe(response: Response, limit: float = np.inf) -> float:
    """`measure`'s far sidelobe at zero Doppler, and no more; infinity once past the limit."""
    regions, still = [], np.zeros(1)
    for side in response.sides():
        parts = np.arange(side.points) * side.delay_step
        regions.append(far := _Region(side, (1, side.n), (0, 0)))
        for k, values in enumerate(side.scan(still)):
            if k:
                far.offer(values, k + parts, still)
            if far.top > limit:
                return np.inf
    return _highest(regions).magnitude


def _thinned(values: Floats, delays: Floats, most: int) -> list[Lobe]:
    size = -(-len(values) // most)
    rows = np.pad(values, (0, -len(values) % size)).reshape(-1, size)
    chosen = size * np.arange(len(rows)) + rows.argmax(axis=1)
    return [
        Lobe(value, delay, 0) for value, delay in zip(values[chosen], delays[chosen], strict=True)
    ]
