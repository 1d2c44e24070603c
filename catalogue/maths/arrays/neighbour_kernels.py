"""`definitions.peak` against several patterns, with an early stop once a limit is passed.

The highest counts lie at the time shifts where most dots overlap. So the shifts are taken from the
middle outwards, for all patterns in turn, and an array that passes the limit is found early.
"""

import numpy as np
from numpy import uint64 as u

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.jit import kernel

_STEPS_PER_SHIFT = 24
_CELLS_PER_STEP = 24


@kernel
def peaks_within(
    arrays: Ints, tones: Ints, starts: Ints, limits: Ints, tolerated: int
) -> tuple[Ints, int]:
    """Return the peaks indexed [array, pattern], and the steps taken.

    Pattern p is tones[starts[p]:starts[p + 1]]. A peak above the array's limit may be too low, but
    is still above the limit. Once more than `tolerated` peaks of a row are above it, the rest of
    that row may be too low as well.
    """
    (count, n), patterns = arrays.shape, len(starts) - 1
    peaks, steps, longest = np.zeros((count, patterns), np.int16), 0, 0
    for p in range(patterns):
        longest = max(longest, starts[p + 1] - starts[p])
    # A multiple of the size of a vector register.
    counts = np.zeros((n + tones.max()) // 64 * 64 + 64, np.int16)
    for row in range(count):
        f, too_loud = arrays[row], 0
        for turn in range(n + longest + 1):
            outwards = turn // 2 if turn % 2 == 0 else -(turn // 2) - 1
            for p in range(patterns):
                length = starts[p + 1] - starts[p]
                shift = (length - n) // 2 + outwards
                first, end, top = max(0, -shift), min(n, length - shift), np.int16(0)
                if end - first <= peaks[row, p] or peaks[row, p] > limits[row]:
                    continue
                offset = starts[p] + shift
                for i in range(first, end):
                    counts[u(tones[u(offset + i)] - f[u(i)] + n)] += 1
                if len(counts) < _CELLS_PER_STEP * (end - first):
                    for cell in range(len(counts)):
                        top, counts[cell] = max(top, counts[cell]), 0
                else:  # few dots overlap, and it is quicker to visit their cells again
                    for i in range(first, end):
                        rise = u(tones[u(offset + i)] - f[u(i)] + n)
                        top, counts[rise] = max(top, counts[rise]), 0
                peaks[row, p] = max(peaks[row, p], top)
                too_loud += peaks[row, p] > limits[row]
                steps += end - first + _STEPS_PER_SHIFT
            if too_loud > tolerated:
                break
    return peaks, steps
