"""Sieves for Rickard's rotations. They keep every rotation that gives a Costas array.

On the torus, the added dot A causes collisions, in which the vector from A to B equals that from C
to D. A rotation works only if it makes the two vectors differ in time or in frequency. They differ
in frequency when an odd number of the four dots wraps round, counting any wrap that the vectors had
before. Bit r of `wraps[y]` says whether rotation r wraps y, so four XORs test 64 rotations.
"""

import numpy as np

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.jit import inlined, kernel

# The sieve uses the collisions that are shortest in time, since few rotations break those.
_COLLISIONS = 40
_WORD = 64


def _wraps(size: int) -> Ints:
    """Return a bit mask for each value below `size`, followed by the mask of all rotations."""
    rotation = np.arange(-(-size // _WORD) * _WORD, dtype=np.int16)
    bits = (rotation >= size - np.arange(size + 1, dtype=np.int16)[:, None]) & (rotation < size)
    return np.packbits(bits, axis=1, bitorder="little").view("<i8")


@kernel
def _breaks(wraps: Ints, word: int, b: int, c: int) -> int:
    """Return the rotations that make the vector from 0 to b differ from the one from c to c + b."""
    size = len(wraps) - 1
    carry = b + c >= size
    mask = wraps[b, word] ^ wraps[c, word] ^ wraps[b + c - size * carry, word]
    return int(mask ^ wraps[size, word] * carry)


@kernel
def _partners(lempel: Ints) -> Ints:
    """For each exponent t, find s such that the vector from s to s + t equals that from 0 to t.

    The result is 0 where there is none. In terms of exponents, all G2 arrays of a field have the
    same collisions.
    """
    size = len(lempel)
    partner = np.zeros(size, np.int64)
    for t in range(1, size):
        for s in range(1, size):
            rise = lempel[s + t - size * (s + t >= size)] - lempel[s]
            if rise == lempel[t] or rise + size == lempel[t]:
                partner[t] = s
                break
    return partner


@inlined
def _golomb_collisions(
    lempel: Ints,
    partner: Ints,
    a: int,
    to_column: int,
    to_row: int,
    wraps: Ints,
    by_cols: Ints,
    by_rows: Ints,
) -> int:
    """Fill in the rotations that break each collision, shortest first. Return the count."""
    size, count = len(lempel), 0
    for step in range(2, size + 1):
        width = size - step // 2 if step % 2 else step // 2  # 1, -1, 2, -2, ...
        t = width * a % size
        s = partner[t]
        if s:
            column = s * to_column % size
            height, row = lempel[t] * to_row % size, lempel[s] * to_row % size
            for word in range(wraps.shape[1]):
                by_cols[word, count] = _breaks(wraps, word, width, column)
                by_rows[word, count] = _breaks(wraps, word, height, row)
            count += 1
            if count == by_cols.shape[1]:
                break
    return count


@inlined
def _too_many_for_rows(every: Ints, by_rows: Ints, count: int) -> int:
    """The least k such that no row rotation breaks all of the first k collisions, or count + 1."""
    needed = 0
    for word in range(len(every)):
        alive, used = every[word], 0
        while alive and used < count:
            alive &= by_rows[word, used]
            used += 1
        needed = max(needed, count + 1 if alive else used)
    return needed


@kernel
def _golomb(
    lempel: Ints, inverses: Ints, a: Ints, b: Ints, wraps: Ints, most: int
) -> list[tuple[int, ...]]:
    every, words, partner = wraps[len(lempel)], wraps.shape[1], _partners(lempel)
    by_cols, by_rows = np.zeros((words, most), np.int64), np.zeros((words, most), np.int64)
    unbroken = np.zeros(most, np.int64)
    survivors = []
    for index in range(len(a)):
        to_column, to_row = inverses[a[index]], inverses[b[index]]
        count = _golomb_collisions(
            lempel, partner, a[index], to_column, to_row, wraps, by_cols, by_rows
        )
        needed = _too_many_for_rows(every, by_rows, count)
        for column_word in range(words):
            # A column rotation can work only if it breaks one of the first `needed` collisions.
            helpful = every[column_word] if needed > count else 0
            for collision in range(min(needed, count)):
                helpful |= by_cols[column_word, collision]
            for bit in range(_WORD if helpful else 0):
                if not helpful >> bit & 1:
                    continue
                # The row rotation must break every collision that the column rotation leaves.
                left = 0
                for collision in range(count):
                    unbroken[left] = collision
                    left += 1 - (by_cols[column_word, collision] >> bit & 1)
                for word in range(words):
                    alive, used = every[word], 0
                    while alive and used < left:
                        alive &= by_rows[word, unbroken[used]]
                        used += 1
                    for row_bit in range(_WORD if alive else 0):
                        if alive >> row_bit & 1:
                            cols, rows = _WORD * column_word + bit, _WORD * word + row_bit
                            survivors.append((int(a[index]), int(b[index]), cols, rows))
    return survivors  # type: ignore[return-value]


@kernel
def _welch_collisions(f: Ints, logs: Ints, widths: Ints, starts: Ints) -> int:
    """Store the width and slot of each collision of the array with c = 0. Return the count.

    Going back w slots from the added dot gives the rise g^(c-w). Going back from slot i gives
    g^(c+i) (g^-w - 1). So the two collide at the same i for every c.
    """
    size, count = len(widths), 0
    slot_of = np.zeros(size, np.int64)
    for i in range(size):
        slot_of[logs[f[i]]] = i
    for width in range(1, size):
        start = (-width - slot_of[logs[f[size - width] - 1]]) % size
        if start >= width:
            widths[count], starts[count] = width, start
            count += 1
    return count


@kernel
def _welch(
    powers: Ints, logs: Ints, units: Ints, shifts: int, wraps: Ints
) -> list[tuple[int, ...]]:
    size, every = len(powers), wraps[len(powers) + 1]
    f = np.zeros(2 * size, np.int64)  # two periods, so that each c is a slice
    widths, starts = np.zeros(size, np.int64), np.zeros(size, np.int64)
    survivors = []
    for exponent in units:
        for i in range(2 * size):
            f[i] = powers[exponent * i % size]
        count = _welch_collisions(f, logs, widths, starts)
        for c in range(shifts):
            for word in range(len(every)):
                alive, used = every[word], 0
                while alive and used < count:
                    alive &= _breaks(wraps, word, f[c + size - widths[used]], f[c + starts[used]])
                    used += 1
                for bit in range(_WORD if alive else 0):
                    if alive >> bit & 1:
                        survivors.append((int(f[1]), c, 0, _WORD * word + bit))
    return survivors  # type: ignore[return-value]


def golomb_survivors(lempel: Ints, inverses: Ints, a: Ints, b: Ints) -> list[tuple[int, ...]]:
    """Return the (a, b, cols, rows) that the sieve cannot rule out."""
    return _golomb(lempel, inverses, a, b, _wraps(len(lempel)), _COLLISIONS)


def welch_survivors(powers: Ints, logs: Ints, units: Ints, shifts: int) -> list[tuple[int, ...]]:
    """Return the (g, c, 0, rows) with c < shifts that the sieve cannot rule out."""
    return _welch(powers, logs, units, shifts, _wraps(len(powers) + 1))
