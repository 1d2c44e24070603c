"""The input and the output of the search for a family."""

from collections.abc import Hashable
from typing import NamedTuple

from catalogue.maths.arrays.definitions import Ints, peak_bound
from catalogue.maths.arrays.neighbours import Neighbours
from catalogue.maths.families.tori import Origin


class CandidateGroup(NamedTuple):
    """An array with its flips, as the search knows them before they are built.

    Groups with the same `pattern` are shifts of each other, and so interfere badly. A group without
    an `origin` lies in no line.
    """

    hop: int
    flip_peak: int
    pattern: Hashable
    origin: Origin | None


class Goal(NamedTuple):
    """The number of users wanted. With `max_peak`, it is the most that are wanted within that peak.

    The peaks against any `neighbours` count too.
    """

    users: int
    max_peak: int | None
    neighbours: Neighbours

    @property
    def synchronous(self) -> bool:
        return self.neighbours.synchronous


class Choice(NamedTuple):
    """The family that was found, and what the search has proven about it.

    `members` are pairs (group, flip). `matrix` holds their peaks with each other, and `against`
    those with the neighbours. `fewer` is a slightly smaller number of users with its peak, if that
    peak is much lower.
    """

    members: list[tuple[int, int]]
    matrix: Ints
    against: Ints
    worst: int
    lower_bound: int
    exhausted: bool
    hop_proven: bool
    users_proven: bool
    ran_out_of_time: bool
    fewer: tuple[int, int] | None = None


def lower_bound(n: int, users: int, synchronous: bool) -> int:
    """Return a bound that no family beats. Of more than n arrays, two share their first dot."""
    if users == 1 or synchronous:
        return int(users > n)
    return peak_bound(n)


def most_users(n: int, max_peak: int, synchronous: bool) -> int | None:
    """Return the most users for which `lower_bound` is within this peak, or None for no limit."""
    if synchronous:
        return None if max_peak else n
    return 1 if max_peak < lower_bound(n, 2, False) else None
