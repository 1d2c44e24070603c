"""A torus: the primary and trimmed arrays of one construction in one field.

All of them are windows on one periodic pattern. A member is one flip of one group, and is numbered
4 * group + flip.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.symmetry import FLIPS, HORIZONTAL, TRANSPOSE, VERTICAL
from catalogue.maths.families.cliques import vertices_of
from catalogue.maths.families.torus_kernels import NO_DOT, fill_fullest, torus_peaks
from catalogue.maths.fields.tables import Field

UNKNOWN = -1
_LEAST_FIELD = 7
_MOST_BOUNDS = 10**8  # bounds of two bytes each; only those that are used take memory


class Origin(NamedTuple):
    """The `Recipe` parameters of a primary or trimmed array.

    The symmetry `turn` takes that array to the first member of its group.
    """

    q: int
    is_welch: bool
    a: int
    b: int
    x: int
    y: int
    turn: int


class Torus:
    """The members that one construction builds in one field, sorted by their numbers.

    Each is f(t) = T(a (t + c)) / b, apart from a shift of all tones. `views` has a row (a, b, c)
    for each, with a and b given as positions in `field.units`. A Welch array has b = 1, and may be
    transposed.
    """

    def __init__(self, n: int, field: Field, groups: Ints, origins: Ints) -> None:
        self.field, self.is_welch, self._n = field, bool(origins[0, 1]), n
        units, self.place_of = field.units, np.zeros(field.q, np.int64)
        self.place_of[units] = np.arange(len(units))
        self.ratios = self.place_of[field.inverses[units, None] * units % field.period]
        self.members = vertices_of(groups)
        a, b, c, self.is_transposed = _views(n, field, self.members, origins)
        self.views = np.column_stack([self.place_of[a], self.place_of[b], c])
        if self.is_welch:
            self._tables, self._modulus = field.powers[None].astype(np.int16), field.q
        else:
            scaled = field.inverses[units, None] * field.lempel % field.period
            self._tables, self._modulus = scaled.astype(np.int16), field.period
            self._tables[:, 0] = NO_DOT
        self._fullest = np.zeros((len(units), len(self._tables), field.period + 1), np.int16)

    def bounds(self) -> Ints:
        """For each ratio a'/a, the periodic peak of two arrays with one b."""
        table, rows = self._tables[0], np.zeros_like(self._fullest[:, 0])
        for ratio, row in zip(self.field.units, rows, strict=True):
            fill_fullest(table, table, self._modulus, ratio, row)
        return rows.max(axis=1)

    def peaks(self, member: int, others: Ints) -> tuple[Ints, int]:
        """Return a member's peak with each other one, or UNKNOWN, and the steps taken."""
        values, steps = np.full(len(others), UNKNOWN, np.int16), 0
        asked = np.append(member, others)
        found = np.searchsorted(self.members, asked) % len(self.members)
        is_alike = self.members[found] == asked
        if is_alike[0]:
            is_alike &= self.is_transposed[found] == self.is_transposed[found[0]]
            views, units = self.views[found[is_alike]], self.field.units
            values[is_alike[1:]], steps = torus_peaks(
                self._n, views, self._tables, self._modulus, units, self.ratios, self._fullest
            )
        return values, steps


def tori_of(n: int, origins: Sequence[Origin | None], fields: Mapping[int, Field]) -> list[Torus]:
    """Return a torus for each construction and field of the groups, except large fields."""
    rows: dict[tuple[int, bool], list[int]] = defaultdict(list)
    for group, origin in enumerate(origins):
        if origin and origin.q >= _LEAST_FIELD:
            rows[origin.q, origin.is_welch].extend((group, *origin))
    tori = []
    for (q, is_welch), numbers in sorted(rows.items()):
        if len(fields[q].units) ** (1 if is_welch else 2) * q <= _MOST_BOUNDS:
            own = np.reshape(numbers, (-1, 1 + len(Origin._fields)))
            tori.append(Torus(n, fields[q], own[:, 0], own[:, 1:]))
    return tori


def _views(n: int, field: Field, members: Ints, origins: Ints) -> tuple[Ints, Ints, Ints, Ints]:
    """Each member's a, b and c, and whether it is the transpose of that array."""
    _, is_welch, a, b, x, y, turn = np.repeat(origins, len(FLIPS), axis=0).T
    turn, period = turn ^ members % 4, field.period
    is_transposed = turn & TRANSPOSE > 0
    if is_welch[0]:  # transposing both of a pair keeps its peak, and turns each flip into the other
        a, b, c = field.logs[a], np.ones_like(b), x + b
        is_mirrored = turn & np.where(is_transposed, VERTICAL, HORIZONTAL) > 0
        is_inverted = turn & np.where(is_transposed, HORIZONTAL, VERTICAL) > 0
        c += period // 2 * is_inverted  # multiplying by -1 shifts the array by half a period
    else:  # the transpose of a G2 array is also a G2 array
        a, b, c = np.where(is_transposed, [b, a, y + 1], [a, b, x + 1])
        is_mirrored, is_transposed = turn & HORIZONTAL > 0, np.zeros_like(is_transposed)
        b = np.where(turn & VERTICAL, period - b, b)
    a, c = np.where(is_mirrored, [period - a, 1 - n - c], [a, c])
    return a, b, c, is_transposed


def warm_up_tori() -> None:
    """Compile or load the kernels."""
    one, table = np.ones(1, np.int64), np.zeros((1, 1), np.int16)
    fullest = np.zeros((1, 1, 2), np.int16)
    fill_fullest(table[0], table[0], 1, one[0], fullest[0, 0])
    torus_peaks(1, np.zeros((1, 3), int), table, 1, one, one[None], fullest)
