"""Every Costas array that is left when corners are cut off a field's Welch and Golomb arrays."""

from collections.abc import Iterator

import numpy as np

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.constructions.methods import METHODS
from catalogue.maths.constructions.recipes import Recipe
from catalogue.maths.constructions.rules import golomb, welch
from catalogue.maths.fields.tables import Field

_NAMED: dict[tuple[object, ...], str] = {
    (method.family, method.deficit, method.window): method.name
    for method in METHODS
    if method.kind == "trimmed" and method.name != "T4"
}


def remainders(f: Ints) -> set[tuple[int, int, int]]:
    """Each (left, top, n) that cutting off corner dots and 2x2 corner blocks can leave.

    >>> sorted(remainders(np.array([1, 2, 4, 8, 5, 10, 9, 7, 3, 6])))
    [(1, 1, 9), (2, 2, 8)]
    """
    found, pending = set(), [(0, 0, len(f))]
    while pending:
        left, top, n = pending.pop()
        for size in range(1, min(3, n)):
            for start, new_left in ((left, left + size), (left + n - size, left)):
                rows = f[start : start + size].tolist()
                for fits, new_top in (
                    (max(rows) == top + size, top + size),
                    (min(rows) == top + n - size + 1, top),
                ):
                    if fits and (window := (new_left, new_top, n - size)) not in found:
                        found.add(window)
                        pending.append(window)
    return found


def _starts(field: Field) -> Iterator[tuple[str, int, int, Ints]]:
    """Yield the arrays with a dot or a 2x2 block at the top left corner.

    Every chain of trimmings starts there in some member of the class.
    """
    period, units, lempel = field.period, field.units, field.lempel
    if field.m == 1:
        for g in field.primitive_roots.tolist():
            yield "welch", g, 0, welch(field, g, 0)
            if 2 * g % field.q == 1:  # the array that starts 2, 1
                yield "welch", g, period - 1, welch(field, g, period - 1)
    for slot in (1, 2):
        # f(slot) = 1 fixes b; the block also needs f(1) = 2.
        b = lempel[slot * units % period]
        fits = (field.inverses[b] > 0) & (lempel[units % period] == slot * b % period)
        for first, second in np.column_stack((units, b))[fits].tolist():
            yield "golomb", first, second, golomb(field, first, second)


def trimmings(field: Field) -> Iterator[Recipe]:
    """A recipe for each trimmed class of the field; a few classes come more than once."""
    q = field.q
    for family, a, b, f in _starts(field):
        for left, top, n in sorted(remainders(f)):
            name = _NAMED.get((family, q - n, (left, top)), f"{family.title()}-trim")
            if name == "G4" and f[0] != 1:
                name = "T4"
            # W2 of 1/g is a flip of W2 of g, and G3 of (b, a) is the transpose of G3 of (a, b).
            if not ((name == "W2" and pow(a, -1, q) < a) or (name == "G3" and b < a)):
                yield Recipe(name, q, n, a, b, left, top)
