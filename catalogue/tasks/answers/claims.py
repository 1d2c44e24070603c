"""Working out the verdict of an answer. Only this module decides what is proven."""

from dataclasses import replace
from typing import Any, NamedTuple

from catalogue.maths.arrays.definitions import hop_bound
from catalogue.store.filters import SqlFilter
from catalogue.tasks.answers.coverage import Coverage
from catalogue.tasks.answers.verdict import Among, Claim, Proof, Rivals, Verdict


def rivals_of(order: Coverage, where: SqlFilter, max_hop: int | None) -> Rivals:
    """Return the set of arrays that a comparison of all stored arrays has covered.

    Only arrays that pass the filter and hop at most `max_hop` count. If the catalogue holds all
    such Costas arrays, the comparison covers all. Otherwise it covers the constructed arrays, or
    only the stored ones if fields are missing.
    """
    among: Among = "constructed"
    if order.fields_lacking(where, max_hop):
        among = "stored"
    elif order.holds_all_within(max_hop, where.is_about_constructions):
        among = "all"
    with_added = order.imported_classes > 0 and not where.is_about_constructions
    return Rivals(among, with_added, where.conditions)


def verdict_of_a_place(
    order: Coverage, where: SqlFilter, figure: str, value: Any, given: dict[str, Any]
) -> Verdict:
    """Return the verdict for an array that was ranked against every stored array that passes."""
    bound = hop_bound(order.n) if figure == "max_hop" else None
    # In a ranking by hop, only arrays with a smaller hop could do better.
    rivals = rivals_of(order, where, where.max_hop if bound is None else value - 1)
    proof: Proof = "comparison"
    if bound is not None and value == bound:
        rivals, proof = replace(rivals, among="all"), "lower bound"
    elif rivals.among == "all":
        proof = "whole order" if order.holds_all else "search"
    return Verdict([Claim(figure, value, given, rivals, proof, bound)])


def verdict_of_a_near_miss(peak: int, repeats: int, max_hop: int | None) -> Verdict:
    """Return the verdict for a near miss. It has no proof, because the search is a heuristic."""
    rivals = Rivals("stored", filters=SqlFilter(max_hop=max_hop).conditions)
    return Verdict([Claim("repeats", repeats, {"peak": peak}, rivals, None)])


class FamilyFigure(NamedTuple):
    """One figure that a family has reached, such as its worst peak.

    `limit` is the best value that any Costas arrays could have. `is_searched` says that a complete
    search found no better value among the stored arrays. `given` is as in `Claim`.
    """

    figure: str
    value: int
    limit: int | None
    is_searched: bool
    given: dict[str, Any]


def verdict_of_a_family(order: Coverage, where: SqlFilter, figures: list[FamilyFigure]) -> Verdict:
    """Return the verdict for a family, with one claim for each figure that it reached."""
    rivals, claims = rivals_of(order, where, where.max_hop), []
    for reached in figures:
        lower_bound = None if reached.figure == "users" else reached.limit
        claim = Claim(reached.figure, reached.value, reached.given, rivals, None, lower_bound)
        if reached.value == reached.limit:
            claim = replace(claim, rivals=Rivals("all"), proof="lower bound")
        elif reached.is_searched and rivals.among != "stored":
            claim = replace(claim, proof="search")
        claims.append(claim)
    return Verdict(claims)
