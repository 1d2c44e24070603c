"""Finding every Costas array whose dots lie in given rows. `backtrack` is the plain reference.

Dots go in from left to right. A partial array keeps a mask of the rises that it has used at each
distance, and a mask of the rows that are still open in each later column. Two equal vectors span a
parallelogram, so the dot at (k, v) need only close, in column k + d, the rows v plus each rise used
at d, for d below n/2.

Each depth holds a batch of partial arrays, a lane for each, so every loop below does one thing to
many lanes and compiles to whatever vector instructions the processor has. Words are 32 bits up to
order 16, and 64 up to order 32.
"""

from typing import Any

import numpy as np
from numpy import uint64 as u

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.jit import bits_set, inlined, kernel

signed: Any = np.int64  # Numba adds a signed and an unsigned number as floats

# A batch is an array [field, lane]. After these fields come the open rows of each column from 0,
# and then the rises used at each distance from 1. The last few dots are packed into two words.
ROW, PARENT, NEWER_DOTS, OLDER_DOTS, UNION, FULL, OPEN = range(7)
_MOST_CHILDREN = 32
# The two counters that record the progress at each depth.
FILLED, EXPANDED = range(2)


@kernel
def backtrack(n: int, max_hop: int, found: Ints) -> int:
    """Search plainly, with a table of the differences used. Fill `found` and return the count."""
    f, taken = np.full(n, -1), np.zeros(n, np.bool_)
    used = np.zeros((n, 2 * n), np.bool_)
    k = count = 0
    while k >= 0:
        if f[k] >= 0:  # take back the dot that was tried last
            taken[f[k]] = False
            for d in range(1, k + 1):
                used[d, u(f[k] - f[k - d] + n)] = False
        v = f[k] + 1
        while v < n:
            if not taken[v] and (k == 0 or abs(v - f[k - 1]) <= max_hop):
                d = 1
                while d <= k and not used[d, u(v - f[u(k - d)] + n)]:
                    d += 1
                if d > k:
                    break
            v += 1
        if v == n:
            f[k], k = -1, k - 1
            continue
        f[k], taken[v] = v, True
        for d in range(1, k + 1):
            used[d, u(v - f[k - d] + n)] = True
        if k < n - 1:
            k += 1
        else:
            for i in range(n):
                found[count, i] = f[i] + 1
            count += 1
    return count


@inlined
def _list_choices(parents: Ints, k: int, progress: Ints, children: Ints) -> int:
    """Give each open row of the next parents a lane, while there is room. Return the count."""
    choices, rows, parent_of = parents[OPEN + k], children[ROW], children[PARENT]
    word, room = choices.dtype.type, children.shape[1] - _MOST_CHILDREN
    parent, count = progress[EXPANDED], 0
    while parent < progress[FILLED] and count < room:
        left = choices[u(parent)]
        end = count + signed(bits_set(left))
        # Most parents have at most three open rows. Always writing three spares a branch that is
        # hard to predict.
        for lane in range(count, count + 3):
            rows[u(lane)], parent_of[u(lane)] = left, parent
            left = word(left & word(left - word(1)))
        for lane in range(count + 3, end):
            rows[u(lane)], parent_of[u(lane)] = left, parent
            left = word(left & word(left - word(1)))
        parent, count = parent + 1, end
    progress[EXPANDED] = parent
    for lane in range(count):
        rows[lane] = bits_set(word(word(rows[lane] - word(1)) & ~rows[lane]))
    return count


@inlined
def _inherit(parents: Ints, children: Ints, field: int, count: int) -> Ints:
    source, target, parent_of = parents[field], children[field], children[PARENT]
    for lane in range(count):
        target[lane] = source[u(parent_of[lane])]
    return target


@kernel
def expand(n: int, k: int, parents: Ints, progress: Ints, children: Ints) -> int:
    """Put a dot in column k of the next parents in every way. Return the number of children.

    A child that cannot be completed is left with no open row in its next column.
    """
    word, bits = parents.dtype.type, np.iinfo(parents.dtype).bits
    dot_bits = 4 if bits == 32 else 5
    dots_per_word, dot_mask, shift_mask = bits // dot_bits, word(2**dot_bits - 1), word(bits - 1)
    count = _list_choices(parents, k, progress, children)
    rows, union, full = children[ROW], children[UNION], children[FULL]
    later = n - 1 - k
    newer = older = _inherit(parents, children, NEWER_DOTS, count)
    if n // 2 > dots_per_word:
        older = _inherit(parents, children, OLDER_DOTS, count)
    for lane in range(count):
        union[lane], full[lane] = 0, 0

    for d in range(1, later + 1):
        column = _inherit(parents, children, OPEN + k + d, count)
        if d <= max(k, 1) and 2 * d < n:
            # Bit r + n - 1 stands for the rise r.
            rises = _inherit(parents, children, OPEN + n + d - 1, count)
            dots = newer if d <= dots_per_word else older
            place, is_there = word(dot_bits * ((d - 1) % dots_per_word)), word(d <= k)
            for lane in range(count):
                earlier = word(dots[lane] >> (place & shift_mask)) & dot_mask
                rises[lane] |= word(
                    is_there << (word(rows[lane] + word(n - 1) - earlier) & shift_mask)
                )
            for lane in range(count):
                closed = word(rises[lane] >> (word(word(n - 1) - rows[lane]) & shift_mask))
                column[lane] &= ~closed
        elif 2 * d < n:
            _inherit(parents, children, OPEN + n + d - 1, count)
        for lane in range(count):
            still_open = word(column[lane] & ~word(word(1) << (rows[lane] & shift_mask)))
            column[lane] = still_open
            union[lane] |= still_open
            full[lane] |= word(still_open == 0)

    if n // 2 > dots_per_word:
        for lane in range(count):
            oldest = word(newer[lane] >> word(dot_bits * (dots_per_word - 1))) & dot_mask
            older[lane] = word(older[lane] << word(dot_bits)) | oldest
    for lane in range(count):
        newer[lane] = word(newer[lane] << word(dot_bits)) | rows[lane]
    if later:
        following = children[OPEN + k + 1]
        for lane in range(count):
            is_alive = (full[lane] == 0) & (bits_set(union[lane]) >= word(later))
            following[lane] = following[lane] if is_alive else word(0)
    return count


@kernel
def advance(batches: Ints, progress: Ints, budget: int, found: Ints) -> tuple[int, int]:
    """Continue the depth-first search that the arguments hold, for about `budget` children.

    Return the number of arrays put into `found` and the number of children made. The second is 0
    once the search is finished.
    """
    n = len(batches) - 1
    count = made = 0
    k = n - 1
    while k >= 0 and made < budget and count + batches.shape[2] <= len(found):
        if progress[k, EXPANDED] == progress[k, FILLED]:
            k -= 1
            continue
        children = expand(n, k, batches[k], progress[k], batches[k + 1])
        made += children + 1
        if k < n - 1:
            k += 1
            progress[k, FILLED], progress[k, EXPANDED] = children, 0
            continue
        for child in range(children):
            lane = child
            for column in range(n - 1, -1, -1):
                found[count, column] = batches[column + 1, ROW, lane] + 1
                lane = signed(batches[column + 1, PARENT, lane])
            count += 1
    return count, made
