"""Searching for `size` arrays that share no dot. The plain reference tries every subset.

Such arrays all start on different tones. So the search takes the starting tone with the fewest
candidates and tries each of them. If there are tones to spare, it also tries leaving that tone
unused.
"""

from numpy import uint64 as u

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.families.clique_kernels import FOUND, IMPOSSIBLE, UNDECIDED
from catalogue.maths.jit import inlined, kernel

LARGEST_ORDER = 16  # the largest order whose dots fit in four 64-bit words

# The state at each depth: the tone being tried, and how many of its candidates are done.
TONE, TRIED = range(2)
NO_TONE = -1


@inlined
def _keep_disjoint(
    boards: Ints, vertex: int, lists: Ints, depth: int, tone: int, count: int
) -> int:
    """Copy and count a tone's candidates that share no dot with the vertex, one level deeper."""
    a, b, kept = boards[vertex, 0], boards[vertex, 1], 0
    for index in range(count):
        other = u(lists[depth, tone, index])
        shared = boards[other, 0] & a | boards[other, 1] & b
        if boards.shape[1] > 2:
            shared |= boards[other, 2] & boards[vertex, 2] | boards[other, 3] & boards[vertex, 3]
        lists[depth + 1, tone, u(kept)] = other
        kept += shared == 0
    return kept


@kernel
def pack(
    boards: Ints, lists: Ints, counts: Ints, state: Ints, chosen: Ints, budget: int
) -> tuple[int, int]:
    """An exhaustive search that pauses after `budget` steps; returns the verdict and the steps.

    `boards[vertex]` has a bit for each of an array's dots, in two or four words. At depth d, the
    first `counts[d, t]` of `lists[d, t]` are the candidates that start on the tone t. The last row
    of `state` holds the depth.
    """
    size, n = len(chosen), counts.shape[1]
    depth, steps = state[size, 0], 0
    while steps < budget:
        if state[depth, TONE] == NO_TONE:
            tones, scarcest = 0, NO_TONE
            for tone in range(n):
                if counts[depth, tone]:
                    tones += 1
                    if scarcest == NO_TONE or counts[depth, tone] < counts[depth, scarcest]:
                        scarcest = tone
            if tones < size - depth:
                if depth == 0:
                    return IMPOSSIBLE, steps
                depth -= 1
                continue
            state[depth, TONE], state[depth, TRIED] = scarcest, 0
        own = state[depth, TONE]
        if state[depth, TRIED] == counts[depth, own]:  # go on without this tone
            counts[depth, own], state[depth, TONE] = 0, NO_TONE
            continue
        chosen[depth] = lists[depth, own, state[depth, TRIED]]
        vertex = chosen[depth]
        state[depth, TRIED] += 1
        if depth + 1 == size:
            return FOUND, steps
        spare = n - (size - depth - 1)
        for tone in range(n):
            count = 0 if tone == own else counts[depth, tone]
            counts[depth + 1, tone] = _keep_disjoint(boards, vertex, lists, depth, tone, count)
            spare -= counts[depth + 1, tone] == 0
            steps += 6 + 3 * count // 2
            if spare < 0:
                break
        if spare >= 0:
            depth += 1
            state[depth, TONE] = NO_TONE
    state[size, 0] = depth
    return UNDECIDED, steps
