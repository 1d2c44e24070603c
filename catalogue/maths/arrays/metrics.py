"""The metrics that are stored for a class, and their plain reference implementation."""

from catalogue.maths.arrays.correlations import peak_by_strips
from catalogue.maths.arrays.definitions import Ints, at_origin, max_hop
from catalogue.maths.arrays.symmetry import MEASURES, NAMES, TRANSPOSE, canonical, image

PEAK_COLUMNS = tuple(f"{NAMES[relation]}_peak" for relation in MEASURES)
ORIGIN_COLUMNS = tuple(f"{NAMES[relation]}_at_origin" for relation in MEASURES)
METRIC_COLUMNS = ("symmetry", "hop", "transposed_hop", *PEAK_COLUMNS, *ORIGIN_COLUMNS)
# The positions of the metrics in a row.
SYMMETRY, HOP, TRANSPOSED_HOP = range(3)
PEAKS = slice(3, 3 + len(MEASURES))
ORIGINS = slice(PEAKS.stop, None)

RECIPE_COLUMNS = ("a", "b", "x", "y", "turn")


def metrics_by_definition(f: Ints) -> tuple[int, ...]:
    """The METRIC_COLUMNS of f's class."""
    least, _, symmetry = canonical(f)
    images = [image(least, relation) for relation in MEASURES]
    return (
        int(symmetry),
        max_hop(least),
        max_hop(image(least, TRANSPOSE)),
        *(peak_by_strips(least, other) for other in images),
        *(at_origin(least, other) for other in images),
    )
