"""Lines: sets of arrays in which one periodic correlation for each ratio bounds all pairs.

In one field, the G2 arrays with one b form a line, with a place for each unit a. So do those with
one a. The W1exp arrays form one line, with a place for each primitive root, which any of its
shifts may fill; and so do their transposes. A trimmed array lies where its base array does.
"""

import numpy as np

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.families.tori import Torus


class Lines:
    """The lines of one torus.

    An entry puts a `member` in one place of one line. The entries of a place follow each other in
    the order of their members: `first[line, place]` is the first of them, and `count` their number.
    `bounds[place, place]` is no less than the peak of two entries of one line.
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
    """Rows for what names an entry's line, for its place, and for its member."""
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
