"""The peaks of two arrays of one construction, found on the torus. They equal `definitions.peak`.

Each array is f(t) = T(a (t + c)) / b for one periodic table T. Compare (a', b', c'), shifted by v
slots, with (a, b, c). Their dots coincide where those of T(r s + w) and T(s) b'/b do, with r = a'/a
and w = a' (v + c' - c). So the largest count in column w of that periodic correlation bounds every
count at the time shift v. Only the few shifts with the highest bounds must then be counted.

Units are given by their positions in the list of units, and `ratios[i, j]` is the position of j /
i. `tables[b]` is T / b. An array is a row (a, b, c).
"""

import numpy as np
from numpy import uint64 as u

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.jit import inlined, kernel

NO_DOT = -1


@kernel
def fill_fullest(table: Ints, scaled: Ints, modulus: int, ratio: int, fullest: Ints) -> None:
    """Fill in the height of the fullest cell for each shift w.

    That is the most values of s that share one rise from scaled(s) to table(ratio s + w).
    """
    period, twice = len(table), np.concatenate((table, table))
    own, rises = np.zeros(period, np.int16), np.zeros(period, np.int16)
    counts, wrap = np.zeros(modulus + 1, np.int16), np.int16(modulus)
    for s in range(period):
        own[ratio * s % period] = scaled[s]
    for w in range(period):
        for s in range(period):  # a loop of its own, so that it is vectorised
            other = twice[u(s + w)]
            rise = np.int16(other - own[s])
            rise = np.int16(rise + wrap) if rise < 0 else rise
            rises[s] = wrap if (other == NO_DOT) | (own[s] == NO_DOT) else rise
        for s in range(period):
            counts[u(rises[s])] += 1
        most, counts[modulus] = np.int16(0), 0
        for cell in range(modulus):
            most, counts[cell] = max(most, counts[cell]), 0
        fullest[w] = most


@inlined
def _fill_tones(table: Ints, unit: int, start: int, tones: Ints) -> None:
    period = len(table)
    s = unit * start % period
    for t in range(len(tones)):
        tones[t] = table[u(s)]
        s += unit - period if s + unit >= period else unit


@inlined
def _count_shift(f: Ints, g: Ints, shift: int, counts: Ints) -> int:
    """Return the highest correlation of f and g at this time shift, over all frequency shifts."""
    middle, most = len(counts) // 2, np.int16(0)
    for t in range(max(0, -shift), min(len(f), len(f) - shift)):
        counts[u(g[u(t + shift)] - f[u(t)] + middle)] += 1
    for cell in range(len(counts)):
        most, counts[cell] = max(most, counts[cell]), 0
    return int(most)


@kernel
def torus_peaks(
    n: int, views: Ints, tables: Ints, modulus: int, units: Ints, ratios: Ints, fullest: Ints
) -> tuple[Ints, int]:
    """Return the peak of the first array with each of the others, and the steps taken.

    `fullest[a ratio, b ratio]` caches the bounds. Its last entry is 0 until it has been filled.
    """
    first, others = views[0], views[1:]
    period, peaks, steps = tables.shape[1], np.zeros(len(others), np.int16), 0
    f, g, counts = np.zeros(n, np.int16), np.zeros(n, np.int16), np.zeros(2 * modulus, np.int16)
    _fill_tones(tables[first[1]], units[first[0]], first[2], f)
    for index in range(len(others)):
        a, b, c = others[index]
        ratio, unit = ratios[first[0], a], units[a]
        bounds = fullest[ratio, ratios[first[1], b]]
        if not bounds[period]:
            fill_fullest(tables[0], tables[ratios[b, first[1]]], modulus, units[ratio], bounds)
            bounds[period], steps = bounds[:period].max(), steps + period * (period + 120) // 2
        _fill_tones(tables[b], unit, c, g)
        best, level = 0, bounds[period]
        while level > best:
            # The highest counts lie where most dots overlap, so go outwards from there.
            later = earlier = unit * (c - first[2]) % period
            lower = 0
            for shift in range(n):
                for w, sign in ((later, 1), (earlier, -1)):
                    if bounds[u(w)] == level and n - shift > best:
                        best = max(best, _count_shift(f, g, sign * shift, counts))
                        steps += n - shift + 100
                    elif bounds[u(w)] < level:
                        lower = max(lower, bounds[u(w)])
                steps += 4
                if best >= level:
                    break
                later += unit - period if later + unit >= period else unit
                earlier -= unit - period if earlier < unit else unit
            level = lower
        peaks[index], steps = best, steps + 2 * n
    return peaks, steps
