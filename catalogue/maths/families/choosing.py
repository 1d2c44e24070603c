"""Choosing arrays that interfere least: the smallest worst peak, and then the smallest hop.

Arrays come in groups of four flips. The shortlist of measured groups doubles while the allowance
lasts. Within it, each trial number of users, or bound on the peak or the hop, is a clique problem.
If it cannot hold every group, `recruiting` then brings in others.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from catalogue.maths.allowance import Allowance
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.neighbours import Neighbours
from catalogue.maths.families.recruiting import Supply, affords_a_round, recruit
from catalogue.maths.families.shortlist import Aim, Shortlist, steps_per_pair

_LONGEST_SHORTLIST = 6000  # groups. Order 16, which has the most Costas arrays, has 5,276
_SMALL_FAMILY = 32
_SHARE_OF_THE_FIRST_AIM = 0.85
_FIRST_EFFORT = 2e6


class _Shares(NamedTuple):
    """The most of the allowance that goes into measuring the shortlist, and into recruiting."""

    measuring: float
    recruiting: float


_ALONE, _BESIDE_NEIGHBOURS = _Shares(0.6, 0.2), _Shares(0.3, 0.4)


class Group(NamedTuple):
    """Four flips. Groups of one `pattern` are shifts of each other, and so interfere badly.

    Those of one `kind` are built by one rule from one field.
    """

    hop: int
    flip_peak: int
    pattern: Hashable
    kind: Hashable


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
    """The members as (group, flip), their values with each other and the neighbours, and proofs."""

    members: list[tuple[int, int]]
    matrix: Ints
    against: Ints
    worst: int
    lower_bound: int
    exhausted: bool
    hop_proven: bool
    users_proven: bool
    ran_out_of_time: bool


def lower_bound(n: int, users: int, synchronous: bool) -> int:
    """No family does better. More than n arrays must share a dot in their first slot."""
    if users == 1 or synchronous:
        return int(users > n)
    return 2 if n > 3 else 1


def most_users(n: int, max_peak: int, synchronous: bool) -> int | None:
    """The number of users beyond which `lower_bound` passes this peak, if there is one."""
    if synchronous:
        return None if max_peak else n
    return 1 if max_peak < lower_bound(n, 2, False) else None


def choose(
    n: int,
    groups: Sequence[Group],
    arrays_of: Callable[[list[int]], Iterable[Ints]],
    goal: Goal,
    allowance: Allowance,
    seed: int,
) -> Choice:
    """The best family found among the groups, which are sorted by hop and hold enough arrays.

    Only neighbours can leave it with too few members.
    """
    rng, hops = np.random.default_rng(seed), [group.hop for group in groups]
    shares = _BESIDE_NEIGHBOURS if len(goal.neighbours) else _ALONE
    pairs = shares.measuring * allowance.total / steps_per_pair(n, goal.synchronous)
    needed = -(-(goal.users + len(goal.neighbours)) // 4) if goal.max_peak is None else 1
    final = min(len(groups), max(needed, min(_LONGEST_SHORTLIST, int((pairs / 2) ** 0.5))))
    turns = list(range(len(groups))) if goal.synchronous else _most_promising(groups, goal, rng)
    shortlist = Shortlist(n, final, goal.neighbours, allowance, rng)
    supply = Supply(turns, hops, [group.kind for group in groups], arrays_of)
    search = _Search(n, hops, shortlist, goal)
    is_whole = _grow(shortlist, supply, search, final, allowance) == len(groups)
    steps = shares.recruiting * allowance.total
    if not is_whole and affords_a_round(shortlist, steps):
        # A search of the shortlist that took all the steps has taken less than their time.
        allowance.ensure(steps)
        until = allowance.spent + 0.95 * steps
        for aim, share in ((search.first_aim, _SHARE_OF_THE_FIRST_AIM), (search.lower_hop, 1)):
            recruit(
                shortlist, supply, aim, search.improve, allowance, share * (until - allowance.spent)
            )
    matrix = shortlist.values(shortlist.best, shortlist.best)
    np.fill_diagonal(matrix, n)
    return Choice(
        members=[(shortlist.groups[vertex // 4], vertex % 4) for vertex in shortlist.best.tolist()],
        matrix=matrix,
        against=shortlist.against,
        worst=shortlist.worst,
        lower_bound=search.least_peak,
        exhausted=is_whole and search.peak_proven,
        hop_proven=is_whole and search.hop_proven,
        users_proven=is_whole and search.users_proven,
        ran_out_of_time=allowance.ran_out_of_time,
    )


def _grow(
    shortlist: Shortlist, supply: Supply, search: "_Search", final: int, allowance: Allowance
) -> int:
    """Double the shortlist up to its `final` size, searching it each time. Returns how many
    groups have been seen: one that is too loud for the neighbours to do any good is left out."""
    arrays, seen, target = iter(supply.arrays_of(supply.turns)), 0, 0
    # Leaving groups out takes time that the size of the shortlist does not bound.
    reserve = _BESIDE_NEIGHBOURS.recruiting * allowance.total if len(shortlist.neighbours) else 0

    def can_grow() -> bool:
        return seen < len(supply.turns) and len(shortlist.hops) < final and allowance.left > reserve

    def add() -> None:
        nonlocal seen
        group, seen = supply.turns[seen], seen + 1
        shortlist.add(group, next(arrays), supply.hops[group], search.limit)

    while not search.start():
        if seen == len(supply.turns):
            return seen
        add()
    while True:
        target = 2 * target or max(len(shortlist.hops), 4)
        while len(shortlist.hops) < target and can_grow():
            add()
        effort = max(_FIRST_EFFORT, 20 * len(shortlist.hops) ** 2)
        search.improve(effort)
        while not can_grow() and allowance.left and not search.is_proven:
            # Each round starts anew, so one that would leave too little for the next takes it all.
            effort = (
                4 * effort if 32 * effort < allowance.left else max(effort, 0.9 * allowance.left)
            )
            search.improve(effort)
        if not can_grow() or search.is_ideal:
            return seen


class _Search:
    """The aims in their order, and which of them are proven within the shortlist."""

    def __init__(self, n: int, hops: Sequence[int], shortlist: Shortlist, goal: Goal) -> None:
        self._n, self._hops, self._shortlist, self._goal = n, hops, shortlist, goal
        self.users_proven = self.peak_proven = self.hop_proven = False

    def start(self) -> bool:
        """Begin with the first arrays that are no neighbours; returns whether there are enough."""
        if self._goal.max_peak is not None:
            return bool(self._shortlist.hops) or len(self._goal.neighbours) > 0
        distinct = self._shortlist.quiet(self._n)
        distinct = distinct[distinct % 4 < self._n] if self._n <= 2 else distinct
        self._shortlist.best = distinct[: self._goal.users]
        return self._is_full

    @property
    def limit(self) -> int:
        """No array that passes this against a neighbour can be of use."""
        if self._goal.max_peak is not None:
            return self._goal.max_peak
        return self._shortlist.worst if self._is_full else self._n

    @property
    def least_peak(self) -> int:
        least = lower_bound(self._n, max(1, len(self._shortlist.best)), self._goal.synchronous)
        # At some shift any dot meets any other.
        return max(least, int(len(self._goal.neighbours) > 0 and not self._goal.synchronous))

    @property
    def least_hop(self) -> int:
        return self._hops[max(0, len(self._shortlist.best) - 1) // 4]

    @property
    def _is_full(self) -> bool:
        return len(self._shortlist.best) == self._goal.users

    @property
    def is_proven(self) -> bool:
        return (self._is_full or self.users_proven) and self.peak_proven and self.hop_proven

    @property
    def is_ideal(self) -> bool:
        """Whether no larger shortlist could do better."""
        return self.first_aim() is None and self.lower_hop() is None

    def first_aim(self) -> Aim | None:
        """One more user, or else a lower peak; None if neither can be."""
        if self._goal.max_peak is not None and not self._is_full:
            return Aim(len(self._shortlist.best) + 1, self._goal.max_peak, self._n)
        if self._shortlist.worst > self.least_peak:
            return Aim(len(self._shortlist.best), self._shortlist.worst - 1, self._n)
        return None

    def lower_hop(self) -> Aim | None:
        """The same family with less hop; None if that cannot be."""
        if self._shortlist.hop > self.least_hop:
            return Aim(len(self._shortlist.best), self._shortlist.worst, self._shortlist.hop - 1)
        return None

    def improve(self, effort: float) -> None:
        # While an aim is open, the later ones get less: they start anew whenever it is bettered.
        if self._goal.max_peak is not None:
            self.users_proven = self._shortlist.enlarge(
                self._goal.max_peak, self._goal.users, effort
            )
            effort /= 1 if self._is_full or self.users_proven else 8
        self.peak_proven = self._shortlist.lower_peak(self.least_peak, effort)
        self.hop_proven = self._shortlist.lower_hop(effort if self.peak_proven else effort / 4)


def _most_promising(groups: Sequence[Group], goal: Goal, rng: np.random.Generator) -> list[int]:
    """The quietest flips first; then low hops, one of each pattern first.

    A small family has patterns to spare, so every other group is then drawn at random.
    """
    quietest = min(range(len(groups)), key=lambda index: groups[index].flip_peak)
    seen: Counter[Hashable] = Counter()
    repeats = []
    for group in groups:
        repeats.append(seen[group.pattern])
        seen[group.pattern] += 1
    varied, any_order = np.argsort(repeats, kind="stable"), rng.permutation(len(groups))
    orders = (varied, any_order) if goal.users <= _SMALL_FAMILY else (varied,)
    mixed = np.column_stack(orders).ravel().tolist()
    return list(dict.fromkeys([quietest, *mixed] if goal.users > 2 else mixed))
