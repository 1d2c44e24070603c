"""One W1exp or G2 array from each class, chosen by its parameters alone."""

import numpy as np
from numpy.typing import NDArray

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.fields.tables import Field


def welch_representatives(field: Field) -> tuple[Ints, Ints]:
    """Return the representatives (g, c).

    The flips take (g, c) to (1/g, 1 - c) and (g, c + (p-1)/2).
    """
    roots = field.primitive_roots
    roots = roots[roots <= field.reciprocal(roots)]
    shifts = np.arange(max(1, field.period // 2))
    return np.repeat(roots, len(shifts)), np.tile(shifts, len(roots))


def _least_ratio(field: Field, ratio: Ints) -> Ints:
    other = field.inverses[ratio]
    least: Ints = np.minimum.reduce([ratio, other, -ratio % field.period, -other % field.period])
    return least


def is_golomb_representative(field: Field, a: Ints, b: Ints) -> NDArray[np.bool_]:
    """Whether (a, b) has the least ratio b/a in its class, and the least a for that ratio.

    The flips negate a and b, the transpose swaps them, and (p a, p b) is the same array.
    A class with a Lempel array is represented by one, since its ratio is 1.
    """
    period = field.period
    ratio = b * field.inverses[a] % period
    other = field.inverses[ratio]
    # If 1/ratio is ±ratio, a transpose keeps the ratio, so b is a candidate for the least a too.
    rival = np.where((other == ratio) | (other == period - ratio), b, a)
    chosen: NDArray[np.bool_] = ratio == _least_ratio(field, ratio)
    for conjugation in (sign * field.p**k for k in range(field.m) for sign in (1, -1)):
        chosen &= a % period <= np.minimum(a * conjugation % period, rival * conjugation % period)
    return chosen


def golomb_representatives(field: Field) -> tuple[Ints, Ints]:
    """Return the representatives (a, b), grouped by their ratio b/a."""
    units = field.units
    if field.q == 2:
        return units, units
    ratios = units[units == _least_ratio(field, units)]
    a = np.tile(units, len(ratios))
    b = a * np.repeat(ratios, len(units)) % field.period
    chosen = is_golomb_representative(field, a, b)
    return a[chosen], b[chosen]
