"""From stored groups of flips to one array of each, many at once."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import sqlalchemy as sa

from catalogue.errors import DatabaseError
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.symmetry import HORIZONTAL, TRANSPOSE, VERTICAL, leader
from catalogue.maths.constructions.methods import METHOD
from catalogue.maths.constructions.rules import construct_many
from catalogue.maths.fields.tables import Field
from catalogue.store.filters import Filter
from catalogue.store.flip_groups import FlipGroup
from catalogue.store.queries import Match, members_that_pass


def members_by_group(
    connection: sa.Connection, where: Filter, labels: Iterable[str], shared: tuple[int, ...]
) -> dict[tuple[str, int], list[Match]]:
    """The members of these classes that pass, by the label and the orientation of their group."""
    members = defaultdict(list)
    for match in members_that_pass(connection, where, labels):
        members[match.stored.label, leader(match.orientation, shared)].append(match)
    return members


def first_members(n: int, groups: Sequence[FlipGroup], fields: Mapping[int, Field]) -> Ints:
    """A row for each group: its first member, as the `dots` view rebuilds it."""
    built, by_rule = np.zeros((len(groups), n), np.int16), defaultdict(list)
    try:
        for index, group in enumerate(groups):
            if group.frequencies:
                built[index] = group.frequencies.split()
            else:
                by_rule[group.q, METHOD[group.method].family].append(index)
        for (q, family), chosen in by_rule.items():
            parameters = np.array([(g.a, g.b, g.x, g.y) for g in map(groups.__getitem__, chosen)])
            built[chosen] = construct_many(fields[q], family == "welch", n, *parameters.T)
        transposed = np.zeros_like(built)
        np.put_along_axis(transposed, built - 1, np.arange(1, n + 1, dtype=np.int16), axis=1)
        is_sound = bool(transposed.all() and built.all())
    except (LookupError, ValueError):
        is_sound = False
    if not is_sound:
        raise DatabaseError(f"a class of order {n} is damaged: run `catalogue verify`")
    transforms = np.array([group.transform for group in groups])[:, None]
    members = np.where(transforms & TRANSPOSE, transposed, built)
    members = np.where(transforms & HORIZONTAL, members[:, ::-1], members)
    return np.where(transforms & VERTICAL, n + 1 - members, members)
