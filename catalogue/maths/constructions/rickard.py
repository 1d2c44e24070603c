"""The constructions that add dots: Rickard-Welch, Rickard-Golomb, W0, G1 and G0."""

from collections.abc import Iterator

from catalogue.maths.constructions.recipes import Recipe, recipe
from catalogue.maths.constructions.representatives import (
    golomb_representatives,
    welch_representatives,
)
from catalogue.maths.constructions.rules import construct
from catalogue.maths.fields.tables import Field


def welch_rotation(p: int, g: int, c: int, rows: int) -> Recipe:
    """Return the recipe of a Rickard-Welch array. If its added dot is in a corner, it is a W0."""
    if rows == 0:
        return recipe("W0", p, g, c)
    if rows == p - 1:
        return recipe("W0", p, g, (c + (p - 1) // 2) % (p - 1))
    return recipe("Rickard-Welch", p, g, c, 0, rows)


def golomb_rotation(q: int, a: int, b: int, cols: int, rows: int) -> Iterator[Recipe]:
    """Make the recipe of a Rickard-Golomb array, or those of G1 and any G0 that extends it."""
    if cols in (0, q - 2) and rows in (0, q - 2):
        a, b = q - 1 - a if cols else a, q - 1 - b if rows else b
        yield recipe("G1", q, a, b)
        yield recipe("G0", q, a, b)
    else:
        yield recipe("Rickard-Golomb", q, a, b, cols, rows)


def additions(field: Field) -> Iterator[Recipe]:
    """Yield a recipe for each class that a rule with added dots gives. A few come more than once.

    Every G0 array contains a G1 array, so G0 needs no search of its own.
    """
    # These load Numba, which recognising an array must not need.
    from catalogue.maths.arrays.kernels import is_costas
    from catalogue.maths.constructions.rickard_kernels import golomb_survivors, welch_survivors

    q = field.q
    a, b = golomb_representatives(field)
    survivors = golomb_survivors(field.lempel, field.inverses, a, b)
    candidates = [found for survivor in survivors for found in golomb_rotation(q, *survivor)]
    if field.m == 1:
        _, starts = welch_representatives(field)
        shifts = int(starts.max()) + 1
        survivors = welch_survivors(field.powers, field.logs, field.units, shifts)
        candidates += [welch_rotation(q, g, c, rows) for g, c, _, rows in survivors]
    return (found for found in candidates if is_costas(construct(field, found)))
