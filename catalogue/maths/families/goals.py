"""What a family is chosen from, what is asked of it, and what the search gives back."""

from collections.abc import Hashable
from typing import NamedTuple

from catalogue.maths.arrays.definitions import Ints, peak_bound
from catalogue.maths.arrays.neighbours import Neighbours
from catalogue.maths.families.tori import Origin


class Group(NamedTuple):
    """Four flips. Groups of one `pattern` are shifts of each other, and so interfere badly.

    A group without an `origin` lies in no line.
    """

    hop: int
    flip_peak: int
    pattern: Hashable
    origin: Origin | None


class Goal(NamedTuple):
    """So many users; or, given `max_peak`, as many as fit up to that number.

    They must be quiet against the neighbours too, of which there may be none.
    """

    users: int
    max_peak: int | None
    neighbours: Neighbours

    @property
    def synchronous(self) -> bool:
        return self.neighbours.synchronous


class Choice(NamedTuple):
    """The members as (group, flip), their values with each other and the neighbours, and proofs.

    `fewer` gives a slightly smaller number of users and their peak, if that is much lower.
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
    """No family does better. More than n arrays must share a dot in their first slot."""
    if users == 1 or synchronous:
        return int(users > n)
    return peak_bound(n)


def most_users(n: int, max_peak: int, synchronous: bool) -> int | None:
    """The number of users beyond which `lower_bound` passes this peak, if there is one."""
    if synchronous:
        return None if max_peak else n
    return 1 if max_peak < lower_bound(n, 2, False) else None
