"""The definitions, written plainly. Every fast path is tested against these.

A permutation is a NumPy vector of the frequencies 1..n in time order. A pattern is any such
vector whose lowest frequency is 1: it may skip or repeat others.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from catalogue.documenting.docstrings import documented

Ints: TypeAlias = NDArray[np.integer[Any]]


def permutation_fault(values: Sequence[int], first: int = 1) -> str | None:
    """Say why the values are not a permutation that starts at `first`, or return None.

    >>> permutation_fault([1, 2, 2, 4])
    '2 occurs twice, 3 is missing'
    """
    expected = range(first, first + len(values))
    missing = set(expected).difference(values)
    if not missing:
        return None
    value, times = Counter(values).most_common(1)[0]
    if times > 1:
        surplus = f"{value} occurs {'twice' if times == 2 else f'{times} times'}"
    else:
        stray = next(value for value in values if value not in expected)
        surplus = f"{stray} is outside {first}..{expected[-1]}"
    return f"{surplus}, {min(missing)} is missing"


def is_permutation(f: Ints) -> bool:
    """Whether a pattern has each tone once."""
    return permutation_fault(f.tolist()) is None


@documented
@dataclass(frozen=True)
class RepeatedVector:
    """A vector that joins two different pairs of dots, which a Costas array forbids.

    Attributes
    ----------
    width
        How many slots later the second dot of each pair is.
    rise
        How many tones higher it is.
    first_slot, second_slot
        The slots in which the two pairs start, counted from 1.

    Examples
    --------
    >>> import catalogue
    >>> print(catalogue.repeated_vector([1, 3, 2, 4]))
    the vector (1,2) repeats, from slots 1 and 3
    """

    width: int
    rise: int
    first_slot: int
    second_slot: int

    def __str__(self) -> str:
        slots = f"{self.first_slot} and {self.second_slot}"
        return f"the vector ({self.width},{self.rise}) repeats, from slots {slots}"


def costas_fault(f: Ints) -> RepeatedVector | None:
    """Return a vector that joins two pairs of dots, or None for a Costas array.

    >>> print(costas_fault(np.array([1, 2, 3, 4])))
    the vector (1,1) repeats, from slots 1 and 2
    """
    n = len(f)
    f = f.astype(np.int64)
    # Two equal vectors span a parallelogram, and one of its sides is at most (n-1)/2 wide.
    for width in range(1, (n + 1) // 2):
        rises = f[width:] - f[:-width]
        counts = np.bincount(rises + n)
        if counts.max() > 1:
            rise = rises[counts[rises + n] > 1][0]
            first, second = np.flatnonzero(rises == rise)[:2] + 1
            return RepeatedVector(width, int(rise), int(first), int(second))
    return None


def max_hop(f: Ints) -> int:
    """The largest step in frequency between neighbouring slots; 0 at order 1."""
    return int(np.abs(np.diff(f)).max(initial=0))


def hop_bound(n: int) -> int:
    """The proven lower bound on the maximal hop of a Costas array of order n.

    The n - 1 hops differ, which gives n // 2. For odd n the hops ±1..±(n-1)/2 would sum to 0
    and repeat the first frequency, so one more is needed.

    >>> [hop_bound(n) for n in range(1, 8)]
    [0, 1, 2, 2, 3, 3, 4]
    """
    return (n + 1) // 2 if n > 1 else 0


def peak_bound(n: int) -> int:
    """The proven lower bound on the peak between two Costas arrays of order n."""
    return 2 if n > 3 else 1


def correlation(f: Ints, g: Ints) -> Ints:
    """Correlate two patterns: for each (u, v), count the i with g(i+v) = f(i) + u.

    Its rows start at u = 1 - max(f), and its columns at v = 1 - len(f).
    """
    highest, width = int(f.max()), len(f) + len(g) - 1
    from_f, to_g = (h.astype(np.int64) * width + np.arange(len(h)) for h in (f, g))
    surface = np.zeros((highest + int(g.max()) - 1) * width, np.uint16)
    for start in from_f - (highest - 1) * width - (len(f) - 1):
        surface[to_g - start] += 1  # one dot of f meets each dot of g at a different shift
    return surface.reshape(-1, width)


def peak(f: Ints, g: Ints) -> int:
    """The most dots that any shift of f shares with g."""
    return int(correlation(f, g).max())


def at_origin(f: Ints, g: Ints) -> int:
    """The dots that f and g share unshifted."""
    return int(np.count_nonzero(f[: len(g)] == g[: len(f)]))


def peak_and_repeats(f: Ints) -> tuple[int, int]:
    """Return how far a permutation is from being Costas, as its peak and its repeats.

    The peak is the most pairs of dots that share one vector. The repeats are the number of pairs
    minus the number of distinct vectors.

    >>> peak_and_repeats(np.array([1, 2, 3, 4])), peak_and_repeats(np.array([1, 2, 4, 3]))
    ((3, 3), (1, 0))
    """
    most = repeats = 0
    for width in range(1, len(f)):
        counts = np.bincount(f[width:].astype(np.int64) - f[:-width] + f.max())
        most = max(most, int(counts.max()))
        repeats += len(f) - width - int(np.count_nonzero(counts))
    return most, repeats
