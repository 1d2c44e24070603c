"""Building one array from each stored group of flips, many at once."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

import numpy as np
import sqlalchemy as sa

from catalogue.errors import DatabaseError
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.symmetry import HORIZONTAL, TRANSPOSE, VERTICAL, leader
from catalogue.maths.constructions.methods import METHOD
from catalogue.maths.constructions.recipes import Recipe
from catalogue.maths.constructions.rules import construct_many
from catalogue.maths.fields.tables import Field
from catalogue.store.classes import frequencies_in
from catalogue.store.filters import SqlFilter
from catalogue.store.flip_groups import FlipGroup
from catalogue.store.queries import Match, members_that_pass

# What an array is built from: a rule's parameters, or stored frequencies. Damage may leave None.
RecipeOrTones: TypeAlias = Recipe | FlipGroup | Ints | None


def members_by_group(
    connection: sa.Connection, where: SqlFilter, labels: Iterable[str], shared: tuple[int, ...]
) -> dict[tuple[str, int], list[Match]]:
    """Return the members that pass the filter, keyed by their group's label and orientation."""
    members = defaultdict(list)
    for match in members_that_pass(connection, where, labels):
        members[match.stored.label, leader(match.orientation, shared)].append(match)
    return members


def first_members(n: int, groups: Sequence[FlipGroup], fields: Mapping[int, Field]) -> Ints:
    """Build the first member of each group as a row, in the same way as the `dots` view."""
    origins = [
        frequencies_in(group.frequencies) if group.frequencies else group for group in groups
    ]
    return built_images(n, origins, [group.transform for group in groups], fields)


def built_images(
    n: int, origins: Sequence[RecipeOrTones], transforms: Sequence[int], fields: Mapping[int, Field]
) -> Ints:
    """Build each origin's array as a row, and apply the symmetry that `transforms` gives for it."""
    try:
        built = _built(n, origins, fields)
        transposed = np.zeros_like(built)
        places = built + (n * np.arange(len(built)) - 1)[:, None]
        transposed.ravel()[places] = np.arange(1, n + 1, dtype=np.int16)
        is_sound = transposed.all() and built.min(initial=1) >= 1 and built.max(initial=n) <= n
    except (LookupError, ValueError):
        is_sound = False
    if not is_sound:
        raise DatabaseError(f"a class of order {n} is damaged: run `catalogue verify`")
    turns = np.array(transforms, int)
    is_transposed, is_mirrored, is_inverted = (
        turns & bit > 0 for bit in (TRANSPOSE, HORIZONTAL, VERTICAL)
    )
    built[is_transposed] = transposed[is_transposed]
    built[is_mirrored] = built[is_mirrored, ::-1]
    built[is_inverted] = n + 1 - built[is_inverted]
    return built


def _built(n: int, origins: Sequence[RecipeOrTones], fields: Mapping[int, Field]) -> Ints:
    built = np.zeros((len(origins), n), np.int16)
    by_rule = defaultdict(list)
    for index, origin in enumerate(origins):
        if isinstance(origin, tuple):
            parameters = index, origin.a, origin.b, origin.x, origin.y
            by_rule[origin.q, METHOD[origin.method].family].append(parameters)
        elif origin is not None:
            built[index] = origin
    for (q, family), rows in by_rule.items():
        chosen, *columns = np.array(rows).T
        built[chosen] = construct_many(fields[q], family == "welch", n, *columns)
    return built
