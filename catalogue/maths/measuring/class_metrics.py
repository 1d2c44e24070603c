"""The stored metrics of classes, in bulk. They equal `arrays.metrics.metrics_by_definition`."""

import numpy as np

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.kernels import peaks
from catalogue.maths.arrays.labels import digests
from catalogue.maths.arrays.symmetry import (
    ANTITRANSPOSE,
    DIAGONAL_MEASURES,
    FLIP_MEASURES,
    MEASURES,
    TRANSPOSE,
    Symmetry,
    image,
    measure_of,
)
from catalogue.maths.measuring.class_kernels import classify
from catalogue.maths.measuring.rows import Rows

# What `classify` measures on an array as it was given. `turn` is the symmetry that takes that array
# to its canonical member.
MEASURED = np.dtype(
    [
        ("turn", np.int16),
        ("hop", np.int16),
        ("transposed_hop", np.int16),
        ("flip_peaks", np.int16, (len(FLIP_MEASURES),)),
        ("origins", np.int16, (len(MEASURES),)),
    ]
)
# For each symmetry, which measure of an array equals each measure of the array's image.
_SEEN_AFTER = np.array([[measure_of(turn, relation) for relation in MEASURES] for turn in range(8)])


def measure_arrays(arrays: Ints) -> tuple[Ints, Ints, Ints]:
    """Return the digests, turns and metrics of Costas arrays of one order, by direct counting."""
    n, members = arrays.shape[1], arrays.astype(np.int16)
    diagonal = [
        peaks(members, np.array([image(f, relation) for f in members]))
        for relation in DIAGONAL_MEASURES
    ]
    measured = np.empty(len(members), MEASURED)
    classify(members, n // 2, n // 2, measured)
    metrics = canonical_metrics(np.full(len(members), n), measured, np.column_stack(diagonal))
    return digests(members), measured["turn"], metrics


def canonical_metrics(n: Ints, measured: Rows, diagonal_peaks: Ints) -> Ints:
    """Convert the measures of arrays to the METRIC_COLUMNS of their canonical members."""
    columns = _SEEN_AFTER[measured["turn"]]
    all_peaks = np.take_along_axis(np.hstack((measured["flip_peaks"], diagonal_peaks)), columns, 1)
    origins = np.take_along_axis(measured["origins"], columns, 1)
    # An array that shares all n dots with an image is that image.
    equals = {turn: origins[:, MEASURES.index(turn)] == n for turn in (TRANSPOSE, ANTITRANSPOSE)}
    symmetry = np.select(
        [n == 1, n == 2, equals[TRANSPOSE], equals[ANTITRANSPOSE]],
        [Symmetry.ORDER_1, Symmetry.ORDER_2, Symmetry.DIAGONAL, Symmetry.ANTIDIAGONAL],
    ).astype(np.int16)
    hops = measured["hop"], measured["transposed_hop"]
    is_transposed = measured["turn"] >= TRANSPOSE
    return np.column_stack(
        (symmetry, *np.where(is_transposed, hops[::-1], hops), all_peaks, origins)
    )
