"""Building a field: a pure function from q to columns of results."""

from collections.abc import Iterator
from dataclasses import dataclass
from time import process_time
from typing import Any

import numpy as np
from numpy.typing import NDArray

from catalogue.errors import LabelCollisionError
from catalogue.maths.arrays import symmetry
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.kernels import peaks
from catalogue.maths.arrays.labels import class_labels, digests
from catalogue.maths.arrays.metrics import ROW
from catalogue.maths.arrays.symmetry import MEASURES, Symmetry
from catalogue.maths.constructions.methods import METHOD, RANK
from catalogue.maths.constructions.recipes import Recipe, distinct_ways
from catalogue.maths.constructions.representatives import (
    golomb_representatives,
    welch_representatives,
)
from catalogue.maths.constructions.rickard import additions
from catalogue.maths.constructions.rules import construct
from catalogue.maths.constructions.trimming import trimmings
from catalogue.maths.fields.tables import Field, finite_field
from catalogue.maths.measuring import class_kernels as kernel
from catalogue.maths.measuring.parameters import Windows
from catalogue.maths.measuring.rows import BuiltField, construction_in

Rows = NDArray[Any]

_DOTS_PER_BATCH = 2**18  # keeps a batch of permutations in the processor's cache
_SEEN_FROM_CANONICAL = np.array(
    [[symmetry.measure_of(turn, relation) for relation in MEASURES] for turn in range(8)]
)


@dataclass
class _Stopwatch:
    seconds: dict[str, float]
    last: float

    def lap(self, phase: str) -> None:
        now = process_time()
        self.seconds[phase] = self.seconds.get(phase, 0) + now - self.last
        self.last = now


def build_field(q: int) -> BuiltField:
    """Every class that GF(q) reaches, with its metrics and its constructions there."""
    watch = _Stopwatch({}, process_time())
    field = finite_field(q)
    trimmed = list(trimmings(field))
    watch.lap("fields and trimming")
    parts = []
    for family, rows in _primary_rows(field):
        own = [found for found in trimmed if METHOD[found.method].family == family]
        parts.append(np.concatenate((rows, _rows_of(own))))
        _measure_windows(field, family == "welch", parts[-1], watch)
    for found in additions(field):
        row = _rows_of([found])
        row["digest"], row["turn"], row["metrics"] = measure_arrays(construct(field, found)[None])
        parts.append(row)
    watch.lap("Rickard searches")
    rows = _without_repeats(field, np.concatenate(parts))
    watch.lap("labels")
    return BuiltField(field, rows, watch.seconds)


def measure_arrays(arrays: Ints) -> tuple[Ints, Ints, Ints]:
    """The digests, turns and metrics of any Costas arrays of one order, by direct counting."""
    n, members = arrays.shape[1], arrays.astype(np.int16)
    diagonal = [
        peaks(members, np.array([symmetry.image(f, relation) for f in members]))
        for relation in MEASURES[3:]
    ]
    measured = kernel.measure(members, n // 2, n // 2)
    metrics = _canonical_metrics(np.full(len(members), n), measured, np.column_stack(diagonal))
    return digests(members), measured[:, kernel.TURN], metrics


def _primary_rows(field: Field) -> Iterator[tuple[str, Rows]]:
    for name, exists, representatives in (
        ("W1exp", field.m == 1, welch_representatives),
        ("G2", field.q > 2, golomb_representatives),
    ):
        if exists:
            a, b = representatives(field)
            rows = np.zeros(len(a), ROW)
            rows["n"] = field.q - (METHOD[name].deficit or 0)
            rows["method"], rows["a"], rows["b"] = RANK[name], a, b
            yield METHOD[name].family, rows


def _rows_of(recipes: list[Recipe]) -> Rows:
    rows = np.zeros(len(recipes), ROW)
    rows["method"] = [RANK[found.method] for found in recipes]
    for key in "nabxy":
        rows[key] = [getattr(found, key) for found in recipes]
    return rows


def _measure_windows(field: Field, is_welch: bool, rows: Rows, watch: _Stopwatch) -> None:
    windows = Windows(field, is_welch, *(rows[key].astype(np.int64) for key in "nabxy"))
    measured = np.empty((len(rows), kernel.WIDTH), np.int16)
    for n in np.unique(windows.n).tolist():
        of_order = np.flatnonzero(windows.n == n)
        # Trimming removes dots, so the proven bounds on the base array's flips still hold.
        bounds = min(2, n // 2), n // 2 if is_welch else min(2, n // 2)
        for batch in np.array_split(of_order, -(-len(of_order) * n // _DOTS_PER_BATCH)):
            members = windows.permutations(batch)
            measured[batch] = kernel.measure(members, *bounds)
            watch.lap("permutations, hops and flips")
            rows["digest"][batch] = digests(members)
            watch.lap("labels")
    rows["turn"] = measured[:, kernel.TURN]
    rows["metrics"] = _canonical_metrics(windows.n, measured, windows.diagonal_peaks())
    watch.lap("periodic peaks")


def _canonical_metrics(n: Ints, measured: Ints, diagonal_peaks: Ints) -> Ints:
    """Restate what was measured on the arrays for their canonical members."""
    turn = measured[:, kernel.TURN]
    columns = _SEEN_FROM_CANONICAL[turn]
    all_peaks = np.hstack((measured[:, kernel.PEAKS : kernel.PEAKS + 3], diagonal_peaks))
    origins = np.take_along_axis(measured[:, kernel.ORIGINS :], columns, 1)
    hops = measured[:, kernel.HOPS : kernel.HOPS + 2]
    kind = np.select(
        [n == 1, n == 2, origins[:, 4] == n, origins[:, 5] == n],
        [Symmetry.ORDER_1, Symmetry.ORDER_2, Symmetry.DIAGONAL, Symmetry.ANTIDIAGONAL],
    ).astype(np.int16)
    hops = np.where((turn >= symmetry.TRANSPOSE)[:, None], hops[:, ::-1], hops)
    return np.column_stack((kind, hops, np.take_along_axis(all_peaks, columns, 1), origins))


def _without_repeats(field: Field, rows: Rows) -> Rows:
    """Sort by label, and thin out the rows of each class that is reached more than once."""
    order = np.argsort(rows["digest"])
    rows = rows[order[np.argsort(rows["n"][order], kind="stable")]]
    repeats = (np.diff(rows["digest"]) == 0) & (np.diff(rows["n"]) == 0)
    edges = np.flatnonzero(np.diff(repeats, prepend=False, append=False))
    keep = np.ones(len(rows), bool)
    for first, last in edges.reshape(-1, 2).tolist():
        group = rows[first : last + 1]
        ways = [construction_in(field.q, row) for row in group]
        members = [symmetry.image(construct(field, way.recipe), way.turn) for way in ways]
        if any(not np.array_equal(member, members[0]) for member in members):
            raise LabelCollisionError(class_labels(len(members[0]), group["digest"])[0].decode())
        kept = [ways.index(way) for way in distinct_ways(ways)]
        group[: len(kept)] = group[kept]
        keep[first + len(kept) : last + 1] = False
    return rows if keep.all() else rows[keep]
