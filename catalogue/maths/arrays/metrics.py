"""What is stored about a class, and how the definitions give it."""

import numpy as np

from catalogue.maths.arrays.definitions import Ints, at_origin, max_hop, peak
from catalogue.maths.arrays.symmetry import MEASURES, NAMES, TRANSPOSE, canonical, image

PEAK_COLUMNS = tuple(f"{NAMES[relation]}_peak" for relation in MEASURES)
ORIGIN_COLUMNS = tuple(f"{NAMES[relation]}_at_origin" for relation in MEASURES)
METRIC_COLUMNS = ("symmetry", "hop", "transposed_hop", *PEAK_COLUMNS, *ORIGIN_COLUMNS)
RECIPE_COLUMNS = ("a", "b", "x", "y", "turn")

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


def metrics_by_definition(f: Ints) -> tuple[int, ...]:
    """The METRIC_COLUMNS of f's class."""
    least, _, symmetry = canonical(f)
    images = [image(least, relation) for relation in MEASURES]
    return (
        int(symmetry),
        max_hop(least),
        max_hop(image(least, TRANSPOSE)),
        *(peak(least, other) for other in images),
        *(at_origin(least, other) for other in images),
    )
