"""From a stored class to its members' permutations and records."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from catalogue.errors import DatabaseError
from catalogue.maths.arrays.definitions import Ints, hop_bound
from catalogue.maths.arrays.labels import array_label
from catalogue.maths.arrays.metrics import HOP, ORIGINS, PEAKS, TRANSPOSED_HOP
from catalogue.maths.arrays.symmetry import (
    NAMES,
    RELATIONS,
    SIZES,
    TRANSPOSE,
    compose,
    image,
    measure_of,
    member_of,
)
from catalogue.maths.constructions.methods import IMPORTED
from catalogue.maths.constructions.recipes import Construction, Recipe
from catalogue.maths.constructions.rules import construct
from catalogue.maths.fields.tables import Field
from catalogue.store.classes import StoredClass
from catalogue.store.filters import SqlFilter
from catalogue.store.queries import Match
from catalogue.tasks.answers.records import Array, FlipCorrelation


def canonical_member(stored: StoredClass, fields: Mapping[int, Field]) -> Ints:
    """The class's canonical member, rebuilt as the `dots` view rebuilds it."""
    built, way = stored.frequencies, stored.ways[0] if stored.ways else None
    try:
        if built is None and way:
            built = construct(fields[way.recipe.q], way.recipe)
        if built is not None and len(built) == stored.n:
            return image(built, way.turn if way else 0)
    except IndexError:
        pass  # only parameters or tables that were tampered with lead outside a table
    raise DatabaseError(f"the class {stored.label} is damaged: run `catalogue verify`")


def member_hop(stored: StoredClass, orientation: int) -> int:
    """The maximal hop of one member."""
    return stored.metrics[HOP if orientation < TRANSPOSE else TRANSPOSED_HOP]


def member_correlations(stored: StoredClass, orientation: int) -> list[FlipCorrelation]:
    """Return one member's correlation with each of its seven images."""
    peaks, origins = stored.metrics[PEAKS], stored.metrics[ORIGINS]
    found = []
    for relation in RELATIONS:
        other = member_of(stored.symmetry, compose(relation, orientation))
        measure, label = measure_of(orientation, relation), array_label(stored.label, other)
        found.append(FlipCorrelation(NAMES[relation], label, peaks[measure], origins[measure]))
    return found


def member_recipes(ways: Iterable[Construction], symmetry: int, orientation: int) -> list[Recipe]:
    """The recipes of one member, simplest first, from the constructions of its class."""
    return [recipe for way in ways for recipe in way.recipes_of(symmetry, orientation)]


def _can_be_lempel(f: Ints) -> bool:
    """Whether this member of a Lempel class is itself a Lempel array.

    Such an array equals its transpose. The exception is 1 2, which does but is not Lempel.
    """
    return image(f, TRANSPOSE).tolist() == f.tolist() != [1, 2]


def array_fields(match: Match, f: Ints, where: SqlFilter) -> dict[str, Any]:
    """Return the fields of an Array, except its permutation f.

    The construction is the simplest one that the filter asks for.
    """
    stored, orientation, peak = match
    recipes = member_recipes(stored.ways, stored.symmetry, orientation)
    if len(recipes) > 1:
        recipes = list(filter(where.asks_for, recipes)) or recipes
    recipe = recipes[0] if recipes else None
    return {
        "label": array_label(stored.label, orientation),
        "class_label": stored.label,
        "n": stored.n,
        "orientation": NAMES[orientation],
        "max_hop": member_hop(stored, orientation),
        "lower_bound": hop_bound(stored.n),
        "method": recipe.method if recipe else IMPORTED,
        "q": recipe.q if recipe else None,
        "recipe": str(recipe) if recipe else None,
        "is_symmetric": stored.symmetry > 0,
        "is_lempel": stored.is_lempel and _can_be_lempel(f),
        "peak": peak,
    }


def class_fields(match: Match, f: Ints, where: SqlFilter) -> dict[str, Any]:
    """Return the fields of an ArrayClass, except its permutation f, the canonical member."""
    stored, member = match.stored, array_fields(match, f, where)
    return {
        "class_label": stored.label,
        "n": stored.n,
        "size": SIZES[stored.symmetry],
        "min_hop": min(stored.metrics[HOP], stored.metrics[TRANSPOSED_HOP]),
        **{name: member[name] for name in ("method", "q", "recipe", "is_symmetric")},
        "is_lempel": stored.is_lempel,
        "peak": match.peak,
    }


def array_records(
    found: Iterable[Match], fields: Mapping[int, Field], where: SqlFilter
) -> Iterator[tuple[Match, Array]]:
    """Yield each match with its Array. This is the plain reference for `batches`."""
    previous = None
    for match in found:
        if match.stored is not previous:
            previous, least = match.stored, canonical_member(match.stored, fields)
        f = image(least, match.orientation)
        yield match, Array(**array_fields(match, f, where), permutation=f.tolist())
