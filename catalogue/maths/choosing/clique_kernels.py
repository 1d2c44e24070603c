"""Finding `size` vertices that are all joined, as trying every subset would.

Both searches count their steps instead of time, so that a seed always gives the same answer.
"""

import numpy as np

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.jit import kernel

FOUND, IMPOSSIBLE, UNDECIDED = 1, 0, -1

_ALL_FOUR = 0b1111

# A de Bruijn sequence: multiplied by a power of two, its top six bits tell which.
_DE_BRUIJN = 0x03F79D71B4CB0A89
_BIT_NUMBER = np.argsort([(_DE_BRUIJN << bit) % 2**64 >> 58 for bit in range(64)])


@kernel
def swap_search(apart: Ints, chosen: Ints, seed: int, steps: int) -> bool:
    """Tabu search: keep swapping the member with the most conflicts for the outsider with fewest.

    `apart` is 1 for a pair that is not joined. `chosen` holds the start, and on success the clique.
    """
    count, size = len(apart), len(chosen)
    conflicts = np.zeros(count, np.int64)
    barred_until = np.zeros(count, np.int64)
    for member in chosen:
        barred_until[member] = steps
        for vertex in range(count):
            conflicts[vertex] += apart[member, vertex]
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
            after = conflicts[vertex] - apart[leaving, vertex]
            if after < fewest and barred_until[vertex] <= step:
                joining, fewest = vertex, after
        if joining >= 0:
            for vertex in range(count):
                conflicts[vertex] += apart[joining, vertex] - apart[leaving, vertex]
            chosen[worst], newest = joining, worst
            barred_until[joining], barred_until[leaving] = steps, step + 4 + (seed >> 16) % 8
    return False


@kernel
def _late_colours(
    joined: Ints, candidates: Ints, needed: int, queue: Ints, uncoloured: Ints, free: Ints
) -> tuple[int, int]:
    """Colour the candidates greedily, and queue those of colour `needed` or later.

    A clique takes each colour at most once, so one of that size has a queued vertex. Returns how
    many are queued, and the steps taken.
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
    joined: Ints, candidates: Ints, queues: Ints, queued: Ints, chosen: Ints, budget: int
) -> tuple[int, int]:
    """An exhaustive search that pauses after `budget` steps; returns the verdict and the steps.

    `joined` and `candidates` are bit sets. All state is in the arguments, a row for each depth:
    `queued[d]` is -1 until depth d is coloured, and `queued[-1]` is the current depth. Vertices
    4k..4k+3 must be exchanged by symmetries of the graph, so that one of them speaks for all.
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
            done = _ALL_FOUR << (vertex & 60) if depth == 0 else 1 << (vertex & 63)
            candidates[depth, vertex >> 6] &= ~done
            depth += 1
            queued[depth] = -1
    queued[size] = depth
    return UNDECIDED, steps
