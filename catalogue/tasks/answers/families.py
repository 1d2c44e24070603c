"""The result of `family`, and how it is made from the outcome of the search."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from catalogue.documenting.docstrings import documented
from catalogue.maths.arrays.definitions import hop_bound
from catalogue.maths.arrays.labels import name_of
from catalogue.maths.arrays.neighbours import Neighbours
from catalogue.maths.families.goals import Choice, most_users
from catalogue.store.flip_groups import FlipGroup
from catalogue.tasks.answers.claims import FamilyFigure
from catalogue.tasks.answers.coverage import Coverage
from catalogue.tasks.answers.records import Array
from catalogue.tasks.answers.results import Result, as_numpy
from catalogue.tasks.answers.verdict import Among, Verdict


@documented
@dataclass(frozen=True, repr=False)
class Family(Result):
    """Arrays for transmitters that share a band, as `family` returns them.

    The peak of two arrays is the most chips that coincide at any shift. With
    `synchronous`, only the chips that coincide without a shift count. What is called
    optimal holds within the filters that `verdict` names. `np.asarray` gives the
    permutations, a row for each.

    Attributes
    ----------
    n
    users
        The number of arrays.
    synchronous
        Whether the transmitters were taken to share a clock and a carrier.
    worst_peak
        The largest peak between two of the arrays, or against a given pattern.
    lower_bound
        No family for this question can have a smaller worst peak.
    optimal
        Whether it is proven that no family `among` those arrays has a smaller one.
    proof
        Why it is optimal: "lower bound" or "search". Otherwise None.
    max_hop
        The largest hop of any of the arrays, in tones.
    hop_optimal
        Whether it is proven that no family with this worst peak hops less.
    candidates
        The number of stored arrays that could be chosen from.
    seed
    arrays
        The arrays, sorted by hop.
    matrix
        The peak of each pair, with the arrays in that order.
    among, hop_among, users_among
        The arrays for which `optimal`, `hop_optimal` and `users_optimal` hold: "all"
        Costas arrays, the "constructed" ones, or only the "stored" ones.
    stored_arrays, known_arrays
    max_peak
        The peak that was allowed, if the question was how many users fit.
    users_optimal
        Whether it is proven that no more users fit within `max_peak`.
    verdict
    against
        The given patterns, each counted from 1.
    against_matrix
        The peaks against them: a row for each array, a column for each pattern.
    interference
        The largest of those peaks.

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> catalogue.family(10, users=2, db="small.db").matrix
    [[10, 2], [2, 10]]
    """

    n: int
    users: int
    synchronous: bool
    worst_peak: int
    lower_bound: int
    optimal: bool
    proof: str | None
    max_hop: int
    hop_optimal: bool
    candidates: int
    seed: int
    arrays: list[Array]
    matrix: list[list[int]]
    among: Among = "stored"
    hop_among: Among = "stored"
    stored_arrays: int = 0
    known_arrays: int | None = None
    max_peak: int | None = None
    users_optimal: bool | None = None
    users_among: Among | None = None
    verdict: Verdict = field(default_factory=Verdict)
    against: list[list[int]] = field(default_factory=list)
    against_matrix: list[list[int]] = field(default_factory=list)
    interference: int | None = None

    _brief = ("n", "users", "synchronous", "worst_peak", "optimal", "among", "max_hop", "arrays")

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return as_numpy([array.permutation for array in self.arrays], dtype, copy)

    def _repr_html_(self) -> str:
        from catalogue.tasks.answers.notebooks import of_a_family  # look-ups need not load it

        return of_a_family(vars(self))


class Candidates(NamedTuple):
    """The groups of flips that were read for the search, the smallest hop first.

    `total` is the number of groups that pass the filter, which may be more than were read.
    """

    n: int
    groups: list[FlipGroup]
    total: int

    @property
    def arrays(self) -> int:
        return arrays_per_group(self.n) * self.total


def arrays_per_group(n: int) -> int:
    """Return the number of distinct flips of an array. It is less than 4 at orders 1 and 2."""
    return 4 if n > 2 else n


def reached_figures(
    candidates: Candidates, choice: Choice, max_peak: int | None, neighbours: Neighbours
) -> list[FamilyFigure]:
    """Return the figures that the search has reached, the most important one first."""
    n, groups, users = candidates.n, candidates.groups, len(choice.members)
    saw_all = len(groups) == candidates.total
    hop = max(groups[group].hop for group, _ in choice.members)
    is_least_hop = hop == groups[(users - 1) // 4].hop or (saw_all and choice.hop_proven)
    terms: dict[str, Any] = {"synchronous": neighbours.synchronous}
    if len(neighbours):
        terms["against"] = list(map(name_of, neighbours.patterns))
    given = terms | {"users": users}
    figures = [
        FamilyFigure(
            "worst_peak", choice.worst, choice.lower_bound, saw_all and choice.exhausted, given
        ),
        FamilyFigure(
            "max_hop", hop, hop_bound(n), is_least_hop, given | {"worst_peak": choice.worst}
        ),
    ]
    if max_peak is None:
        return figures
    is_most = saw_all and (choice.users_proven or users == candidates.arrays)
    most = most_users(n, max_peak, neighbours.synchronous)
    return [FamilyFigure("users", users, most, is_most, terms | {"max_peak": max_peak}), *figures]


def family_record(
    arrays: list[Array],
    choice: Choice,
    verdict: Verdict,
    coverage: Coverage,
    candidates: int,
    seed: int,
    neighbours: Neighbours,
) -> Family:
    """Build the Family, with its arrays sorted by hop."""
    order = sorted(
        range(len(arrays)), key=lambda index: (arrays[index].max_hop, arrays[index].label)
    )
    *_, peak, hop = verdict.claims
    users = verdict.about("users")
    return Family(
        n=coverage.n,
        users=len(arrays),
        synchronous=peak.given["synchronous"],
        worst_peak=choice.worst,
        lower_bound=choice.lower_bound,
        optimal=peak.proof is not None,
        proof=peak.proof,
        max_hop=max(array.max_hop for array in arrays),
        hop_optimal=hop.proof is not None,
        candidates=candidates,
        seed=seed,
        arrays=[arrays[index] for index in order],
        matrix=choice.matrix[np.ix_(order, order)].tolist(),
        among=peak.rivals.among,
        hop_among=hop.rivals.among,
        stored_arrays=coverage.arrays,
        known_arrays=coverage.known_arrays,
        max_peak=users.given["max_peak"] if users else None,
        users_optimal=users.proof is not None if users else None,
        users_among=users.rivals.among if users else None,
        verdict=verdict,
        against=[pattern.tolist() for pattern in neighbours.patterns],
        against_matrix=choice.against[order].tolist() if len(neighbours) else [],
        interference=int(choice.against.max()) if len(neighbours) else None,
    )
