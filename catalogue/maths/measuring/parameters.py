"""Many primary and trimmed arrays at once. Each is a square cut from a base array."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.constructions.rules import golomb, welch
from catalogue.maths.fields.tables import Field
from catalogue.maths.measuring.class_kernels import decimate
from catalogue.maths.measuring.periodic_kernels import view_peaks

PARAMETERS = ("n", "a", "b", "x", "y")


@dataclass(frozen=True)
class Parameters:
    """Arrays that are all Welch or all Golomb, with a column for each parameter of `Recipe`."""

    field: Field
    is_welch: bool
    n: Ints
    a: Ints
    b: Ints
    x: Ints
    y: Ints

    def permutations(self, chosen: Ints) -> Ints:
        """Build the chosen arrays, which must have one order, as `rules.construct` does."""
        field, period = self.field, self.field.period
        a, b, x, y = self.a[chosen], self.b[chosen], self.x[chosen], self.y[chosen]
        if self.is_welch:
            step, table = field.logs[a], field.powers - 1
            plans = (step * (b + x) % period, step, np.ones_like(a), 1 - y)
        else:
            table, plans = field.lempel, (a * (x + 1) % period, a, field.inverses[b], -y)
        rows = np.empty((len(chosen), self.n[chosen[0]]), np.int16)
        decimate(table, np.column_stack(plans), rows)
        return rows

    def diagonal_peaks(self) -> Ints:
        """Return each array's peaks against its quarter turn, transpose and antitranspose."""
        everywhere = np.ones(len(self.n), bool)
        # The peak of f against its antitranspose equals that of its flip against the flip's
        # transpose.
        flipped = self._flipped(everywhere)
        both = Parameters(
            self.field,
            self.is_welch,
            *(np.concatenate((getattr(self, key), getattr(flipped, key))) for key in PARAMETERS),
        )
        return np.column_stack(
            (self._peaks(quarter_turn=True), *np.split(both._peaks(quarter_turn=False), 2))
        )

    def _margin(self, cut: Ints) -> Ints:
        """Return how much is cut off one side of the base array, given the cut off the other."""
        return self.field.q - (1 if self.is_welch else 2) - self.n - cut

    def _flipped(self, where: NDArray[np.bool_]) -> Self:
        """Return the same arrays, flipped in frequency wherever `where` is true."""
        period = self.field.period
        b = (self.b + period // 2 if self.is_welch else -self.b) % period
        y = self._margin(self.y)
        return replace(self, b=np.where(where, b, self.b), y=np.where(where, y, self.y))

    def _inverted(self, where: NDArray[np.bool_]) -> Self:
        """Invert the key wherever `where` is true, by a symmetry that keeps all three peaks."""
        if self.is_welch:  # the half turn
            b = (1 - self.b + self.field.period // 2) % self.field.period
            new = (self.field.reciprocal(self.a), b, self._margin(self.x), self._margin(self.y))
        else:  # the transpose
            new = (self.b, self.a, self.y, self.x)
        a, b, x, y = np.where(where, new, (self.a, self.b, self.x, self.y))
        return replace(self, a=a, b=b, x=x, y=y)

    def _keys(self) -> tuple[Ints, Ints]:
        """Return each array's key, which is g or b/a, and its inverse. One key has one pattern."""
        if self.is_welch:
            return self.a, self.field.reciprocal(self.a)
        ratio = self.b * self.field.inverses[self.a] % self.field.period
        return ratio, self.field.inverses[ratio]

    def _views(self) -> Ints:
        """Describe each array as a view (unit, dx, dy, n) of its pattern with c = 0 or a = 1."""
        unit: Ints
        dx: Ints
        dy: Ints
        if self.is_welch:
            unit, dx, dy = np.ones_like(self.a), -self.b - self.x, -self.y
        else:  # the pattern has a row and a column 0, which the array lacks
            unit, dx, dy = self.field.inverses[self.a], -1 - self.x, -1 - self.y
        return np.column_stack((unit, dx % self.field.period, dy % self.field.period, self.n))

    def _peaks(self, quarter_turn: bool) -> Ints:
        """Return each array's peak against its transpose or quarter turn, pattern by pattern."""
        field, period, arrays = self.field, self.field.period, self
        if quarter_turn and not self.is_welch:
            # Flips keep the quarter-turn peak, so the ratios r and -r can share a pattern.
            key, other = self._keys()
            arrays = self._flipped(period - np.maximum(key, other) < np.minimum(key, other))
        key, other = arrays._keys()
        arrays, key = arrays._inverted(other < key), np.minimum(key, other)
        views = arrays._views()
        peaks = np.empty(len(key), np.int16)
        by_key = np.argsort(key.astype(np.int16), kind="stable")
        for group in np.split(by_key, np.flatnonzero(np.diff(key[by_key])) + 1):
            shared = int(key[group[0]])
            if self.is_welch:
                pattern = welch(field, shared, 0) - 1
            else:
                pattern = np.append(0, golomb(field, 1, shared))
            peaks[group] = view_peaks(pattern.astype(np.int16), views[group], quarter_turn)
        return peaks
