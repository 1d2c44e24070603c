"""Reading and writing whole classes."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np
import sqlalchemy as sa
from numpy.typing import NDArray

from catalogue.batching import batched
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.metrics import METRIC_COLUMNS, RECIPE_COLUMNS, SYMMETRY
from catalogue.maths.constructions.methods import IMPORTED, METHODS, RANK
from catalogue.maths.constructions.recipes import Construction, Recipe
from catalogue.store import summary, tallies
from catalogue.store.array_labels import add_labels
from catalogue.store.bulk import insert_columns
from catalogue.store.schema import costas_class, further_construction, stored_permutation

_CHECKSUMMED = ("n", "q", *METRIC_COLUMNS, *RECIPE_COLUMNS)
_CHECKSUM_MODULUS = 32749  # a prime, so a change to any one value changes the checksum
_LABELS_PER_QUERY = 500
_METRICS, _WAY_COLUMNS = itemgetter(*METRIC_COLUMNS), itemgetter("method", "q", *RECIPE_COLUMNS)

# A query for the columns that `class_in` reads.
WITH_PERMUTATION = sa.select(
    costas_class,
    sa.select(stored_permutation.c.frequencies)
    .where(stored_permutation.c.class_label == costas_class.c.label)
    .scalar_subquery()
    .label("frequencies"),
)


class StoredClass(NamedTuple):
    """A class with its METRIC_COLUMNS and its constructions (`ways`), the simplest first.

    `frequencies` is stored only where the views cannot compute the array. If the first construction
    adds dots, it is the array that this construction gives. If the class has no construction, it is
    the canonical member.
    """

    label: str
    n: int
    metrics: tuple[int, ...]
    ways: Sequence[Construction]
    is_lempel: bool
    frequencies: Ints | None

    @property
    def symmetry(self) -> int:
        return self.metrics[SYMMETRY]


def checksum(values: Mapping[str, Any]) -> Any:
    """A weighted sum of a row's numbers, given as integers, NumPy columns or SQL columns."""
    terms = (values[name] * (index**3 + 1) for index, name in enumerate(_CHECKSUMMED))
    return sum(terms) % _CHECKSUM_MODULUS


def _way_in(row: Mapping[Any, Any], n: int) -> Construction:
    method, q, a, b, x, y, turn = _WAY_COLUMNS(row)
    return Construction(Recipe(method, q, n, a, b, x, y), turn)


def _way_columns(way: Construction) -> dict[str, Any]:
    names = ("method", "q", *RECIPE_COLUMNS[:-1])
    return {"turn": way.turn, **{name: getattr(way.recipe, name) for name in names}}


def class_in(row: sa.RowMapping) -> StoredClass:
    """Read a class from a row of WITH_PERMUTATION. It gets only its simplest construction."""
    return StoredClass(
        row["label"],
        row["n"],
        _METRICS(row),
        [] if row["method"] == IMPORTED else [_way_in(row, row["n"])],
        row["is_lempel"],
        frequencies_in(row["frequencies"]) if row["frequencies"] else None,
    )


def frequencies_in(text: str) -> Ints:
    """Parse stored frequencies. Damaged text gives an empty array, which callers report later."""
    try:
        return np.array(text.split(), np.int64)
    except (ValueError, OverflowError):
        return np.zeros(0, np.int64)


def fetch_classes(connection: sa.Connection, labels: Iterable[str]) -> dict[str, StoredClass]:
    """Return the stored classes among these labels, each with all its constructions."""
    found = {}
    for chunk in batched(labels, _LABELS_PER_QUERY):
        query = sa.select(further_construction).where(further_construction.c.class_label.in_(chunk))
        further = defaultdict(list)
        for row in connection.execute(query).mappings():
            further[row["class_label"]].append(row)
        query = WITH_PERMUTATION.where(costas_class.c.label.in_(chunk))
        for stored in map(class_in, connection.execute(query).mappings()):
            ways = [*stored.ways, *(_way_in(row, stored.n) for row in further[stored.label])]
            found[stored.label] = stored._replace(ways=sorted(ways, key=lambda w: w.recipe.rank))
    return found


def taken_labels(connection: sa.Connection, n: int, labels: NDArray[np.bytes_]) -> NDArray[Any]:
    """Return which of these labels of order n are already stored.

    If the order has few stored classes, all are read. Otherwise the given labels are looked up.
    """
    stored = summary.class_count(connection, n)
    query = sa.select(costas_class.c.label)
    if stored <= 3 * len(labels):
        taken = list(connection.scalars(query.where(costas_class.c.n == n))) if stored else []
    else:
        taken = []
        for chunk in batched(labels.astype(str).tolist(), _LABELS_PER_QUERY):
            taken += connection.scalars(query.where(costas_class.c.label.in_(chunk)))
    return np.isin(labels, np.array(taken, labels.dtype)) if taken else np.zeros(len(labels), bool)


def load_classes(
    connection: sa.Connection, q: int, rows: NDArray[Any], labels: NDArray[np.bytes_]
) -> None:
    """Bulk-load new classes of one order, each with one primary or trimmed construction."""
    for rank in np.unique(rows["method"]).tolist():
        chosen = rows["method"] == rank
        own = rows[chosen]
        numbers = {name: own[name].astype(np.int32) for name in ("n", *RECIPE_COLUMNS)}
        numbers |= zip(METRIC_COLUMNS, own["metrics"].T.astype(np.int32, order="C"), strict=True)
        numbers["q"] = np.full(len(own), q, np.int32)
        columns = {
            "label": labels[chosen],
            "method": np.full(len(own), METHODS[rank].name.encode()),
            "is_lempel": (own["a"] == own["b"]) & (rank == RANK["G2"]),
            "checksum": checksum(numbers),
        }
        insert_columns(connection, costas_class, columns | numbers)
    if len(rows):
        _register(connection, int(rows["n"][0]), labels, rows["metrics"])


def _register(connection: sa.Connection, n: int, labels: NDArray[np.bytes_], metrics: Ints) -> None:
    """Add new classes of order n to the table of labels and to the summary of the order."""
    add_labels(connection, labels, metrics[:, SYMMETRY])
    summary.add(connection, n, metrics)


def _class_columns(stored: StoredClass) -> dict[str, Any]:
    row: dict[str, Any] = {"label": stored.label, "n": stored.n, "is_lempel": stored.is_lempel}
    row |= zip(METRIC_COLUMNS, stored.metrics, strict=True)
    row |= {"method": IMPORTED, "q": None, **dict.fromkeys(RECIPE_COLUMNS, 0)}
    row |= _way_columns(stored.ways[0]) if stored.ways else {}
    return row | {"checksum": checksum(row | {"q": row["q"] or 0})}


def save_classes(
    connection: sa.Connection, new: Sequence[StoredClass], changed: Sequence[StoredClass] = ()
) -> None:
    """Insert the new classes, and rewrite the constructions of the changed ones."""
    for chunk in batched((stored.label for stored in changed), _LABELS_PER_QUERY):
        for table in (further_construction, stored_permutation):
            tallies.delete_rows(connection, table, table.c.class_label.in_(chunk))
    updates = [_class_columns(stored) for stored in changed]
    for row in updates:
        row["key"] = row.pop("label")
    further = [
        {"class_label": stored.label, **_way_columns(way)}
        for stored in (*new, *changed)
        for way in stored.ways[1:]
    ]
    permutations = [
        {"class_label": stored.label, "frequencies": "%6d" * stored.n % tuple(stored.frequencies)}
        for stored in (*new, *changed)
        if stored.frequencies is not None
    ]
    for statement, rows in (
        (costas_class.insert(), [_class_columns(stored) for stored in new]),
        (costas_class.update().where(costas_class.c.label == sa.bindparam("key")), updates),
    ):
        if rows:
            connection.execute(statement, rows)
    tallies.insert_rows(connection, further_construction, further)
    tallies.insert_rows(connection, stored_permutation, permutations)
    for n in sorted({stored.n for stored in new}):
        labels, metrics = zip(*((s.label, s.metrics) for s in new if s.n == n), strict=True)
        _register(connection, n, np.array(labels, np.bytes_), np.array(metrics))
