"""Sieves for Rickard's rotations. They keep every rotation that `definitions.costas_fault` passes.

On the torus the added dot A makes collisions: A to B is the same vector as C to D. A rotation
works only if it makes the two vectors differ in time or in frequency. They differ in frequency
when an odd number of the four dots wraps round, counting a carry that the vectors had already.
Bit r of `wraps[y]` says whether rotation r wraps y, so four XORs test 64 rotations.
"""

import numpy as np

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.jit import kernel

# The sieve uses the collisions that are shortest in time, which the fewest cuts break.
_COLLISIONS = 40


def _wraps(size: int) -> Ints:
    """The masks of 0..size-1, and then one that holds all rotations."""
    rotation = np.arange(-(-size // 64) * 64, dtype=np.int16)
    bits = (rotation >= size - np.arange(size + 1, dtype=np.int16)[:, None]) & (rotation < size)
    return np.packbits(bits, axis=1, bitorder="little").view("<i8")


@kernel
def _breaks(wraps: Ints, word: int, b: int, c: int) -> int:
    """The rotations that make 0 to b differ from c to c + b."""
    size = len(wraps) - 1
    carry = b + c >= size
    mask = wraps[b, word] ^ wraps[c, word] ^ wraps[b + c - size * carry, word]
    return int(mask ^ wraps[size, word] * carry)


@kernel
def _golomb(lempel: Ints, inverses: Ints, a: Ints, b: Ints, wraps: Ints) -> list[tuple[int, ...]]:
    size, words = len(lempel), wraps.shape[1]
    # In exponents the collisions are the same for all arrays: 0 to t equals s to s + t.
    partner = np.zeros(size, np.int64)
    for t in range(1, size):
        for s in range(1, size):
            rise = lempel[s + t - size * (s + t >= size)] - lempel[s]
            if rise == lempel[t] or rise + size == lempel[t]:
                partner[t] = s
                break
    by_cols = np.zeros((words, _COLLISIONS), np.int64)
    by_rows = np.zeros((words, _COLLISIONS), np.int64)
    unbroken = np.zeros(_COLLISIONS, np.int64)
    survivors = []
    for index in range(len(a)):
        count = 0
        to_column, to_row = inverses[a[index]], inverses[b[index]]
        for step in range(2, size + 1):
            width = size - step // 2 if step % 2 else step // 2
            t = width * a[index] % size
            s = partner[t]
            if s:
                column = s * to_column % size
                height, row = lempel[t] * to_row % size, lempel[s] * to_row % size
                for word in range(words):
                    by_cols[word, count] = _breaks(wraps, word, width, column)
                    by_rows[word, count] = _breaks(wraps, word, height, row)
                count += 1
                if count == _COLLISIONS:
                    break
        # No row rotation breaks all of the first `needed` collisions, so the columns must help.
        needed = 0
        for word in range(words):
            alive, used = wraps[size, word], 0
            while alive and used < count:
                alive &= by_rows[word, used]
                used += 1
            needed = max(needed, count + 1 if alive else used)
        for column_word in range(words):
            helpful = wraps[size, column_word] if needed > count else 0
            for collision in range(min(needed, count)):
                helpful |= by_cols[column_word, collision]
            for bit in range(64 if helpful else 0):
                if not helpful >> bit & 1:
                    continue
                left = 0
                for collision in range(count):
                    unbroken[left] = collision
                    left += 1 - (by_cols[column_word, collision] >> bit & 1)
                for word in range(words):
                    alive, used = wraps[size, word], 0
                    while alive and used < left:
                        alive &= by_rows[word, unbroken[used]]
                        used += 1
                    for row_bit in range(64 if alive else 0):
                        if alive >> row_bit & 1:
                            cols, rows = 64 * column_word + bit, 64 * word + row_bit
                            survivors.append((int(a[index]), int(b[index]), cols, rows))
    return survivors  # type: ignore[return-value]


@kernel
def _welch(
    powers: Ints, logs: Ints, units: Ints, shifts: int, wraps: Ints
) -> list[tuple[int, ...]]:
    size = len(powers)
    p = size + 1
    f = np.zeros(2 * size, np.int64)
    widths, starts = np.zeros(size, np.int64), np.zeros(size, np.int64)
    survivors = []
    for exponent in units:
        for i in range(2 * size):
            f[i] = powers[exponent * i % size]
        slot_of = np.zeros(size, np.int64)
        for i in range(size):
            slot_of[logs[f[i]]] = i
        # Back from the added dot by w slots rises by g^(c-w); back from slot i it rises by
        # g^(c+i) (g^-w - 1). They collide at the same i for every c.
        count = 0
        for width in range(1, size):
            start = (-width - slot_of[logs[f[size - width] - 1]]) % size
            if start >= width:
                widths[count], starts[count] = width, start
                count += 1
        for c in range(shifts):
            for word in range(wraps.shape[1]):
                alive, used = wraps[p, word], 0
                while alive and used < count:
                    alive &= _breaks(wraps, word, f[c + size - widths[used]], f[c + starts[used]])
                    used += 1
                for bit in range(64 if alive else 0):
                    if alive >> bit & 1:
                        survivors.append((int(f[1]), c, 0, 64 * word + bit))
    return survivors  # type: ignore[return-value]


def golomb_survivors(lempel: Ints, inverses: Ints, a: Ints, b: Ints) -> list[tuple[int, ...]]:
    """The (a, b, cols, rows) that the sieve cannot refute."""
    return _golomb(lempel, inverses, a, b, _wraps(len(lempel)))


def welch_survivors(powers: Ints, logs: Ints, units: Ints, shifts: int) -> list[tuple[int, ...]]:
    """The (g, c, 0, rows) with c < shifts that the sieve cannot refute."""
    return _welch(powers, logs, units, shifts, _wraps(len(powers) + 1))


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
