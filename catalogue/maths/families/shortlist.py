"""The arrays that have been measured against each other, and the best family among them so far."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from copy import copy
from typing import NamedTuple

import numpy as np

from catalogue.maths.allowance import Allowance
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.kernels import peaks, peaks_by_column
from catalogue.maths.arrays.neighbours import Neighbours
from catalogue.maths.arrays.symmetry import FLIPS, image
from catalogue.maths.families import cliques
from catalogue.maths.families.cliques import FOUND, IMPOSSIBLE, find_clique, vertices_of
from catalogue.maths.families.packing_kernels import LARGEST_ORDER
from catalogue.maths.families.tori import UNKNOWN, Torus, warm_up_tori

RECRUITS_AT_ONCE = 8

LARGEST_BY_COLUMN = 48
_CLOSED_FLIPS = FLIPS, (0, 1), (0, 2), (0, 3)  # the sets of flips that are closed under composition
_MOST_FOR_SYMMETRY = 1000  # groups
_STEPS_PER_GROUP = 300_000
# The cost of building an array and testing it against others.
_STEPS_PER_LOOK, _STEPS_PER_DOT = 50_000, 30


def steps_per_pair(n: int, synchronous: bool) -> int:
    """Return the steps needed to measure the peak of two arrays."""
    if synchronous:
        return n // 2 + 10
    return n**3 // 40 + 20 if n <= LARGEST_BY_COLUMN else n * (n + 120) // 2


def warm_up(n: int, synchronous: bool) -> None:
    """Compile or load every kernel of the search."""
    cliques.warm_up(synchronous and n <= LARGEST_ORDER)
    if not synchronous:
        warm_up_tori()
        ones = np.ones((4, 4), np.int16)
        if n <= LARGEST_BY_COLUMN:
            peaks_by_column(ones[0], ones, 0)
        else:
            peaks(ones, ones)
        Neighbours([np.ones(1, int)]).peaks(np.ones((1, 1), int))


def flips_of(f: Ints) -> Ints:
    """Return the flips of an array, a row for each."""
    return np.array([image(f, flip) for flip in FLIPS], np.int16)


class Aim(NamedTuple):
    """What a search looks for next: `size` users, within bounds on the peak and on the hop."""

    size: int
    peak: int
    hop: int


class Shortlist:
    """The measured groups and the best family among them.

    Vertex 4g + i is flip i of the shortlist's group g. That group's number in the supply is
    `groups[g]`. `best` holds the vertices of the family, and `worst` includes its peaks against the
    neighbours. `is_whole` says that every group of the supply has been seen.
    """

    def __init__(
        self,
        n: int,
        capacity: int,
        tori: Sequence[Torus],
        neighbours: Neighbours,
        allowance: Allowance,
        rng: np.random.Generator,
    ) -> None:
        self._n, self._synchronous = n, neighbours.synchronous
        self._allowance, self._rng = allowance, rng
        self.neighbours, self.steps_per_pair = neighbours, steps_per_pair(n, self._synchronous)
        self._tori, self.steps_measuring = tori, 0
        self.is_whole = self._has_a_fixed_price = False
        self._columns = np.zeros((n, 4 * capacity), np.int16)
        self._table = np.zeros((capacity, capacity, 4), np.int16)
        self._against = np.zeros((4 * capacity, len(neighbours)), np.int16)
        self._loudness = np.zeros(4 * capacity, np.int16)
        self.groups: list[int] = []
        self.hops: list[int] = []
        self.best: Ints = np.arange(0)

    def afresh(self, rng: np.random.Generator) -> "Shortlist":
        """Return a copy with no family.

        It shares its tables, so call `keep_around` before adding to it.
        """
        other = copy(self)
        other.best, other._rng = np.arange(0), rng
        # A torus gets cheaper as its cache fills. Charge a fixed price, so that the search is
        # repeatable.
        pairs = max(1, 2 * len(self.hops) * (len(self.hops) + 1))
        other.steps_per_pair = min(self.steps_per_pair, 1 + self.steps_measuring // pairs)
        other._has_a_fixed_price = True
        return other

    def vertices(self, members: Ints) -> Ints | None:
        """Return the vertices of members numbered 4 * group + flip, if all of them are here."""
        own = {group: index for index, group in enumerate(self.groups)}
        if not own.keys() >= set((members // 4).tolist()):
            return None
        return np.array([4 * own[member // 4] + member % 4 for member in members.tolist()], int)

    def values(self, first: Ints, second: Ints) -> Ints:
        """Return the peak or origin value of each of the first vertices with each of the second."""
        return self._table[first[:, None] // 4, second // 4, (first[:, None] ^ second) % 4]

    def arrays(self, vertices: Ints) -> Ints:
        """Return the permutations of these vertices, a row for each."""
        return self._columns[:, vertices].T

    @property
    def against(self) -> Ints:
        """Return the peak or origin value of each member against each neighbour."""
        return self._against[self.best]

    @property
    def worst(self) -> int:
        pairs = np.triu(self.values(self.best, self.best), 1)
        return int(max(pairs.max(initial=0), self.against.max(initial=0)))

    @property
    def hop(self) -> int:
        return max((self.hops[vertex // 4] for vertex in self.best), default=0)

    def quiet(self, peak: int) -> Ints:
        """The vertices that are within a bound against all neighbours."""
        return np.flatnonzero(self._loudness[: 4 * len(self.hops)] <= peak)

    def interference(self, arrays: Ints, limit: int) -> Ints:
        """Return the peaks [array, neighbour].

        A row that is above the limit may be understated, but stays above the limit.
        """
        values: Ints = np.zeros((len(arrays), 0), np.int16)
        steps = 0
        if len(self.neighbours):
            values, steps = self.neighbours.peaks(arrays, limit)
            is_itself = (values == self._n) & (self.neighbours.lengths == self._n)
            values[is_itself] = self._n + 1  # a neighbour must never be chosen as a member
        self._allowance.spend(steps + _STEPS_PER_LOOK + _STEPS_PER_DOT * self._n)
        return values

    def add(self, group: int, f: Ints, hop: int, limit: int) -> bool:
        """Measure and add a group, unless all its flips exceed the limit against a neighbour.

        Flipping two arrays in the same way keeps their peak, so only one flip needs to be measured.
        """
        own, flips = len(self.hops), flips_of(f)
        end, first = 4 * own + 4, flips[0]
        if len(self.neighbours):
            self._against[end - 4 : end] = against = self.interference(flips, limit)
            loudness = against.max(axis=1)
            # A value above the limit is not exact, so that flip is barred permanently.
            self._loudness[end - 4 : end] = np.where(loudness > limit, self._n + 1, loudness)
            if loudness.min() > limit:
                return False
        self.groups.append(group)
        self.hops.append(hop)
        self._columns[:, end - 4 : end] = flips.T
        values, steps = self._measure(first, end)
        self._table[own, : own + 1] = self._table[: own + 1, own] = values.reshape(-1, 4)
        steps = end * self.steps_per_pair if self._has_a_fixed_price else steps
        self.steps_measuring += steps
        self._allowance.spend(steps + _STEPS_PER_GROUP)
        return True

    def _measure(self, f: Ints, count: int) -> tuple[Ints, int]:
        """Return the peaks of the newest group's first flip against all, and the steps taken."""
        shared = (self._columns[:, :count] == f[:, None]).sum(axis=0, dtype=np.int16)
        values, steps = shared, count * self.steps_per_pair
        if self._n <= LARGEST_BY_COLUMN and not self._synchronous:
            values = peaks_by_column(f, self._columns, count)
        elif not self._synchronous:
            values, steps = np.full(count, UNKNOWN, np.int16), count * self._n // 2
            members = vertices_of(np.array(self.groups))
            for torus in self._tori:
                found, taken = torus.peaks(4 * self.groups[-1], members)
                values, steps = np.maximum(values, found), steps + taken
            rest = np.flatnonzero(values == UNKNOWN)
            values[rest] = peaks(np.tile(f, (len(rest), 1)), self._columns[:, rest].T.copy())
            steps += len(rest) * self.steps_per_pair
        values[shared == len(f)] = len(f) + 1  # the same array must never be chosen twice
        return values, steps

    def keep_around(self, core: Ints, peak: int, most: int) -> None:
        """Shrink the shortlist, and make room for RECRUITS_AT_ONCE new groups.

        It keeps the groups of the family and of the core, and the `most` others that conflict least
        with the core.
        """
        count = len(self.hops)
        conflicts = np.count_nonzero(self.values(core, np.arange(4 * count)) > peak, axis=0)
        conflicts[self._loudness[: 4 * count] > peak] = len(core) + 1
        conflicts[core], conflicts[self.best] = -1, -2
        needed = len({*(self.best // 4), *(core // 4)})
        order = np.argsort(conflicts.reshape(-1, 4).min(axis=1), kind="stable")
        kept = np.sort(order[: needed + most])
        vertices, size = vertices_of(kept), len(kept)
        groups, flips, none = (0, RECRUITS_AT_ONCE), (0, 4 * RECRUITS_AT_ONCE), (0, 0)
        self._table = np.pad(self._table[np.ix_(kept, kept)], (groups, groups, none))
        self._columns = np.ascontiguousarray(np.pad(self._columns[:, vertices], (none, flips)))
        self._against = np.pad(self._against[vertices], (flips, none))
        self._loudness = np.pad(self._loudness[vertices], flips)
        self.groups = [self.groups[group] for group in kept]
        self.hops = [self.hops[group] for group in kept]
        self.best = np.searchsorted(vertices, self.best)
        self._allowance.spend(8 * (len(core) * count + size**2) + _STEPS_PER_GROUP)

    def one_more(self, peak: int, enough: int) -> Aim | None:
        """The aim of finding one more user, or None if there are enough."""
        return Aim(len(self.best) + 1, peak, self._n) if len(self.best) < enough else None

    def less_peak(self, least: int) -> Aim | None:
        """The same aim with a lower peak, or None if the peak is already at its bound."""
        return Aim(len(self.best), self.worst - 1, self._n) if self.worst > least else None

    def less_hop(self, least: int) -> Aim | None:
        """The aim of the same users and peak with a smaller hop, unless the hop is at its bound."""
        return Aim(len(self.best), self.worst, self.hop - 1) if self.hop > least else None

    def _clique(self, aim: Aim, effort: float) -> tuple[int, Ints]:
        barred = self._loudness[: 4 * len(self.hops)] > aim.peak
        groups = np.flatnonzero((np.array(self.hops) <= aim.hop) & ~barred.reshape(-1, 4).all(1))
        # The search for packings pays only if the family starts on most of the tones.
        fills_most = self._n <= min(LARGEST_ORDER, 2 * aim.size)
        disjoint = self._columns.T if self._synchronous and aim.peak == 0 and fills_most else None
        search = effort, self._allowance, self._rng, disjoint, barred, self.best, self.is_whole
        return find_clique(self._table, groups, aim.peak, aim.size, *search)

    def _find(self, aim: Aim, effort: float) -> int:
        """Search for a family that meets the aim. If one is FOUND, it becomes `best`."""
        verdict, members = self._clique(aim, effort)
        if verdict == FOUND:
            self.best = np.sort(members)
        return verdict

    def nearest_to(self, aim: Aim, effort: float) -> Ints:
        """Return the largest clique found that keeps the aim's bounds but is still too small."""
        core: Ints = np.arange(0)
        too_many = aim.size
        while len(core) + 1 < too_many and self._allowance.left:
            size = (len(core) + too_many) // 2
            verdict, members = self._clique(aim._replace(size=size), effort)
            if verdict == FOUND:
                core = members
            else:
                too_many = size
        return core

    def enlarge(self, peak: int, enough: int, effort: float, in_strides: bool = True) -> bool:
        """Add users within the peak until there are enough.

        Return whether it is proven that no more fit.

        The steps of the search do not depend on `enough`, so the family may become larger than
        that.
        """
        stride = 1
        while self._fill(peak, enough) < enough and self._allowance.left:
            verdict = self._find(Aim(len(self.best) + stride, peak, self._n), effort)
            if verdict != FOUND and stride == 1:
                return verdict == IMPOSSIBLE
            stride = 2 * stride if verdict == FOUND and in_strides else 1
        return False

    def follow_by_symmetry(self, next_aim: Callable[[], Aim | None], effort: float) -> None:
        """Pursue each next aim with families that contain some flips of each of their members.

        Such a family has far fewer distinct pairs, and so is far easier to find.
        """
        count = min(len(self.hops), _MOST_FOR_SYMMETRY)
        table, vertices = self._table[:count, :count], np.arange(4 * count)
        hops = np.array(self.hops[:count])
        for flips in map(np.array, _CLOSED_FLIPS if self._allowance.left else ()):
            merged = np.max([table[:, :, np.arange(4) ^ flip] for flip in flips], axis=0)
            inner = table[np.arange(count), np.arange(count)][:, flips[1:]].max(axis=1)
            copies = vertices[:, None] ^ flips
            is_a_copy = copies.min(axis=1) < vertices
            self._allowance.spend(10 * len(flips) * count**2)
            while self._allowance.left and (aim := next_aim()):
                groups = np.flatnonzero((inner <= aim.peak) & (hops <= aim.hop))
                barred = is_a_copy | (self._loudness[copies].max(axis=1) > aim.peak)
                search = effort, self._allowance, self._rng, None, barred, self.best
                size = -(-aim.size // len(flips))
                verdict, found = find_clique(merged, groups, aim.peak, size, *search)
                if verdict != FOUND:
                    break
                self.best = np.sort(copies[found].ravel())
                self.keep_only(aim.size)

    def keep_only(self, users: int) -> None:
        """Reduce the family to this many users, keeping those with the smallest hops."""
        hops = [self.hops[vertex // 4] for vertex in self.best]
        self.best = self.best[np.argsort(hops, kind="stable")[:users]]

    def _fill(self, peak: int, most: int) -> int:
        """Greedily add vertices that fit the family. Return the number of users."""
        fitting = self.quiet(peak)
        for member in self.best:
            fitting = fitting[self.values(np.array([member]), fitting)[0] <= peak]
        while len(fitting) and len(self.best) < most:
            self.best = np.append(self.best, fitting[0])
            fitting = fitting[self.values(fitting[:1], fitting)[0] <= peak]
        return len(self.best)

    def lower_peak(self, least: int, effort: float) -> bool:
        """Lower the worst peak. Return whether it is proven the least within the shortlist."""
        return self._bisect(range(least, self.worst), False, effort)

    def lower_hop(self, effort: float) -> bool:
        """Lower the largest hop at this peak.

        Return whether it is proven the least in the shortlist.
        """
        return self._bisect(sorted({hop for hop in self.hops if hop < self.hop}), True, effort)

    def _bisect(self, levels: Sequence[int], of_hop: bool, effort: float) -> bool:
        refuted, low, high = -1, 0, len(levels)
        while low < high and self._allowance.left:
            middle = (low + high) // 2
            peak, hop = (self.worst, levels[middle]) if of_hop else (levels[middle], self._n)
            verdict = self._find(Aim(len(self.best), peak, hop), effort)
            if verdict == FOUND:
                high = bisect_left(levels, self.hop if of_hop else self.worst)
            else:
                low, refuted = middle + 1, middle if verdict == IMPOSSIBLE else refuted
        return refuted == high - 1
