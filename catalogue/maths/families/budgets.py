"""How the steps of a family's search are shared among its parts."""

from typing import NamedTuple

# The most of the allowance that goes into measuring. A torus measures more arrays in less.
MEASURING, MEASURING_ON_TORI, MEASURING_BESIDE_NEIGHBOURS = 0.6, 0.5, 0.3


class Budget(NamedTuple):
    """The steps for each part of the search after measuring."""

    first_tries: float  # at a lower peak
    climb: float
    recruits_for_the_climb: float
    hop: float
    recruits_for_the_hop: float


# Shares of the rest. A search seldom uses all of its parts, so they may add up to more than 1.
_IF_ALL_ARE_MEASURED = Budget(0.15, 0.8, 0, 0.1, 0)
_IF_SOME_ARE_MEASURED = Budget(0.08, 0.25, 0.45, 0.08, 0.25)


def budget_of(steps: float, are_all_measured: bool) -> Budget:
    """The parts of the steps that measuring has left."""
    shares = _IF_ALL_ARE_MEASURED if are_all_measured else _IF_SOME_ARE_MEASURED
    return Budget(*(share * steps for share in shares))
