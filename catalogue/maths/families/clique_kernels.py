"""Searching a graph for a clique of a given size. The plain reference tries every subset.

The searches count their steps instead of time, so that a seed always gives the same answer.
"""

import numpy as np
from numpy import uint64 as u

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.jit import inlined, kernel

FOUND, IMPOSSIBLE, UNDECIDED = 1, 0, -1

_ALL_FOUR = 0b1111
_EVEN_BITS, _EVEN_PAIRS = 0x5555555555555555, 0x3333333333333333

# A de Bruijn sequence. When multiplied by a power of two, its top six bits identify that power.
_DE_BRUIJN = 0x03F79D71B4CB0A89
_BIT_NUMBER = np.argsort([(_DE_BRUIJN << bit) % 2**64 >> 58 for bit in range(64)])


@kernel
def degrees(table: Ints, groups: Ints, bound: int) -> Ints:
    """Return, for each group, the number of vertices that each of its vertices is joined to."""
    counts = np.zeros(len(groups), np.int64)
    for a in range(len(groups)):
        row = table[groups[a]]
        for b in groups:
            for flips in range(4):
                counts[a] += row[u(b), flips] <= bound
    return counts


@kernel
def joined_bits(table: Ints, groups: Ints, bound: int) -> Ints:
    """For each vertex, the set of those that it is joined to."""
    joined = np.zeros((4 * len(groups), (len(groups) + 15) // 16), np.int64)
    for a in range(len(groups)):
        row, first = table[groups[a]], joined[4 * a]
        for b in range(len(groups)):
            four = 0
            for flip in range(4):
                four |= (row[u(groups[b]), flip] <= bound) << flip
            first[b >> 4] |= four << 4 * (b & 15)
        # The other flips have the same sets, with the bits permuted within each group of four.
        for word in range(len(first)):
            bits = first[word]
            swapped = (bits & _EVEN_BITS) << 1 | (bits >> 1) & _EVEN_BITS
            joined[4 * a + 1, word] = swapped
            joined[4 * a + 2, word] = (bits & _EVEN_PAIRS) << 2 | (bits >> 2) & _EVEN_PAIRS
            joined[4 * a + 3, word] = (swapped & _EVEN_PAIRS) << 2 | (swapped >> 2) & _EVEN_PAIRS
    return joined


@inlined
def _mark_apart(joined: Ints, member: int, apart: Ints) -> None:
    """Set `apart` to 1 for each other vertex that is not joined to the member."""
    for word in range(joined.shape[1]):
        bits = ~joined[member, word]
        for bit in range(64):
            apart[64 * word + bit] = bits >> bit & 1
    apart[member] = 0


@kernel
def swap_search(joined: Ints, chosen: Ints, seed: int, steps: int) -> bool:
    """Tabu search: keep swapping the member with the most conflicts for the outsider with fewest.

    `chosen` holds the start, and on success the clique.
    """
    count, size = len(joined), len(chosen)
    conflicts, barred_until = np.zeros(count, np.int16), np.zeros(count, np.int32)
    # For each member, the vertices that it conflicts with.
    apart = np.zeros((size, 64 * joined.shape[1]), np.int16)
    for place in range(size):
        barred_until[chosen[place]] = steps
        _mark_apart(joined, chosen[place], apart[place])
        for vertex in range(count):
            conflicts[vertex] += apart[place, vertex]
    newest = -1
    for step in range(steps):
        seed = (seed * 1103515245 + 12345) % 2**31  # C's rand(), whose high bits are the good ones
        worst, total = -1, 0
        for turn in range(size):
            place = (turn + (seed >> 8)) % size
            total += conflicts[chosen[place]]
            if place != newest and (
                worst < 0 or conflicts[chosen[place]] > conflicts[chosen[worst]]
            ):
                worst = place
        if total == 0:
            return True
        leaving, joining, fewest = chosen[worst], -1, size + 1
        vertex = (seed >> 4) % count
        for _ in range(count):
            vertex = vertex + 1 if vertex + 1 < count else 0
            after = conflicts[u(vertex)] - apart[worst, u(vertex)]
            if after < fewest and barred_until[u(vertex)] <= step:
                joining, fewest = vertex, after
        if joining >= 0:
            for vertex in range(count):
                conflicts[vertex] -= apart[worst, vertex]
            _mark_apart(joined, joining, apart[worst])
            for vertex in range(count):
                conflicts[vertex] += apart[worst, vertex]
            chosen[worst], newest = joining, worst
            barred_until[joining], barred_until[leaving] = steps, step + 4 + (seed >> 16) % 8
    return False


@kernel
def _late_colours(
    joined: Ints, candidates: Ints, needed: int, queue: Ints, uncoloured: Ints, free: Ints
) -> tuple[int, int]:
    """Colour the candidates greedily, and queue those whose colour is `needed` or later.

    A clique has each colour at most once, so a clique of size `needed` must contain a queued
    vertex. Return the number queued, and the steps taken.
    """
    words, queued, colour, steps, any_left = len(candidates), 0, 0, 0, True
    for word in range(words):
        uncoloured[word] = candidates[word]
    while any_left:
        colour, any_left = colour + 1, False
        for word in range(words):
            free[word] = uncoloured[word]
        for word in range(words):
            while free[word]:
                bit = free[word] & -free[word]
                vertex = 64 * word + _BIT_NUMBER[(bit * _DE_BRUIJN >> 58) & 63]
                uncoloured[word] ^= bit
                free[word] ^= bit
                for other in range(word, words):
                    free[other] &= ~joined[vertex, other]
                if colour >= needed:
                    queue[queued] = vertex
                    queued += 1
                steps += 10 + words // 2
            any_left |= uncoloured[word] != 0
        steps += 5 + 2 * words
    return queued, steps


@kernel
def branch_and_bound(
    joined: Ints,
    candidates: Ints,
    queues: Ints,
    queued: Ints,
    chosen: Ints,
    is_symmetric: bool,
    budget: int,
) -> tuple[int, int]:
    """Search exhaustively, and pause after `budget` steps. Return the verdict and the steps.

    `joined` and `candidates` are bit sets. The arguments hold all the state, with a row for each
    depth. `queued[d]` is -1 until depth d is coloured, and `queued[-1]` is the current depth. If
    `is_symmetric` is true, symmetries of the graph exchange the vertices 4k to 4k + 3, so only one
    of them is tried as the first choice.
    """
    size, words = len(chosen), joined.shape[1]
    uncoloured, free = np.zeros(words, np.int64), np.zeros(words, np.int64)
    depth, steps = queued[size], 0
    while steps < budget:
        if queued[depth] < 0:
            queued[depth], taken = _late_colours(
                joined, candidates[depth], size - depth, queues[depth], uncoloured, free
            )
            steps += taken
        if queued[depth] == 0:
            if depth == 0:
                return IMPOSSIBLE, steps
            depth -= 1
            continue
        queued[depth] -= 1
        vertex = queues[depth, queued[depth]]
        if candidates[depth, vertex >> 6] >> (vertex & 63) & 1:
            chosen[depth] = vertex
            if depth + 1 == size:
                return FOUND, steps
            for word in range(words):
                candidates[depth + 1, word] = candidates[depth, word] & joined[vertex, word]
            done = _ALL_FOUR << (vertex & 60) if is_symmetric and depth == 0 else 1 << (vertex & 63)
            candidates[depth, vertex >> 6] &= ~done
            depth += 1
            queued[depth] = -1
    queued[size] = depth
    return UNDECIDED, steps
