"""The eight symmetries of the square, and the equivalence classes that they make.

A symmetry is a number of three bits. The value 4 transposes the array first. Then 1 reverses time,
and 2 reverses frequency. With this numbering, the distinct members of a class of size s are the
images 0 to s - 1 of its canonical member.
"""

from enum import IntEnum

import numpy as np

from catalogue.errors import InputError
from catalogue.maths.arrays.definitions import Ints

IDENTITY, HORIZONTAL, VERTICAL, HALF_TURN = 0, 1, 2, 3
TRANSPOSE, THREE_QUARTER_TURN, QUARTER_TURN, ANTITRANSPOSE = 4, 5, 6, 7
FLIPS = (IDENTITY, HORIZONTAL, VERTICAL, HALF_TURN)
NAMES = (
    "identity",
    "horizontal_flip",
    "vertical_flip",
    "half_turn",
    "transpose",
    "three_quarter_turn",
    "quarter_turn",
    "antitranspose",
)
# MEASURES are the six relations that a class stores. RELATIONS are all seven, in display order.
FLIP_MEASURES = (HORIZONTAL, VERTICAL, HALF_TURN)
DIAGONAL_MEASURES = (QUARTER_TURN, TRANSPOSE, ANTITRANSPOSE)
MEASURES = (*FLIP_MEASURES, *DIAGONAL_MEASURES)
RELATIONS = (*FLIP_MEASURES, QUARTER_TURN, THREE_QUARTER_TURN, TRANSPOSE, ANTITRANSPOSE)


class Symmetry(IntEnum):
    """The diagonals about which a class's canonical member is its own mirror image."""

    NONE = 0
    DIAGONAL = 1
    ANTIDIAGONAL = 2
    ORDER_2 = 3
    ORDER_1 = 4


SIZES = (8, 4, 4, 2, 1)


def relation_named(name: str) -> int:
    """The number of a relation; hyphens may stand for underscores."""
    spelled = name.strip().lower().replace("-", "_")
    if spelled not in NAMES[1:]:
        raise InputError(
            f"{name!r} is an unknown relation: choose from {', '.join(NAMES[1:])}",
            parameter="relation",
        )
    return NAMES.index(spelled)


def image(f: Ints, turn: int) -> Ints:
    """The image of f under a symmetry.

    >>> image(np.array([1, 3, 4, 2]), TRANSPOSE).tolist()
    [1, 4, 2, 3]
    """
    if turn & TRANSPOSE:
        transposed = np.empty_like(f)
        transposed[f - 1] = np.arange(1, len(f) + 1)
        f = transposed
    if turn & HORIZONTAL:
        f = f[::-1]
    return len(f) + 1 - f if turn & VERTICAL else f


def compose(second: int, first: int) -> int:
    """The one symmetry that does `first` and then `second`."""
    if second & TRANSPOSE and first & HALF_TURN in (HORIZONTAL, VERTICAL):
        first ^= HALF_TURN  # a transpose carries each flip into the other
    return first ^ second


def inverse(turn: int) -> int:
    """The symmetry that undoes this one. Only the quarter turns are not their own."""
    return {THREE_QUARTER_TURN: QUARTER_TURN, QUARTER_TURN: THREE_QUARTER_TURN}.get(turn, turn)


def member_of(symmetry: int, turn: int) -> int:
    """Return the lowest-numbered symmetry that acts on a canonical member as `turn` does."""
    flips = turn & HALF_TURN
    antidiagonal = flips ^ HALF_TURN if turn & TRANSPOSE else flips
    return (turn, flips, antidiagonal, flips.bit_count() % 2, 0)[symmetry]


def leader(orientation: int, flips: tuple[int, ...]) -> int:
    """The first orientation among a member's images under a group of flips.

    >>> [leader(orientation, (IDENTITY, HALF_TURN)) for orientation in range(8)]
    [0, 1, 1, 0, 4, 5, 5, 4]
    """
    return min(orientation ^ flip for flip in flips)


def measure_of(turn: int, relation: int) -> int:
    """Return which of f's MEASURES equals the measure `relation` of image(f, turn)."""
    seen_from_f = compose(inverse(turn), compose(relation, turn))
    return MEASURES.index(max(seen_from_f, inverse(seen_from_f)))


def canonical(f: Ints) -> tuple[Ints, int, Symmetry]:
    """Return f's canonical member, the first symmetry that takes f to it, and its Symmetry."""
    images = [image(f, turn) for turn in range(8)]
    # Big-endian bytes sort as the numbers do.
    keys = [member.astype(">u2").tobytes() for member in images]
    turn = keys.index(min(keys))
    if len(f) <= 2:
        symmetry = Symmetry.ORDER_1 if len(f) == 1 else Symmetry.ORDER_2
    elif keys[compose(TRANSPOSE, turn)] == keys[turn]:
        symmetry = Symmetry.DIAGONAL
    elif keys[compose(ANTITRANSPOSE, turn)] == keys[turn]:
        symmetry = Symmetry.ANTIDIAGONAL
    else:
        symmetry = Symmetry.NONE
    return images[turn], turn, symmetry
