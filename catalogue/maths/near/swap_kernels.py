"""Lowering the repeats of a permutation by exchanging tones. Tones count from 0 here."""

import numpy as np
from numpy import uint64 as u

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.jit import inlined, kernel


@kernel
def peak_and_repeats(f: Ints) -> tuple[int, int]:
    """Compute `definitions.peak_and_repeats` quickly."""
    n, peak, repeats = len(f), 0, 0
    counts = np.zeros(2 * n, np.int16)
    for width in range(1, n):
        for i in range(n - width):
            counts[u(n + f[u(i + width)] - f[u(i)])] += 1
        most, distinct = np.int16(0), 0
        for cell in range(2 * n):
            most, distinct = max(most, counts[cell]), distinct + (counts[cell] > 0)
            counts[cell] = 0
        peak, repeats = max(peak, int(most)), repeats + n - width - distinct
    return peak, repeats


@inlined
def _count_dot(f: Ints, counts: Ints, prices: Ints, dot: int, absent: int, change: int) -> int:
    """Add (+1) or remove (-1) a dot's vectors, and return the change in price.

    The vector to the dot `absent` is left out.
    """
    n, price, before = len(f), 0, int(change < 0)
    for other in range(n):
        if other != dot and other != absent:
            rise = f[u(dot)] - f[u(other)] if other < dot else f[u(other)] - f[u(dot)]
            cell = u(2 * n * abs(dot - other) + n + rise)
            counts[cell] += change
            price += prices[u(counts[cell] + before)]
    return change * price


@inlined
def _exchange(f: Ints, counts: Ints, prices: Ints, a: int, b: int) -> int:
    """Exchange the tones of slots a and b, and return the change in price."""
    change = 0
    for step in range(4):  # remove a and b, then add them with their tones exchanged
        if step == 2:
            f[a], f[b] = f[b], f[a]
        dot, absent = (a, a) if step in (0, 3) else (b, a)
        change += _count_dot(f, counts, prices, dot, absent, -1 if step < 2 else 1)
    return change


@inlined
def _excess_round(f: Ints, a: int, b: int, max_hop: int) -> int:
    """Return the total by which the hops into and out of two slots exceed the bound."""
    excess = 0
    for slot in (a, b):
        for beside in (slot - 1, slot + 1):
            if 0 <= beside < len(f) and not (slot == b and beside == a):
                excess += max(0, abs(f[slot] - f[beside]) - max_hop)
    return excess


@kernel
def swap_tones(
    f: Ints, movable: Ints, max_hop: int, prices: Ints, budget: int, memory: int, seed: int
) -> int:
    """Improve f in place by exchanging the movable slots' tones. Return the steps taken.

    The cth occurrence of a vector costs `prices[c]`. An exchange is kept if the new price is no
    higher than the present price, or than the price `memory` exchanges ago. Shortening the hops
    that exceed the bound comes before the price, and no exchange may lengthen them.
    """
    n, count, price = len(f), len(movable), 0
    counts = np.zeros(2 * n * n, np.int16)
    for width in range(1, n):
        for i in range(n - width):
            counts[u(2 * n * width + n + f[u(i + width)] - f[u(i)])] += 1
    by_tone, past = movable[np.argsort(f[movable])], np.zeros(memory, np.int64)
    best, least, steps, tried = f.copy(), 0, 0, 0
    reach = max(1, min(max_hop, count - 1)) if count == n else count - 1
    steps_each = 16 * n + n * n // 48  # a large table outgrows the cache
    while steps < budget and count > 1:
        seed = (seed * 1103515245 + 12345) % 2**31  # C's rand(), whose high bits are the good ones
        first = seed * count >> 31
        seed = (seed * 1103515245 + 12345) % 2**31
        second = (first + 1 + (seed * reach >> 31)) % count
        a, b, steps = by_tone[first], by_tone[second], steps + 30
        before = _excess_round(f, a, b, max_hop)
        f[a], f[b] = f[b], f[a]
        after = _excess_round(f, a, b, max_hop)
        f[a], f[b] = f[b], f[a]
        if after > before:
            continue
        new, turn = price + _exchange(f, counts, prices, a, b), tried % memory
        if after < before:
            past[:], least = new, new
        if new <= price or new <= past[turn]:
            price, by_tone[first], by_tone[second] = new, b, a
        else:
            _exchange(f, counts, prices, a, b)
        if price <= least:
            least, best[:] = price, f
        past[turn], tried, steps = price, tried + 1, steps + steps_each
    f[:] = best
    return steps + 3 * n * n // 2
