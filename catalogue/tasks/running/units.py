"""The units of work that workers run.

Each function imports Numba only when it is called, so the main process never loads Numba. This
module imports no database library, so a worker never loads one.
"""

from typing import NamedTuple

import numpy as np

from catalogue.errors import LabelCollisionError
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.labels import place
from catalogue.maths.measuring.phases import timing
from catalogue.maths.measuring.rows import BuiltField


def build(q: int) -> tuple[BuiltField, dict[str, float]]:
    """Build one field. Return it with the processor time of each phase."""
    from catalogue.maths.measuring.build_field import build_field

    with timing() as seconds:
        return build_field(q), seconds


class Piece(NamedTuple):
    """One of the `pieces` of a search. `deadline` is the time at which it is abandoned."""

    n: int
    max_hop: int
    piece: int
    pieces: int
    deadline: float


def search_one(piece: Piece) -> tuple[Piece, dict[str, Ints] | None]:
    """Search one piece. Return its canonical members by label, or None if time ran out."""
    from catalogue.maths.search.search import search_piece

    if (arrays := search_piece(*piece)) is None:
        return piece, None
    classes: dict[str, Ints] = {}
    for placed in map(place, arrays):
        if not np.array_equal(
            classes.setdefault(placed.class_label, placed.canonical), placed.canonical
        ):
            raise LabelCollisionError(placed.class_label)
    return piece, classes
