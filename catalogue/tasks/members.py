"""From a stored class to its members' permutations and records."""

from collections.abc import Iterable, Iterator, Mapping

from catalogue.errors import DatabaseError
from catalogue.maths.constructions import construct
from catalogue.maths.definitions import Ints, hop_bound
from catalogue.maths.fields import Field
from catalogue.maths.labels import array_label
from catalogue.maths.methods import IMPORTED
from catalogue.maths.symmetry import NAMES, TRANSPOSE, image
from catalogue.store.classes import StoredClass
from catalogue.store.queries import Match
from catalogue.tasks.records import Array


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
    return stored.metrics[1 if orientation < TRANSPOSE else 2]


def array_records(found: Iterable[Match], fields: Mapping[int, Field]) -> Iterator[Array]:
    """The record of each match."""
    previous = None
    for stored, orientation, can_be_lempel, peak in found:
        if stored is not previous:
            previous, least = stored, canonical_member(stored, fields)
        recipe = stored.ways[0].recipes_of(stored.symmetry, orientation)[0] if stored.ways else None
        yield Array(
            label=array_label(stored.label, orientation),
            class_label=stored.label,
            n=stored.n,
            orientation=NAMES[orientation],
            max_hop=member_hop(stored, orientation),
            lower_bound=hop_bound(stored.n),
            method=recipe.method if recipe else IMPORTED,
            q=recipe.q if recipe else None,
            recipe=str(recipe) if recipe else None,
            is_symmetric=stored.symmetry > 0,
            is_lempel=stored.is_lempel and can_be_lempel,
            peak=peak,
            permutation=image(least, orientation).tolist(),
        )
