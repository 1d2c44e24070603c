"""The least hops of a field's primary arrays, and Drakakis's conjecture on them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from catalogue.maths.constructions.recipes import Recipe, recipe
from catalogue.maths.fields.tables import finite_field

# (C1, C2) in: least hop = q - C1 sqrt(q ln q) - C2 ln q.
PAPER_CONSTANTS = {"W1log": (1.25, -1.0), "G2": (1.25, 0.0)}


def least_hops(q: int) -> tuple[int, dict[str, tuple[int, Recipe]]]:
    """Return q, and the least hop of each primary method in GF(q) with a recipe that has it."""
    # loaded here, so that only the workers import Numba
    from catalogue.maths.measuring import least_hop_kernels

    field, found = finite_field(q), {}
    if field.m == 1:
        roots = field.primitive_roots
        # the root 1/g gives only flips of the same arrays
        roots = roots[roots <= field.reciprocal(roots)]
        found["W1exp"] = least_hop_kernels.exponential(q, roots)
        found["W1log"] = least_hop_kernels.logarithmic(q, roots)
    if q > 2:
        found["G2"] = least_hop_kernels.golomb(field.lempel, field.units, field.inverses)
    return q, {name: (hop, recipe(name, q, a, b)) for name, (hop, a, b) in found.items()}


def _terms(q: ArrayLike) -> NDArray[Any]:
    return np.stack((np.sqrt(np.multiply(q, np.log(q))), np.log(q)), axis=-1)


def conjectured_hop(q: ArrayLike, constants: Sequence[float]) -> NDArray[Any]:
    """Return the least hop that the conjecture predicts with the constants (C1, C2).

    >>> round(float(conjectured_hop(499, PAPER_CONSTANTS["G2"])))
    429
    """
    return np.asarray(np.subtract(q, _terms(q) @ np.array(constants)))


def fit_constants(q: Sequence[int], hops: Sequence[int]) -> tuple[float, float]:
    """Return the (C1, C2) that fit these least hops best, by least squares."""
    first, second = np.linalg.lstsq(_terms(q), np.subtract(q, hops))[0].tolist()
    return first, second
