"""Finding every construction of a given Costas array's class, without building whole fields."""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.symmetry import canonical, image
from catalogue.maths.constructions.recipes import Construction, Recipe, distinct_ways, recipe
from catalogue.maths.constructions.representatives import is_golomb_representative
from catalogue.maths.constructions.rickard import golomb_rotation, welch_rotation
from catalogue.maths.constructions.rules import construct
from catalogue.maths.constructions.trimming import trimmings
from catalogue.maths.fields.sizes import feeding_fields
from catalogue.maths.fields.tables import Field, finite_field


def constructions_of(f: Ints) -> list[Construction]:
    """The constructions of f's class, simplest first: the same that populating would store."""
    least = canonical(f)[0].astype(np.int64)
    members = [image(least, turn) for turn in range(8)]
    ways = []
    for q in feeding_fields(len(f)):
        field = finite_field(q)
        for guess in {guess for member in members for guess in _guesses(field, member)}:
            if guess.n == len(f):
                built, turn, _ = canonical(construct(field, guess))
                if np.array_equal(built, least):
                    ways.append(Construction(guess, turn))
    return distinct_ways(ways)


def _guesses(field: Field, f: Ints) -> Iterator[Recipe]:
    """Yield recipes that may give f's class.

    They include each representative that gives f itself.
    """
    q, n = field.q, len(f)
    if n <= q - 2:
        yield from _trimmings_by_start(field).get((n, *f[:3].tolist()), ())
    if n == q - 2:
        yield from (recipe("G2", q, a, b) for a, b in _golomb_pairs(field, np.append(0, f)))
    if n == q - 1:
        yield from _golomb_rotations(field, f)
        for g, c in _welch_pairs(field, f):
            if g <= pow(g, -1, q):
                yield recipe("W1exp", q, g, c)
    if n == q:
        for g, c in _welch_pairs(field, (f[:-1] - f[-1]) % q):
            yield welch_rotation(q, g, c, int(f[-1]) - 1)
        if f[0] == 1 and f[-1] == n:
            for turn in range(8):
                yield from _golomb_rotations(field, image(f[:-1], turn))


@lru_cache(maxsize=16)
def _trimmings_by_start(field: Field) -> dict[tuple[int, ...], list[Recipe]]:
    by_start = defaultdict(list)
    for found in trimmings(field):
        by_start[found.n, *construct(field, found)[:3].tolist()].append(found)
    return by_start


def _welch_pairs(field: Field, f: Ints) -> Iterator[tuple[int, int]]:
    """Find the only (g, c) that fits f's first two values, if its c is in the lower half."""
    if field.m == 1:
        first, second = field.logs[f[0]], field.logs[f[1 % len(f)]]
        exponent = (second - first) % field.period or field.period
        c = int(first * field.inverses[exponent] % field.period)
        if field.inverses[exponent] and c < max(1, field.period // 2):
            yield int(field.powers[exponent % field.period]), c


def _golomb_pairs(field: Field, torus: Ints) -> list[tuple[int, int]]:
    """The representative (a, b) with b torus[x] = L(a x) for every x, where torus[0] = 0."""
    period, a = field.period, field.units
    if period == 1:
        return [(1, 1)]
    b = field.lempel[a * np.argmax(torus == 1) % period]
    for x in range(1, min(period, 8)):
        fits = b * torus[x] % period == field.lempel[a * x % period]
        a, b = a[fits], b[fits]
        if not len(a):
            return []
    chosen = (field.inverses[b] > 0) & is_golomb_representative(field, a, b)
    return list(zip(a[chosen].tolist(), b[chosen].tolist(), strict=True))


def _golomb_rotations(field: Field, f: Ints) -> Iterator[Recipe]:
    n = len(f)
    # On the torus, a Golomb array's rises over any one width all differ, and the added dot changes
    # only two of them. Testing a large width rules out Welch arrays.
    if len(np.unique((f - np.roll(f, max(1, n // 3))) % n)) >= n - 2:
        for cols in range(n):
            for a, b in _golomb_pairs(field, (np.roll(f, -cols) - f[cols]) % n):
                yield from golomb_rotation(field.q, a, b, cols, int(f[cols]) - 1)
