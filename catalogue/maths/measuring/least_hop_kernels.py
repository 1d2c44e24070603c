"""The least `definitions.max_hop` among all the arrays that one method builds in a field.

Most arrays are dropped at their first long hop. Each function returns the least hop, and the two
parameters of the first array that has it.
"""

import numpy as np
from numpy import uint64 as u

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.jit import FRACTION_BITS, kernel


@kernel
def exponential(p: int, roots: Ints) -> tuple[int, int, int]:
    """Search the W1exp arrays. The shift c does not matter.

    Whatever c is, each hop from x to g x occurs in the array, or its mirror image does.
    """
    best, best_root = p, 0
    for g in roots:
        hop = product = 0
        for x in range(1, p):
            product += g - p * (product + g >= p)
            hop = max(hop, abs(product - x))
            if hop >= best:
                break
        if hop < best:
            best, best_root = hop, g
    return best, best_root, 0


@kernel
def logarithmic(p: int, roots: Ints) -> tuple[int, int, int]:
    """Search the W1log arrays. One pass serves every shift c.

    The shift only moves the place where the cycle of frequencies is cut. Neighbours that are d
    apart hop n - d if the cut falls between them, and d otherwise. Each pair therefore rules out
    one arc of cuts, and the few cuts that remain are measured.
    """
    n = p - 1
    log, ruled_out = np.zeros(p, np.int64), np.zeros(n + 1, np.int64)
    best, best_root, best_shift = p, 0, 0
    for g in roots:
        element, reciprocal = 1, (1 << FRACTION_BITS) // p + 1
        for exponent in range(n):
            log[u(element)] = exponent
            ruled_out[exponent] = 0
            element *= g
            element -= (element * reciprocal >> FRACTION_BITS) * p
        for x in range(1, n):
            low, high = min(log[x], log[x + 1]), max(log[x], log[x + 1])
            inside, outside = int(n - (high - low) >= best), int(high - low >= best)
            if inside or outside:
                ruled_out[0] += outside
                ruled_out[low + 1] += inside - outside
                ruled_out[high + 1] += outside - inside
        objections = 0
        for c in range(n):
            objections += ruled_out[c]
            if objections == 0:
                hop = 0
                for x in range(1, n):
                    hop = max(
                        hop, abs(log[x + 1] - log[x] + n * (int(log[x + 1] < c) - int(log[x] < c)))
                    )
                    if hop >= best:
                        break
                if hop < best:
                    best, best_root, best_shift = hop, g, c
    return best, best_root, best_shift


@kernel
def golomb(lempel: Ints, units: Ints, inverses: Ints) -> tuple[int, int, int]:
    """Search the G2 arrays. A long hop must start in a top row, so those rows come first.

    The dot of exponent t stands in row L(t)/b, and its neighbours have exponents t ± a.
    """
    size = len(lempel)
    row_of, exponent_in = np.zeros(3 * size, np.int16), np.zeros(size, np.int64)
    halves = units[: (len(units) + 1) // 2]  # the flips negate a and b, and keep the hop
    best, best_a, best_b = size, 0, 0
    for b in halves:
        for t in range(size):
            row = lempel[t] * inverses[b] % size
            row_of[t] = row_of[t + size] = row_of[t + 2 * size] = row
            exponent_in[row] = t + size
        for a in halves:
            hop, row = 0, 1
            while hop < best and row + hop < size - 1:
                t = exponent_in[row]
                hop = max(hop, max(row_of[u(t - a)], row_of[u(t + a)]) - row)
                row += 1
            if hop < best:
                best, best_a, best_b = hop, a, b
    return best, best_a, best_b
