"""Checking the constant tables by computing them again, and checking the recorded format."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import sqlalchemy as sa

from catalogue.limits import MAX_ORDER
from catalogue.maths.arrays.symmetry import (
    NAMES,
    RELATIONS,
    SIZES,
    TRANSPOSE,
    Symmetry,
    compose,
    inverse,
    measure_of,
    member_of,
)
from catalogue.store import audit, schema
from catalogue.tasks.verify.checks import Checks

_TURNS = range(8)


def check_constants(checks: Checks, connection: sa.Connection) -> None:
    """Check every row of the constant tables, and that the tables match the recorded format."""
    expected = {
        schema.class_member: set(_class_members()),
        schema.member_pair: set(_member_pairs()),
        schema.time_slot: {(slot,) for slot in range(1, MAX_ORDER + 1)},
    }
    for table, rows in expected.items():
        checks.record(
            "constant tables are whole", audit.rows_of(connection, table) == rows, table.name
        )
    newer = audit.of_a_newer_format(connection)
    checks.record("the tables are those of the recorded format", not newer, *newer)


def _class_members() -> Iterator[tuple[Any, ...]]:
    for symmetry, turn in product(Symmetry, _TURNS):
        for member in range(SIZES[symmetry]):
            transform = next(
                other
                for other in _TURNS
                if member_of(symmetry, compose(other, inverse(turn))) == member
            )
            can_be_lempel = member_of(symmetry, compose(TRANSPOSE, member)) == member
            # At order 2, only 2 1 is a Lempel array.
            if (symmetry, member) == (Symmetry.ORDER_2, 0):
                can_be_lempel = False
            yield symmetry, turn, member, transform, NAMES[member], can_be_lempel


def _member_pairs() -> Iterator[tuple[Any, ...]]:
    for symmetry, relation in product(Symmetry, RELATIONS):
        for member in range(SIZES[symmetry]):
            other = member_of(symmetry, compose(relation, member))
            yield symmetry, member, NAMES[relation], other, measure_of(member, relation)
