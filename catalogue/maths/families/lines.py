"""Lines: sets of arrays whose peaks in pairs are bounded by a few periodic correlations.

In one field, the G2 arrays with the same b form a line, which has a place for each unit a. The G2
arrays with the same a form a line too. The W1exp arrays form one line with a place for each
primitive root, and any shift of that root's array may fill the place. Their transposes form another
line. A trimmed array has the place of its base array.

The periodic correlation of two arrays of a line depends only on the ratio of their places.
"""

import numpy as np

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.families.tori import Torus


class Lines:
    """The lines of one torus.

    An entry puts a `member` in one place of one line. The entries of a place are consecutive, and
    sorted by member. `first[line, place]` is the first of them, and `count` is their number.
    `bounds[place, place]` is an upper bound on the peak of two entries of one line.
    """

    def __init__(self, torus: Torus) -> None:
        self.torus, self.bounds = torus, torus.bounds()[torus.ratios]
        (key, place, member), places = _entries(torus), len(torus.ratios)
        line = np.unique(key, return_inverse=True)[1]
        self.member = member[np.lexsort((member, place, line))]
        sizes = np.bincount(line * places + place, minlength=(line.max() + 1) * places)
        self.count = sizes.reshape(-1, places)
        self.first = (np.cumsum(sizes) - sizes).reshape(-1, places)


def _entries(torus: Torus) -> Ints:
    """Return three rows: each entry's key for its line, its place, and its member."""
    field, (a, b, _) = torus.field, torus.views.T
    if torus.is_welch:
        return np.array([torus.is_transposed, a, torus.members])
    # Conjugates give the same array, so the least conjugate of the fixed unit names the line.
    powers, rows = field.p ** np.arange(field.m), []
    for side, (free, fixed) in enumerate((field.units[[a, b]], field.units[[b, a]])):
        factor = powers[np.argmin(fixed[:, None] * powers % field.period, axis=1)]
        key, unit = fixed * factor % field.period, free * factor % field.period
        rows.append([2 * key + side, torus.place_of[unit], torus.members])
    return np.hstack(rows)
