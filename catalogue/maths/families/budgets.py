"""How the steps of a search for a family are divided among its stages."""

from typing import NamedTuple

# The largest share of the steps that goes into measuring pairs. A torus measures them faster.
MEASURING, MEASURING_ON_TORI, MEASURING_BESIDE_NEIGHBOURS = 0.6, 0.5, 0.3


class Budget(NamedTuple):
    """The steps for each stage of the search that follows the measuring."""

    first_tries: float  # quick attempts at a lower peak
    climb: float
    recruits_for_the_climb: float
    hop: float
    recruits_for_the_hop: float


# Shares of the remaining steps. They may sum to more than 1, as few searches use every stage.
_IF_ALL_ARE_MEASURED = Budget(0.15, 0.8, 0, 0.1, 0)
_IF_SOME_ARE_MEASURED = Budget(0.08, 0.25, 0.45, 0.08, 0.25)


def budget_of(steps: float, are_all_measured: bool) -> Budget:
    """Divide the steps that remain after measuring."""
    shares = _IF_ALL_ARE_MEASURED if are_all_measured else _IF_SOME_ARE_MEASURED
    return Budget(*(share * steps for share in shares))
