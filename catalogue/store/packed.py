"""Reading four small numbers of a class as one column, since a driver's cost is per value."""

from functools import reduce
from operator import add
from typing import Any

import sqlalchemy as sa

from catalogue.batching import batched
from catalogue.maths.arrays.metrics import METRIC_COLUMNS
from catalogue.store.classes import WITH_PERMUTATION
from catalogue.store.schema import costas_class

BITS = 14  # enough for any of these numbers, as none exceeds the largest order

_PACKS = list(batched((*METRIC_COLUMNS, "a", "b", "turn"), 4))
# For each number: the column that holds it, and the bit at which it starts.
PLACES = {
    name: (f"packed_{index}", BITS * place)
    for index, pack in enumerate(_PACKS)
    for place, name in enumerate(pack)
}


def packed_classes(with_permutation: bool) -> sa.Select[Any]:
    """Return a query for the packed columns, with each class's label, n, method, q and is_lempel.

    If `with_permutation` is true, it also selects all that is needed to rebuild the permutation.
    """
    c, columns = costas_class.c, []
    for index, (lowest, *others) in enumerate(_PACKS):
        higher = (
            sa.cast(c[name], sa.BigInteger) * sa.literal_column(str(1 << PLACES[name][1]))
            for name in others
        )
        columns.append(reduce(add, higher, c[lowest]).label(f"packed_{index}"))
    plain = (
        WITH_PERMUTATION
        if with_permutation
        else sa.select(c.label, c.n, c.method, c.q, c.is_lempel)
    )
    return plain.add_columns(*columns)
