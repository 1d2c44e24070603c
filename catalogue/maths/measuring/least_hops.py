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
    """q, and for each primary method of GF(q) its least hop with a recipe that attains it."""
    from catalogue.maths.measuring import least_hop_kernels  # Numba, only where this runs

    field, found = finite_field(q), {}
    if field.m == 1:
        roots = field.primitive_roots
        roots = roots[roots <= field.reciprocal(roots)]  # 1/g gives the flips
        found["W1exp"] = least_hop_kernels.exponential(q, roots)
        found["W1log"] = least_hop_kernels.logarithmic(q, roots)
    if q > 2:
        found["G2"] = least_hop_kernels.golomb(field.lempel, field.units, field.inverses)
    return q, {name: (hop, recipe(name, q, a, b)) for name, (hop, a, b) in found.items()}


def _terms(q: ArrayLike) -> NDArray[Any]:
    return np.stack((np.sqrt(np.multiply(q, np.log(q))), np.log(q)), axis=-1)


def conjectured_hop(q: ArrayLike, constants: Sequence[float]) -> NDArray[Any]:
    """The conjecture's curve for the given (C1, C2).

    >>> round(float(conjectured_hop(499, PAPER_CONSTANTS["G2"])))
    429
    """
    return np.asarray(np.subtract(q, _terms(q) @ np.array(constants)))


def fit_constants(q: Sequence[int], hops: Sequence[int]) -> tuple[float, float]:
    """The (C1, C2) that fit these least hops best, by least squares."""
    first, second = np.linalg.lstsq(_terms(q), np.subtract(q, hops))[0].tolist()
    return first, second
