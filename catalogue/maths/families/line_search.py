"""Finding the best family within one line. `lines.py` says what a line is.

All lines of a construction share one graph, in which two places are joined if the bound on their
peak is low enough. Multiplying a clique by a unit gives another clique. So the search finds one
large clique, and then tries each multiple of it on each line, to suit the hop, the filters and the
neighbours.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from catalogue.maths.allowance import Allowance
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.neighbours import Neighbours
from catalogue.maths.arrays.symmetry import image
from catalogue.maths.families.cliques import FOUND, find_clique
from catalogue.maths.families.lines import Lines
from catalogue.maths.families.tori import Torus

# Bounding a torus may always take the first number of steps, which covers every field up to 500.
_ALWAYS_AFFORDED, _SHARE_TO_BOUND = 10**8, 0.15
_SHARE_TO_SCREEN, _STEPS_TO_BUILD = 0.1, 30_000
_EFFORT_FOR_USERS, _EFFORT_FOR_HOP = 3e7, 4e6
_GREEDY_STARTS, _LINES_SEARCHED = 20, 3
_FIRST_PLACES, _SHIFTS_TRIED = 4, 24
_USUAL_PEAKS = 16
_ABSENT = -1

Flags = NDArray[np.bool_]


class LineFamily(NamedTuple):
    """A family within a line, with its exact peaks. Members are numbered 4 * group + flip."""

    members: Ints
    matrix: Ints
    against: Ints
    worst: int
    hop: int


class LineSearch:
    """A search of the lines of every construction whose bounds the allowance can pay for.

    Each answer depends only on its arguments and the seed, and not on earlier calls.
    """

    def __init__(
        self,
        n: int,
        tori: Sequence[Torus],
        hops: Sequence[int],
        arrays_of: Callable[[list[int]], Iterable[Ints]],
        neighbours: Neighbours,
        allowance: Allowance,
        seed: int,
    ) -> None:
        self._n, self._hops, self._arrays_of = n, np.array(hops), arrays_of
        self._neighbours, self._allowance, self._seed = neighbours, allowance, seed
        # Peaks against the neighbours, of the members that passed.
        self._against: dict[int, Ints] = {}
        self._clique, self._entries = cache(self._large_clique), cache(self._quiet_entries)
        self._lines: list[Lines] = []
        for torus in tori:
            steps = len(torus.ratios) * torus.field.period**2
            if steps <= max(_ALWAYS_AFFORDED, _SHARE_TO_BOUND * allowance.total):
                self._lines.append(Lines(torus))
                allowance.spend(steps)

    def members_within(self, peak: int) -> Ints:
        """Return the largest set of members found within this peak."""
        found = (lines.member[self._most(lines, peak)] for lines in self._lines)
        return max(found, key=len, default=np.arange(0))

    def family(self, users: int) -> LineFamily | None:
        """Return the family of this size with the least peak and hop, if any line has one."""
        wide = [lines for lines in self._lines if np.count_nonzero(lines.count, 1).max() >= users]
        bounds = {bound for lines in wide for bound in lines.bounds[0].tolist()}
        for peak in sorted(bounds.union(range(1, _USUAL_PEAKS))):
            fitting = [
                lines
                for lines in wide
                if len(self._clique(lines, peak)) >= users and len(self._most(lines, peak)) >= users
            ]
            if fitting:
                found = (self._measured(one, self._least_hop(one, peak, users)) for one in fitting)
                return min(found, key=lambda family: (family.worst, family.hop))
        return None

    def _arrays(self, members: Ints) -> Ints:
        firsts = self._arrays_of((members // 4).tolist())
        return np.array(list(map(image, firsts, (members % 4).tolist())), np.int16)

    def _measured(self, lines: Lines, entries: Ints) -> LineFamily:
        members = lines.member[entries]
        matrix = np.diag(np.full(len(members), self._n, np.int16))
        for i, member in enumerate(members.tolist()):
            matrix[i, :i] = matrix[:i, i] = lines.torus.peaks(member, members[:i])[0]
        none = np.zeros(0, np.int16)
        against = np.array([self._against.get(member, none) for member in members.tolist()])
        worst = max(np.triu(matrix, 1).max(), against.max(initial=0))
        return LineFamily(members, matrix, against, int(worst), int(self._hops[members // 4].max()))

    def _joined(self, lines: Lines, peak: int) -> Flags:
        """Return the graph of places.

        A bound of n never joins two, as they might hold the same array.
        """
        return lines.bounds <= min(peak, self._n - 1)

    def _large_clique(self, lines: Lines, peak: int) -> Ints:
        joined, rng = self._joined(lines, peak), np.random.default_rng([self._seed, peak])
        orders = (rng.permutation(len(joined)) for _ in range(_GREEDY_STARTS))
        start = max((_greedy(joined, order) for order in orders), key=len)
        everywhere = np.ones(len(joined), bool)
        return self._enlarged(joined, everywhere, start, len(joined), _EFFORT_FOR_USERS, rng)

    def _enlarged(
        self,
        joined: Flags,
        allowed: Flags,
        places: Ints,
        enough: int,
        effort: float,
        rng: np.random.Generator,
    ) -> Ints:
        """Try to enlarge a clique of allowed places.

        Only flip 0 of `find_clique`'s vertices is used.
        """
        table = np.ones((len(joined), len(joined), 4), np.int16)
        table[:, :, 0] = ~joined
        barred, choices = np.arange(4 * len(joined)) % 4 > 0, np.flatnonzero(allowed)
        while len(places) < min(enough, len(choices)):
            with self._allowance.only(effort):
                search = effort, self._allowance, rng, None, barred
                verdict, vertices = find_clique(table, choices, 0, len(places) + 1, *search)
            if verdict != FOUND:
                break
            places = _greedy(joined, np.append(vertices // 4, choices))
        return places

    def _fitted(self, lines: Lines, peak: int, entries: Ints, enough: int, effort: float) -> Ints:
        """Return the most entries found in one clique of one line.

        `entries` is indexed [line, place].
        """
        allowed, clique = entries != _ABSENT, self._clique(lines, peak)
        multiples = np.zeros(lines.bounds.shape, np.float32)
        np.put_along_axis(multiples, lines.torus.ratios[:, clique], 1, axis=1)
        overlaps = allowed.astype(np.float32) @ multiples.T
        line, multiple = np.unravel_index(np.argmax(overlaps), overlaps.shape)
        best = entries[line, allowed[line] & (multiples[multiple] > 0)]
        joined, rng = self._joined(lines, peak), np.random.default_rng([self._seed, peak])
        enough = min(enough, len(clique))
        for line in np.argsort(-allowed.sum(axis=1), kind="stable")[:_LINES_SEARCHED]:
            if len(best) < min(enough, allowed[line].sum()):
                start = np.flatnonzero(allowed[line] * multiples[np.argmax(overlaps[line])])
                places = self._enlarged(joined, allowed[line], start, enough, effort, rng)
                best = max(best, entries[line, places], key=len)
        return best

    def _most(self, lines: Lines, peak: int) -> Ints:
        entries = self._entries(lines, peak)
        return self._fitted(lines, peak, entries, len(lines.bounds), _EFFORT_FOR_USERS)

    def _least_hop(self, lines: Lines, peak: int, users: int) -> Ints:
        """Bisect on the hop. This relies on members being numbered in the order of their hops."""
        entries, best = self._entries(lines, peak), self._most(lines, peak)
        hops = np.where(entries == _ABSENT, self._n, self._hops[lines.member[entries] // 4])
        low = int(hops.min())
        while True:
            best = best[np.argsort(lines.member[best], kind="stable")[:users]]
            high = int(self._hops[lines.member[best[-1]] // 4])
            if low >= high:
                return best
            middle = (low + high - 1) // 2
            within = np.where(hops <= middle, entries, _ABSENT)
            if len(found := self._fitted(lines, peak, within, users, _EFFORT_FOR_HOP)) >= users:
                best = found
            else:
                low = middle + 1

    def _quiet_entries(self, lines: Lines, peak: int) -> Ints:
        """For each [line, place], find the entry of least hop that is quiet to the neighbours.

        There is time to measure only a few. Each round tries more places, but only in the best
        quarter of the remaining lines.
        """
        entries = np.where(lines.count > 0, lines.first, _ABSENT)
        if not len(self._neighbours):
            return entries
        entries[:], alive = _ABSENT, np.argsort(-lines.count.sum(axis=1), kind="stable")
        untried, width = np.arange(len(lines.bounds)), _FIRST_PLACES
        with self._allowance.only(_SHARE_TO_SCREEN * self._allowance.total):
            while len(untried):
                for line in alive:
                    self._fill(lines, line, untried[:width], peak, entries[line])
                quiet = np.count_nonzero(entries[alive] != _ABSENT, axis=1)
                alive = alive[np.argsort(-quiet, kind="stable")[: max(2, len(alive) // 4)]]
                untried, width = untried[width:], 2 * width
        return entries

    def _fill(self, lines: Lines, line: int, places: Ints, peak: int, entries: Ints) -> None:
        for shift in range(_SHIFTS_TRIED):
            places = places[(entries[places] == _ABSENT) & (lines.count[line, places] > shift)]
            if not (len(places) and self._allowance.left):
                return
            tried = lines.first[line, places] + shift
            members = lines.member[tried]
            values, steps = self._neighbours.peaks(self._arrays(members), peak)
            self._allowance.spend(steps + _STEPS_TO_BUILD * (len(places) + 5))
            is_quiet = values.max(axis=1) <= min(peak, self._n - 1)
            entries[places[is_quiet]] = tried[is_quiet]
            self._against.update(zip(members[is_quiet].tolist(), values[is_quiet], strict=True))


def _greedy(joined: Flags, order: Ints) -> Ints:
    """Go through the places, and take each one that is joined to all those taken before."""
    taken = []
    while len(order):
        taken.append(order[0])
        order = order[joined[order[0], order]]
    return np.array(taken, np.int64)
