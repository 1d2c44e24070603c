"""From a recipe to its permutation, by the definitions."""

import numpy as np

from catalogue.errors import InputError
from catalogue.maths.arrays.definitions import Ints, RepeatedVector, costas_fault
from catalogue.maths.arrays.symmetry import TRANSPOSE, image
from catalogue.maths.constructions.methods import METHOD
from catalogue.maths.constructions.recipes import Recipe
from catalogue.maths.fields.tables import Field


def welch(field: Field, g: int, c: int) -> Ints:
    """W1exp: f(i) = g^(i - 1 + c) modulo p."""
    return field.powers[field.logs[g] * np.arange(c, c + field.period) % field.period]


def golomb(field: Field, a: int, b: int) -> Ints:
    """G2 as a decimation of the Lempel array L: f(i) = L(a i) / b modulo q - 1."""
    decimated = field.lempel[a * np.arange(1, field.period) % field.period]
    f: Ints = decimated * field.inverses[b] % field.period
    return f


def base_array(field: Field, recipe: Recipe) -> Ints:
    """The W1exp or G2 array that the recipe starts from."""
    return (welch if METHOD[recipe.method].family == "welch" else golomb)(field, recipe.a, recipe.b)


def construct(field: Field, recipe: Recipe) -> Ints:
    """Build the array of a recipe that is known to be valid."""
    method, f = METHOD[recipe.method], base_array(field, recipe)
    if method.name == "W1log":
        f = image(f, TRANSPOSE)
    elif method.kind == "trimmed":
        f = f[recipe.x : recipe.x + recipe.n] - recipe.y
    elif method.name == "G0":
        f = np.concatenate(([1], f + 1, [recipe.n]))
    elif method.kind == "added":
        f = np.append(f, 0) if method.family == "welch" else np.roll(np.append(0, f), recipe.x)
        f = (f + recipe.y) % recipe.n + 1
    return image(f, recipe.then)


def construct_checked(field: Field, recipe: Recipe) -> Ints:
    """Build the array of a user's recipe, and check it. Derived methods work for few parameters."""
    f, kind = construct(field, recipe._replace(then=0)), METHOD[recipe.method].kind
    fault: RepeatedVector | str | None = None
    if kind == "added":
        fault = costas_fault(f)
    elif kind == "trimmed" and (f.min() < 1 or f.max() > recipe.n):
        fault = "the base array does not have the corner dots that this trimming removes"
    elif recipe.method in ("G4", "T4"):
        proper = "G4" if base_array(field, recipe)[0] == 1 else "T4"
        fault = None if proper == recipe.method else f"these parameters make a {proper}"
    if fault:
        raise InputError(f"{recipe} gives no {recipe.method} Costas array: {fault}")
    return image(f, recipe.then)


def construct_many(
    field: Field, is_welch: bool, n: int, a: Ints, b: Ints, x: Ints, y: Ints
) -> Ints:
    """`construct` for primary and trimmed arrays of one order and family, a row for each."""
    a, b, x, y = (column.astype(np.int32)[:, None] for column in (a, b, x, y))
    slots, period = np.arange(n, dtype=np.int32) + x, np.int32(field.period)
    if is_welch:
        table, exponents = field.powers, field.logs[a].astype(np.int32) * (slots + b)
    else:
        table, exponents = field.lempel, a * (slots + 1)
    # NumPy divides by one number many times faster than it takes a remainder.
    f = table.astype(np.int32).take(exponents - exponents // period * period)
    if not is_welch:
        f *= field.inverses[b].astype(np.int32)
        f -= f // period * period
    return (f - y).astype(np.int16)
