"""The `definitions`, compiled, for arrays that have no pattern in common."""

import numpy as np
from numpy import uint64 as u

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.jit import kernel


@kernel
def peaks(first: Ints, second: Ints) -> Ints:
    """The peak of each row of `first` with the same row of `second`, by visiting all dot pairs."""
    n = first.shape[1]
    result = np.zeros(len(first), np.int16)
    counts = np.zeros(2 * n, np.int16)
    for index in range(len(first)):
        f, g, best = first[index], second[index], np.int16(0)
        for shift in range(1 - n, n):
            for i in range(max(0, -shift), min(n, n - shift)):
                counts[u(g[u(i + shift)] - f[u(i)] + n)] += 1
            for cell in range(len(counts)):
                best = max(best, counts[cell])
                counts[cell] = 0
        result[index] = best
    return result


@kernel
def is_costas(f: Ints) -> bool:
    """Whether `definitions.costas_fault` finds nothing in a permutation."""
    n = len(f)
    seen_at_width = np.zeros(2 * n, np.int32)
    for width in range(1, (n + 1) // 2):
        for i in range(n - width):
            rise = f[i + width] - f[i] + n
            if seen_at_width[rise] == width:
                return False
            seen_at_width[rise] = width
    return True
