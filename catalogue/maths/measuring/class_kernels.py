"""All that one or two passes over an array tell: its class, hops, origin values and flip peaks.

The results equal those of `symmetry.canonical` and of `definitions`. Indices are cast to unsigned
numbers in the hot loops, which spares Numba the test for negative ones.
"""

import numpy as np
from numpy import uint64 as u

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.jit import kernel

# The columns of `measure`'s result. The two runs of six follow `symmetry.MEASURES`.
TURN, HOPS, PEAKS, ORIGINS, WIDTH = 0, 1, 3, 9, 15


@kernel
def decimate(table: Ints, plans: Ints, rows: Ints) -> None:
    """Fill each row with table[start + step i] scale + offset, the product modulo the period.

    `plans` holds (start, step, scale, offset) for each row.
    """
    size = len(table)
    reciprocal = (1 << 44) // size + 1  # division by multiplication, exact below size squared
    for index in range(len(rows)):
        at, step, scale, offset = plans[index, 0], plans[index, 1], plans[index, 2], plans[index, 3]
        f = rows[index]
        for i in range(len(f)):
            value = table[u(at)] * scale
            f[i] = value - (value * reciprocal >> 44) * size + offset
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
    """The peak, given a proven bound on it: the count ends at the first shift that reaches it."""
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


@kernel
def measure(rows: Ints, horizontal_bound: int, vertical_bound: int) -> Ints:
    """Measure each Costas array, and replace it by its canonical member.

    The result describes the arrays as they came. Its last three peaks are left at 0.
    """
    n = rows.shape[1]
    result = np.zeros((len(rows), WIDTH), np.int16)
    members = np.zeros((8, n), np.int16)
    counts = np.zeros(2 * n, np.int16)
    f, transposed = members[0], members[4]
    for index in range(len(rows)):
        row, out = rows[index], result[index]
        for i in range(n):
            f[i] = row[i]
        for i in range(n):
            transposed[u(row[i] - 1)] = i + 1
        for base in (0, 4):
            source, mirrored = members[base], members[base + 1]
            for i in range(n):
                mirrored[i] = source[u(n - 1 - i)]
        for turn in (0, 1, 4, 5):
            source, mirrored = members[turn], members[turn + 2]
            for i in range(n):
                mirrored[i] = n + 1 - source[i]
        least = 0
        for turn in range(1, 8):
            i = 0
            while i < n - 1 and members[turn, i] == members[least, i]:
                i += 1
            if members[turn, i] < members[least, i]:
                least = turn
        source = members[least]
        for i in range(n):
            row[i] = source[i]
        out[TURN], out[HOPS], out[HOPS + 1] = least, _hop(f), _hop(transposed)
        for column, turn in enumerate((1, 2, 3, 6, 4, 7)):
            out[ORIGINS + column] = _shared(f, members[turn])
        # A Welch array meets its vertical flip half a period on; any two dots meet their half turn.
        out[PEAKS] = _peak_up_to(f, members[1], horizontal_bound, 0, counts)
        out[PEAKS + 1] = _peak_up_to(f, members[2], vertical_bound, (n + 1) // 2, counts)
        out[PEAKS + 2] = _peak_up_to(f, members[3], 2, n - 2, counts)
    return result
