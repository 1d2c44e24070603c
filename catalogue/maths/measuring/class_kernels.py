"""Finding an array's class, hops, origin values and flip peaks in one or two passes.

The results equal those of `symmetry.canonical` and of `definitions`. Indices are cast to unsigned
numbers in the hot loops, which spares Numba the test for negative ones.
"""

import numpy as np
from numpy import uint64 as u

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.symmetry import (
    HALF_TURN,
    HORIZONTAL,
    IDENTITY,
    MEASURES,
    TRANSPOSE,
    VERTICAL,
)
from catalogue.maths.jit import FRACTION_BITS, inlined, kernel
from catalogue.maths.measuring.rows import Rows

# Any two dots coincide with their own half turn at some shift. In a Costas array no three do.
_HALF_TURN_PEAK = 2


@kernel
def decimate(table: Ints, plans: Ints, rows: Ints) -> None:
    """Fill each row with table[start + step i] scale + offset, the product modulo the period.

    `plans` holds (start, step, scale, offset) for each row.
    """
    size = len(table)
    reciprocal = (1 << FRACTION_BITS) // size + 1
    for index in range(len(rows)):
        at, step, scale, offset = plans[index, 0], plans[index, 1], plans[index, 2], plans[index, 3]
        f = rows[index]
        for i in range(len(f)):
            value = table[u(at)] * scale
            f[i] = value - (value * reciprocal >> FRACTION_BITS) * size + offset
            at += step
            at = at - size if at >= size else at


@kernel
def _hop(f: Ints) -> int:
    hop, later = np.int16(0), f[1:]
    for i in range(len(later)):
        hop = max(hop, np.int16(abs(np.int16(later[i] - f[i]))))
    return int(hop)


@kernel
def _shared(f: Ints, g: Ints) -> int:
    count = np.int16(0)
    for i in range(len(f)):
        count = np.int16(count + np.int16(f[i] == g[i]))
    return int(count)


@kernel
def _peak_up_to(f: Ints, g: Ints, bound: int, first_shift: int, counts: Ints) -> int:
    """Return the peak, given a proven bound. Counting stops at a shift that reaches the bound."""
    n, best = len(f), 0
    for attempt in range(2 * n - 1):
        shift = (first_shift + attempt + n - 1) % (2 * n - 1) - (n - 1)
        for i in range(len(counts)):
            counts[i] = 0
        for i in range(max(0, -shift), min(n, n - shift)):
            cell = u(g[u(i + shift)] - f[u(i)] + n)
            counts[cell] += 1
            if counts[cell] > best:
                best = counts[cell]
                if best >= bound:
                    return best
    return best


@inlined
def _fill_images(f: Ints, images: Ints) -> None:
    """Make row t of `images` the image of f under the symmetry t."""
    n, same, transposed = len(f), images[IDENTITY], images[TRANSPOSE]
    for i in range(n):
        same[i] = f[i]
    for i in range(n):
        transposed[u(f[i] - 1)] = i + 1
    for turn in (IDENTITY, TRANSPOSE):
        source, mirrored = images[turn], images[turn + HORIZONTAL]
        for i in range(n):
            mirrored[i] = source[u(n - 1 - i)]
    for turn in (IDENTITY, HORIZONTAL, TRANSPOSE, TRANSPOSE + HORIZONTAL):
        source, mirrored = images[turn], images[turn + VERTICAL]
        for i in range(n):
            mirrored[i] = n + 1 - source[i]


@inlined
def _least_row(images: Ints) -> int:
    """Return the index of the first row that is lexicographically least."""
    least, last = 0, images.shape[1] - 1
    for turn in range(1, len(images)):
        i = 0
        while i < last and images[turn, i] == images[least, i]:
            i += 1
        if images[turn, i] < images[least, i]:
            least = turn
    return least


@inlined
def _flip_peaks(
    images: Ints, horizontal_bound: int, vertical_bound: int, counts: Ints, peaks: Ints
) -> None:
    """Fill `peaks` for FLIP_MEASURES. Each count starts at a shift likely to reach its bound."""
    f, n = images[IDENTITY], images.shape[1]
    half_a_period = (n + 1) // 2  # where a Welch array meets its vertical flip
    two_slots_overlap = n - 2  # where the first two dots meet their half turn
    peaks[0] = _peak_up_to(f, images[HORIZONTAL], horizontal_bound, 0, counts)
    peaks[1] = _peak_up_to(f, images[VERTICAL], vertical_bound, half_a_period, counts)
    peaks[2] = _peak_up_to(f, images[HALF_TURN], _HALF_TURN_PEAK, two_slots_overlap, counts)


@kernel
def classify(arrays: Ints, horizontal_bound: int, vertical_bound: int, measured: Rows) -> None:
    """Replace each Costas array by its canonical member, and fill its row of MEASURED.

    The two bounds are proven upper bounds on the peaks against the two flips.
    """
    n = arrays.shape[1]
    images, counts = np.zeros((8, n), np.int16), np.zeros(2 * n, np.int16)
    for index in range(len(arrays)):
        f, found = arrays[index], measured[index]
        _fill_images(f, images)
        found["hop"], found["transposed_hop"] = _hop(f), _hop(images[TRANSPOSE])
        for column, relation in enumerate(MEASURES):
            found["origins"][column] = _shared(f, images[relation])
        _flip_peaks(images, horizontal_bound, vertical_bound, counts, found["flip_peaks"])
        found["turn"] = _least_row(images)
        canonical = images[found["turn"]]
        for i in range(n):
            f[i] = canonical[i]
