"""Screening the ways to lay an n x n frame over Costas arrays of another order.

The dots inside the frame repeat no difference vector. The frame's empty columns and rows are then
filled with new dots. A new dot adds about one repeat for each of its vectors that the array already
has. That is only an estimate, which picks the frames to measure exactly. Tones count from 0 here.
"""

import numpy as np
from numpy import uint64 as u

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.jit import inlined, kernel

UNFIT = 10**8

_UNKNOWN = -1
_TOO_FAR_A_HOP = 10**5


@inlined
def _mark_vectors(f: Ints, held: Ints) -> None:
    middle = held.shape[1] // 2
    for width in range(1, len(f)):
        row = held[width]
        for cell in range(len(row)):
            row[cell] = 0
        for i in range(len(f) - width):
            row[u(middle + f[u(i + width)] - f[u(i)])] = 1


@inlined
def _repeats_of(f: Ints, held: Ints, x: int, y: int) -> int:
    """Count the vectors from a new dot (x, y) to the array's dots that the array already has."""
    middle, count = held.shape[1] // 2, 0
    for i in range(min(x, len(f))):
        count += held[u(x - i), u(middle + y - f[u(i)])]
    for i in range(max(0, x + 1), len(f)):
        count += held[u(i - x), u(middle + f[u(i)] - y)]
    return count


@inlined
def _empty_lines(f: Ints, n: int, along: int, across: int, reach: int, lines: Ints) -> int:
    """List the frame's empty columns in `lines`, and return how many there are.

    `f` is the inverse of the array, so its first and last entries are the columns of the dots that
    the frame cuts off. The columns are numbered as in the array.
    """
    m, count = len(f), 0
    for step in range(2 * reach):
        x = step - reach if step < reach else m + step - reach
        if 0 <= x + along < n:
            lines[count] = x
            count += 1
    for y in range(min(m, max(0, -across))):
        lines[count] = f[y]
        count += 0 <= f[y] + along < n
    for y in range(max(0, n - across, -across), m):
        lines[count] = f[y]
        count += 0 <= f[y] + along < n
    return count


@inlined
def _least_sum(costs: Ints, size: int, rows: Ints) -> int:
    """Give each column its own row, swap rows while that lowers the cost, and return the cost."""
    for column in range(size):
        rows[column] = column
    is_lowered = True
    while is_lowered:
        is_lowered = False
        for a in range(size):
            for b in range(a):
                if costs[a, rows[b]] + costs[b, rows[a]] < costs[a, rows[a]] + costs[b, rows[b]]:
                    rows[a], rows[b], is_lowered = rows[b], rows[a], True
    total = 0
    for column in range(size):
        total += costs[column, rows[column]]
    return total


@kernel
def estimate_frames(
    arrays: Ints, n: int, offsets: Ints, most_empty: int, max_hop: int
) -> tuple[Ints, int]:
    """Estimate the repeats of each frame, and count the steps that this takes.

    The estimates are indexed [array, left, top], where `left` and `top` pick the array's `offsets`
    from the frame's corner. A frame with too many empty columns gets UNFIT.
    """
    (count, m), reach = arrays.shape, np.abs(offsets).max() + abs(n - arrays.shape[1]) + 1
    estimates, steps = np.full((count, len(offsets), len(offsets)), UNFIT), 0
    held = np.zeros((m + reach, 2 * (m + reach) + 1), np.uint8)
    in_corners, inverse = np.zeros((2 * reach, 2 * reach), np.int64), np.zeros(m, np.int16)
    columns, rows = np.zeros(4 * reach + 1, np.int64), np.zeros(4 * reach + 1, np.int64)
    costs, scratch = np.zeros((most_empty, most_empty), np.int64), np.zeros(most_empty, np.int64)
    for index in range(count):
        f, is_marked = arrays[index], False
        for i in range(m):
            inverse[f[i]] = i
        for frame in range(len(offsets) ** 2):
            left, top = offsets[frame // len(offsets)], offsets[frame % len(offsets)]
            empty = _empty_lines(inverse, n, left, top, reach, columns)
            steps += 6 * reach + 10
            if empty > most_empty:
                continue
            _empty_lines(f, n, top, left, reach, rows)
            if not is_marked:
                _mark_vectors(f, held)
                in_corners[:], is_marked = _UNKNOWN, True
                steps += 2 * m * m // 3
            for a in range(empty):
                for b in range(empty):
                    x, y = columns[a], rows[b]
                    is_corner = not (0 <= x < m or 0 <= y < m)  # many frames share it
                    corner = (
                        x + reach if x < 0 else x - m + reach,
                        y + reach if y < 0 else y - m + reach,
                    )
                    cost = in_corners[corner] if is_corner else _UNKNOWN
                    if cost == _UNKNOWN:
                        cost, steps = _repeats_of(f, held, x, y), steps + 3 * m // 2
                        if is_corner:
                            in_corners[corner] = cost
                    for beside in (x - 1, x + 1):
                        is_kept = 0 <= beside < m and 0 <= beside + left < n
                        if is_kept and 0 <= f[beside] + top < n and abs(f[beside] - y) > max_hop:
                            cost += _TOO_FAR_A_HOP
                    costs[a, b] = cost
            # The dots that are cut off take their vectors away, and the new dots add vectors among
            # themselves.
            total, cut_off = _least_sum(costs, empty, scratch), m - n + empty
            estimates[index, frame // len(offsets), frame % len(offsets)] = (
                total - total * min(3 * cut_off, m // 2) // m + empty * (empty - 1) // 2
            )
            steps += 12 * empty * empty
    return estimates, steps
