"""The recipes of many primary arrays at once. `Recipe.turned` is the plain reference."""

import numpy as np

from catalogue.limits import MAX_Q
from catalogue.maths.arrays import symmetry
from catalogue.maths.arrays.definitions import Ints


def turned_primaries(
    is_welch: Ints, q: Ints, a: Ints, b: Ints, turns: Ints
) -> tuple[Ints, Ints, Ints]:
    """Return, for images of W1exp and G2 arrays, whether each is W1log, and its a and b."""
    period, is_transposed = q - 1, turns & symmetry.TRANSPOSE > 0
    is_mirrored, is_inverted = turns & symmetry.HORIZONTAL > 0, turns & symmetry.VERTICAL > 0
    first, second = np.where(is_transposed, (b, a), (a, b))
    golomb = np.where(
        (is_mirrored, is_inverted), (period - first, period - second), (first, second)
    )
    # A W1log array is a transposed W1exp array, so its two flips are exchanged.
    is_mirrored, is_inverted = np.where(
        is_transposed, (is_inverted, is_mirrored), (is_mirrored, is_inverted)
    )
    root, inverts = a.copy(), is_welch & is_mirrored
    pairs, places = np.unique(q[inverts] * (MAX_Q + 1) + a[inverts], return_inverse=True)
    moduli, roots = (part.tolist() for part in np.divmod(pairs, MAX_Q + 1))
    root[inverts] = np.array([pow(g, -1, p) for g, p in zip(roots, moduli, strict=True)], int)[
        places
    ]
    shift = (np.where(is_mirrored, 1 - b, b) + is_inverted * (period // 2)) % period
    a, b = np.where(is_welch, (root, shift), golomb)
    return is_welch & is_transposed, a, b
