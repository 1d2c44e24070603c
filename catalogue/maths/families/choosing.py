"""Choosing arrays that interfere least: first the smallest worst peak, then the smallest hop.

Arrays come in groups of four flips. The search keeps a shortlist of groups whose peaks against each
other are measured, and doubles it while its share of the steps lasts. Within the shortlist, each
trial number of users, peak or hop is a clique problem. The result must also beat the best family of
`line_search`.

A user asks either for K users or for a largest peak. Both end in `_climb`, which fits as many users
as it can within one peak. Asking for K users lowers the peak until a climb finds fewer than K, so
the two ways agree at that peak.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from copy import copy
from functools import partial

import numpy as np

from catalogue.maths.allowance import Allowance
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.families import budgets
from catalogue.maths.families.goals import CandidateGroup, Choice, Goal, lower_bound
from catalogue.maths.families.line_search import LineFamily, LineSearch
from catalogue.maths.families.recruiting import Supply, affords_a_round, recruit
from catalogue.maths.families.shortlist import LARGEST_BY_COLUMN, Aim, Shortlist, steps_per_pair
from catalogue.maths.families.tori import Torus, tori_of
from catalogue.maths.fields.tables import Field

_LONGEST_SHORTLIST = 6000  # groups. Order 16, which has the most Costas arrays, has 5,276
_FIRST_EFFORT, _EFFORT_OF_A_HINT = 2e6, 2e7
_MOST_GAIN_OF_A_TORUS = 25  # a torus measures at most this many times more pairs
# A hint needs this share of the users, at this share of the peak or less.
_FEW_FEWER, _MUCH_LOWER = 0.75, 0.7


def choose(
    n: int,
    groups: Sequence[CandidateGroup],
    fields: Mapping[int, Field],
    arrays_of: Callable[[list[int]], Iterable[Ints]],
    goal: Goal,
    allowance: Allowance,
    seed: int,
) -> Choice:
    """Return the best family found. The groups must be sorted by hop, and hold enough arrays.

    The family has too few members only if the neighbours rule out too many arrays.
    """
    rng, hops = np.random.default_rng(seed), [group.hop for group in groups]
    # Synchronous users do best with shifts of one array, but a line holds only one of those.
    tori = [] if goal.synchronous else tori_of(n, [group.origin for group in groups], fields)
    lines = LineSearch(n, tori, hops, arrays_of, goal.neighbours, allowance, seed)
    turns = list(range(len(groups))) if goal.synchronous else _most_promising(groups)
    supply = Supply(turns, hops, arrays_of)
    return _FamilySearch(n, supply, tori, lines, goal, allowance, rng, seed).run()


class _FamilySearch:
    """The stages of one search, and a record of what each has proven within the shortlist."""

    def __init__(
        self,
        n: int,
        supply: Supply,
        tori: Sequence[Torus],
        lines: LineSearch,
        goal: Goal,
        allowance: Allowance,
        rng: np.random.Generator,
        seed: int,
    ) -> None:
        self._n, self._supply, self._lines, self._goal = n, supply, lines, goal
        self._allowance, self._seed = allowance, seed
        share = budgets.MEASURING
        if len(goal.neighbours):
            share = budgets.MEASURING_BESIDE_NEIGHBOURS
        elif tori and n > LARGEST_BY_COLUMN:
            share = budgets.MEASURING_ON_TORI
        self._to_measure = share * allowance.total
        pairs = self._to_measure / steps_per_pair(n, goal.synchronous) * _MOST_GAIN_OF_A_TORUS
        needed = -(-(goal.users + len(goal.neighbours)) // 4) if goal.max_peak is None else 1
        affordable = min(_LONGEST_SHORTLIST, int((pairs / 2) ** 0.5))
        self._room = min(len(supply.turns), max(needed, affordable))
        self._measured = Shortlist(n, self._room, tori, goal.neighbours, allowance, rng)
        self._shortlist = self._measured  # later a copy, whichever holds the best family
        self._users_proven = self._peak_proven = self._hop_proven = False
        self._line: LineFamily | None = None

    def run(self) -> Choice:
        goal = self._goal
        self._grow()
        if goal.max_peak is not None:
            self._fit_users(goal.max_peak)
        elif self._is_full:
            self._line = self._lines.family(goal.users)
            self._take_up_line()
            self._lower_peak()
        self._lower_hop()
        shortlist, line, is_whole = self._shortlist, self._line, self._measured.is_whole
        members = [4 * shortlist.groups[v // 4] + v % 4 for v in shortlist.best.tolist()]
        matrix = shortlist.values(shortlist.best, shortlist.best)
        np.fill_diagonal(matrix, self._n)
        against, worst = shortlist.against, shortlist.worst
        if line and self._beats(line):
            members, matrix, against = line.members.tolist(), line.matrix, line.against
            worst, is_whole = line.worst, False
        return Choice(
            members=[divmod(member, 4) for member in members],
            matrix=matrix,
            against=against,
            worst=worst,
            lower_bound=self._least_peak(len(members)),
            exhausted=is_whole and self._peak_proven,
            hop_proven=is_whole and self._hop_proven,
            users_proven=is_whole and self._users_proven,
            ran_out_of_time=self._allowance.ran_out_of_time,
            fewer=self._fewer(len(members), worst) if goal.max_peak is None else None,
        )

    def _grow(self) -> None:
        """Double the shortlist again and again, and search it each time.

        A group is left out if its peak against the neighbours is too high to be of use.
        """
        shortlist, supply, allowance = self._shortlist, self._supply, self._allowance
        arrays, seen, target = iter(supply.arrays_of(supply.turns)), 0, 0
        # Rejected groups take time without filling the shortlist, so keep some steps in reserve.
        reserve = (1 - budgets.MEASURING) * allowance.total if len(shortlist.neighbours) else 0

        def can_grow() -> bool:
            has_room = not shortlist.is_whole and len(shortlist.hops) < self._room
            may_measure = shortlist.steps_measuring < self._to_measure
            return has_room and may_measure and allowance.left > reserve

        def add() -> None:
            nonlocal seen
            group, seen = supply.turns[seen], seen + 1
            shortlist.add(group, next(arrays), supply.hops[group], self._limit)
            shortlist.is_whole = seen == len(supply.turns)

        while not self._start():
            if shortlist.is_whole:
                return
            add()
        while True:
            target = 2 * target or max(len(shortlist.hops), 4)
            while len(shortlist.hops) < target and can_grow():
                add()
            effort, self._peak_proven = self._first_effort, False
            if (peak := self._goal.max_peak) is not None:
                self._users_proven = shortlist.enlarge(peak, self._goal.users, effort)
                shortlist.keep_only(self._goal.users)
                effort /= 1 if self._is_full or self._users_proven else 8
            self._improve(effort)
            if not can_grow() or (self._is_full and self._is_at_the_bounds):
                return

    def _start(self) -> bool:
        """Start from the first arrays that are not neighbours. Return whether there are enough."""
        if self._goal.max_peak is not None:
            return bool(self._shortlist.hops) or len(self._goal.neighbours) > 0
        distinct = self._shortlist.quiet(self._n)
        distinct = distinct[distinct % 4 < self._n] if self._n <= 2 else distinct
        self._shortlist.best = distinct[: self._goal.users]
        return self._is_full

    def _climb(self, peak: int) -> tuple[Shortlist, bool]:
        """Find as many users as possible within the peak, up to the goal.

        Return their shortlist, and whether it is proven that no more of the measured arrays fit.
        The result depends only on the peak and the seed.
        """
        allowance, users = self._allowance, self._goal.users
        own = self._measured.afresh(np.random.default_rng([self._seed, peak]))
        in_line = self._lines.members_within(peak)
        if (vertices := own.vertices(in_line)) is not None:
            own.best = vertices
        steps = self._budget.climb
        with allowance.only(steps):
            is_proven = own.enlarge(peak, users, self._first_effort)
            if not is_proven:
                own.follow_by_symmetry(partial(own.one_more, peak, users), steps / 16)
            is_hopeless = len(in_line) > 2 * len(own.best)
            if not (is_proven or is_hopeless):
                is_proven = own.enlarge(peak, users, steps, in_strides=False)
        wider = copy(own)  # recruiting drops groups that the search for the hop may need
        if not is_hopeless:
            aim, improve = partial(wider.one_more, peak, users), partial(wider.enlarge, peak, users)
            self._recruit(wider, aim, improve, self._budget.recruits_for_the_climb)
        own = max(own, wider, key=lambda shortlist: len(shortlist.best))
        own.keep_only(users)
        return own, is_proven

    def _fit_users(self, peak: int) -> None:
        if not (self._is_full or (self._measured.is_whole and self._users_proven)):
            climbed, self._users_proven = self._climb(peak)
            if len(climbed.best) > len(self._shortlist.best):
                self._shortlist, self._peak_proven, self._hop_proven = climbed, False, False
        users = min(len(self._lines.members_within(peak)), self._goal.users)
        if users >= max(1, len(self._shortlist.best)):
            self._line = self._lines.family(users)
            self._take_up_line()

    def _lower_peak(self) -> None:
        allowance = self._allowance
        with allowance.only(self._budget.first_tries):
            effort = self._first_effort
            while allowance.left and not self._peak_proven:
                effort *= 4
                self._peak_proven = self._shortlist.lower_peak(self._least_peak(), effort)
        while not (self._measured.is_whole and self._peak_proven):
            peak = min(self._shortlist.worst, self._line.worst if self._line else self._n) - 1
            if peak < self._least_peak():
                return
            climbed, self._peak_proven = self._climb(peak)
            if len(climbed.best) < self._goal.users:
                return
            self._shortlist, self._peak_proven, self._hop_proven = climbed, False, False
            # A climb takes long, so try the cheap improvements before the next one.
            lower = partial(climbed.lower_peak, self._least_peak())
            with allowance.only(self._budget.first_tries):
                self._peak_proven = lower(self._first_effort)
            aim = partial(climbed.less_peak, self._least_peak())
            self._recruit(climbed, aim, lower, 2 * self._budget.first_tries)

    def _lower_hop(self) -> None:
        """Spend the remaining steps on the hop, unless a line's family is better anyway."""
        shortlist, allowance, line = self._shortlist, self._allowance, self._line
        if line and (-len(line.members), line.worst) < (-len(shortlist.best), shortlist.worst):
            return
        less_hop, budget = partial(shortlist.less_hop, self._least_hop), self._budget
        steps = max(allowance.left, budget.hop + budget.recruits_for_the_hop)
        # Recruits are of no use if every array that hops less has been measured.
        lower = bisect_left(self._supply.hops, shortlist.hop)
        has_all = self._measured.is_whole or set(shortlist.groups).issuperset(range(lower))
        with allowance.only(steps if has_all else budget.hop):
            self._improve(effort := self._first_effort)
            if not (self._hop_proven or self._measured.is_whole):
                shortlist.follow_by_symmetry(less_hop, allowance.left / 16)
            while allowance.left and not (self._hop_proven and self._peak_proven):
                # Each round starts afresh. A round that would leave too few steps for the next
                # takes them all.
                effort = 4 * effort if 32 * effort < allowance.left else max(effort, allowance.left)
                if self._peak_proven or self._hop_proven or self._goal.max_peak is not None:
                    self._improve(effort)
                else:  # the peak has had its share of the steps
                    self._hop_proven = shortlist.lower_hop(effort / 4)
        if not has_all:
            self._shortlist = wider = copy(shortlist)  # the measured shortlist stays unchanged
            less_hop = partial(wider.less_hop, self._least_hop)
            self._recruit(wider, less_hop, self._improve, steps - budget.hop)

    def _improve(self, effort: float) -> None:
        shortlist = self._shortlist
        self._peak_proven = self._peak_proven or shortlist.lower_peak(self._least_peak(), effort)
        # While the peak may still fall, spend less on the hop: its search restarts if the peak
        # does.
        self._hop_proven = shortlist.lower_hop(effort if self._peak_proven else effort / 4)

    def _recruit(
        self,
        shortlist: Shortlist,
        next_aim: Callable[[], Aim | None],
        improve: Callable[[float], object],
        steps: float,
    ) -> None:
        if not self._measured.is_whole and affords_a_round(shortlist, steps):
            with self._allowance.only(steps):
                recruit(shortlist, self._supply, next_aim, improve, self._allowance, 0.95 * steps)

    def _fewer(self, users: int, worst: int) -> tuple[int, int] | None:
        """Look briefly for a family with slightly fewer users and a much lower peak."""
        peak, fewest = min(int(_MUCH_LOWER * worst), worst - 2), _FEW_FEWER * users
        if peak < self._least_peak(users):
            return None
        own, found = self._measured.afresh(np.random.default_rng(self._seed)), []
        with self._allowance.only(10 * _EFFORT_OF_A_HINT):
            own.enlarge(peak, users - 1, _EFFORT_OF_A_HINT)
            own.keep_only(users - 1)
            if len(own.best) >= fewest:
                own.lower_peak(self._least_peak(len(own.best)), _EFFORT_OF_A_HINT)
                found.append((len(own.best), own.worst))
        count = min(users - 1, len(self._lines.members_within(peak)))
        if count >= fewest and (line := self._lines.family(count)):
            found.append((count, line.worst))
        return min(found, key=lambda family: (family[1], -family[0]), default=None)

    def _beats(self, line: LineFamily) -> bool:
        own = self._shortlist
        return (-len(line.members), line.worst, line.hop) < (-len(own.best), own.worst, own.hop)

    def _take_up_line(self) -> None:
        """Continue from the line's family, if it is better and its arrays are in the shortlist."""
        line = self._line
        vertices = self._shortlist.vertices(line.members) if line and self._beats(line) else None
        if vertices is not None:
            self._shortlist.best, self._peak_proven, self._hop_proven = vertices, False, False

    @property
    def _budget(self) -> budgets.Budget:
        rest = max(0, self._allowance.total - self._measured.steps_measuring)
        return budgets.budget_of(rest, self._measured.is_whole)

    @property
    def _first_effort(self) -> float:
        return max(_FIRST_EFFORT, 20 * len(self._measured.hops) ** 2)

    @property
    def _limit(self) -> int:
        """The highest peak against a neighbour that a useful array can have."""
        if self._goal.max_peak is not None:
            return self._goal.max_peak
        return self._shortlist.worst if self._is_full else self._n

    def _least_peak(self, users: int = 0) -> int:
        users = users or len(self._shortlist.best) or 1
        # Any dot coincides with any other at some shift, so a peak is at least 1.
        is_met = len(self._goal.neighbours) > 0 and not self._goal.synchronous
        return max(lower_bound(self._n, users, self._goal.synchronous), int(is_met))

    @property
    def _least_hop(self) -> int:
        return self._supply.hops[max(0, len(self._shortlist.best) - 1) // 4]

    @property
    def _is_full(self) -> bool:
        return len(self._shortlist.best) == self._goal.users

    @property
    def _is_at_the_bounds(self) -> bool:
        """Whether no larger shortlist could do better."""
        shortlist = self._shortlist
        return shortlist.worst <= self._least_peak() and shortlist.hop <= self._least_hop


def _most_promising(groups: Sequence[CandidateGroup]) -> list[int]:
    """Return the order in which to try the groups.

    The group with the lowest peak among its own flips comes first. The others follow by hop, but a
    shift of an earlier array waits until every other pattern has had a turn.
    """
    quietest = min(range(len(groups)), key=lambda index: groups[index].flip_peak)
    seen: Counter[Hashable] = Counter()
    repeats = []
    for group in groups:
        repeats.append(seen[group.pattern])
        seen[group.pattern] += 1
    return list(dict.fromkeys([quietest, *np.argsort(repeats, kind="stable").tolist()]))
