"""Working out the verdict of an answer. Nothing else decides what is proven."""

from dataclasses import replace
from typing import Any, NamedTuple

from catalogue.maths.arrays.definitions import hop_bound
from catalogue.store.filters import Filter
from catalogue.tasks.answers.coverage import Coverage
from catalogue.tasks.answers.verdict import Among, Claim, Proof, Rivals, Verdict


def rivals_of(order: Coverage, where: Filter, max_hop: int | None) -> Rivals:
    """What a look at every stored array that passes has seen of those within this hop."""
    among: Among = "constructed"
    if order.fields_lacking(where, max_hop):
        among = "stored"
    elif order.holds_all_within(max_hop, where.is_about_constructions):
        among = "all"
    with_added = order.imported_classes > 0 and not where.is_about_constructions
    return Rivals(among, with_added, where.conditions)


def verdict_of_a_place(
    order: Coverage, where: Filter, figure: str, value: Any, given: dict[str, Any]
) -> Verdict:
    """Of an array that was ranked against every stored one that passes."""
    bound = hop_bound(order.n) if figure == "max_hop" else None
    # To beat an array by hop, a rival would have to hop less.
    rivals = rivals_of(order, where, where.max_hop if bound is None else value - 1)
    proof: Proof = "comparison"
    if bound is not None and value == bound:
        rivals, proof = replace(rivals, among="all"), "lower bound"
    elif rivals.among == "all":
        proof = "whole order" if order.holds_all else "search"
    return Verdict([Claim(figure, value, given, rivals, proof, bound)])


def verdict_of_a_near_miss(peak: int, repeats: int, max_hop: int | None) -> Verdict:
    """A search among permutations proves nothing."""
    rivals = Rivals("stored", filters=Filter(max_hop=max_hop).conditions)
    return Verdict([Claim("repeats", repeats, {"peak": peak}, rivals, None)])


class Aim(NamedTuple):
    """A figure of a family, the limit that no Costas arrays pass, and whether a search has shown
    that no stored ones do better."""

    figure: str
    value: int
    limit: int | None
    is_searched: bool
    given: dict[str, Any]


def verdict_of_a_family(order: Coverage, where: Filter, aims: list[Aim]) -> Verdict:
    """A claim for each aim."""
    rivals, claims = rivals_of(order, where, where.max_hop), []
    for aim in aims:
        lower_bound = None if aim.figure == "users" else aim.limit
        claim = Claim(aim.figure, aim.value, aim.given, rivals, None, lower_bound)
        if aim.value == aim.limit:
            claim = replace(claim, rivals=Rivals("all"), proof="lower bound")
        elif aim.is_searched and rivals.among != "stored":
            claim = replace(claim, proof="search")
        claims.append(claim)
    return Verdict(claims)
