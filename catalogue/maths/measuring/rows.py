"""A built field as plain data, which the process that stores it can hold without Numba."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from catalogue.maths.arrays.metrics import METRIC_COLUMNS, RECIPE_COLUMNS
from catalogue.maths.constructions.methods import METHODS
from catalogue.maths.constructions.recipes import Construction, Recipe
from catalogue.maths.fields.tables import Field

# One way to build one class. `method` indexes METHODS, and `metrics` follows METRIC_COLUMNS.
ROW = np.dtype(
    [
        ("n", np.int16),
        ("digest", np.int64),
        ("method", np.int16),
        *((name, np.int16) for name in RECIPE_COLUMNS),
        ("metrics", np.int16, (len(METRIC_COLUMNS),)),
    ]
)
Rows = NDArray[Any]


@dataclass(frozen=True)
class BuiltField:
    """A field and its rows: one ROW for each construction, by label and then simplest first."""

    field: Field
    rows: Rows


def construction_in(q: int, row: Any) -> Construction:
    """Return the construction that one row describes."""
    a, b, x, y, turn = (int(row[name]) for name in RECIPE_COLUMNS)
    return Construction(Recipe(METHODS[row["method"]].name, q, int(row["n"]), a, b, x, y), turn)
