"""A built field as plain data, which the process that stores it can hold without Numba."""

from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from catalogue.maths.arrays.metrics import RECIPE_COLUMNS
from catalogue.maths.constructions.methods import METHODS
from catalogue.maths.constructions.recipes import Construction, Recipe
from catalogue.maths.fields.tables import Field


@dataclass(frozen=True)
class BuiltField:
    """A `metrics.ROW` for each way to each class, by label and then simplest first.

    `seconds` is the processor time of each phase.
    """

    field: Field
    rows: NDArray[Any]
    seconds: dict[str, float]


def construction_in(q: int, row: Any) -> Construction:
    """The construction that one row describes."""
    a, b, x, y, turn = (int(row[name]) for name in RECIPE_COLUMNS)
    return Construction(Recipe(METHODS[row["method"]].name, q, int(row["n"]), a, b, x, y), turn)


def build(q: int) -> BuiltField:
    """The unit of work for any worker. Numba is imported only where it runs."""
    from catalogue.maths.measuring.build_field import build_field

    return build_field(q)
