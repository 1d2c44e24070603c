"""Building a field: a pure function from q to rows. `build_field` lists the steps."""

import numpy as np

from catalogue.errors import LabelCollisionError
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.labels import class_labels, digests
from catalogue.maths.arrays.symmetry import image
from catalogue.maths.constructions.methods import METHOD, RANK
from catalogue.maths.constructions.recipes import Recipe, distinct_ways
from catalogue.maths.constructions.representatives import (
    golomb_representatives,
    welch_representatives,
)
from catalogue.maths.constructions.rickard import additions
from catalogue.maths.constructions.rules import construct
from catalogue.maths.constructions.trimming import trimmings
from catalogue.maths.fields.tables import Field, finite_field
from catalogue.maths.measuring.class_kernels import classify
from catalogue.maths.measuring.class_metrics import MEASURED, canonical_metrics, measure_arrays
from catalogue.maths.measuring.parameters import PARAMETERS, Parameters
from catalogue.maths.measuring.phases import phase
from catalogue.maths.measuring.rows import ROW, BuiltField, Rows, construction_in

_DOTS_PER_BATCH = 2**18  # keeps a batch of permutations in the processor's cache


def build_field(q: int) -> BuiltField:
    """Build every class that GF(q) gives, with its metrics and its constructions in GF(q)."""
    # 1. Field tables.
    field = _tables(q)

    # 2. Constructions: a row of parameters for one member of each class.
    families, added = _families(field), _with_added_dots(field)

    for arrays, rows in families:
        # 3. Classes: each array's canonical member, and the digest that labels it.
        measured = _classify(arrays, rows)

        # 4. Metrics.
        rows["metrics"] = _metrics(arrays, measured)
    _classify_and_measure_each(field, added)

    # 5. Rows: sorted by label, with each construction of a class only once.
    return BuiltField(field, _sorted_and_merged(field, [*(rows for _, rows in families), added]))


@phase("fields and trimming")
def _tables(q: int) -> Field:
    return finite_field(q)


@phase("fields and trimming")
def _families(field: Field) -> list[tuple[Parameters, Rows]]:
    """Return the Welch and the Golomb arrays of the field.

    Each family shares a periodic pattern.
    """
    trimmed, families = list(trimmings(field)), []
    for name in ("welch", "golomb"):
        if len(rows := _primary_and_trimmed(field, name, trimmed)):
            columns = (rows[key].astype(int) for key in PARAMETERS)
            families.append((Parameters(field, name == "welch", *columns), rows))
    return families


@phase("Rickard searches")
def _with_added_dots(field: Field) -> Rows:
    return _rows_of(list(additions(field)))


def _primary_and_trimmed(field: Field, family: str, trimmed: list[Recipe]) -> Rows:
    """Return the rows of the W1exp or the G2 arrays, and of the arrays trimmed from them."""
    own = _rows_of([found for found in trimmed if METHOD[found.method].family == family])
    if family == "welch" and field.m == 1:
        name, (a, b) = "W1exp", welch_representatives(field)
    elif family == "golomb" and field.q > 2:
        name, (a, b) = "G2", golomb_representatives(field)
    else:
        return own
    primary = np.zeros(len(a), ROW)
    primary["n"] = field.q - (METHOD[name].deficit or 0)
    primary["method"], primary["a"], primary["b"] = RANK[name], a, b
    return np.concatenate((primary, own))


def _rows_of(recipes: list[Recipe]) -> Rows:
    rows = np.zeros(len(recipes), ROW)
    rows["method"] = [RANK[found.method] for found in recipes]
    for key in PARAMETERS:
        rows[key] = [getattr(found, key) for found in recipes]
    return rows


@phase("permutations, hops and flips")
def _classify(arrays: Parameters, rows: Rows) -> Rows:
    """Fill in each row's `turn` and `digest`, and return a row of MEASURED for each."""
    measured = np.empty(len(rows), MEASURED)
    for n in np.unique(arrays.n).tolist():
        # Trimming removes dots, so the proven bounds on the base array's flip peaks still hold.
        horizontal_bound = min(2, n // 2)
        vertical_bound = n // 2 if arrays.is_welch else horizontal_bound
        of_order = np.flatnonzero(arrays.n == n)
        for batch in np.array_split(of_order, -(-len(of_order) * n // _DOTS_PER_BATCH)):
            members, found = arrays.permutations(batch), np.empty(len(batch), MEASURED)
            classify(members, horizontal_bound, vertical_bound, found)
            measured.put(batch, found)
            rows["digest"][batch] = _digests(members)
    rows["turn"] = measured["turn"]
    return measured


@phase("labels")
def _digests(members: Ints) -> Ints:
    return digests(members)


@phase("periodic peaks")
def _metrics(arrays: Parameters, measured: Rows) -> Ints:
    """Complete the metrics. `_classify` has measured all except the three diagonal peaks."""
    return canonical_metrics(arrays.n, measured, arrays.diagonal_peaks())


@phase("Rickard searches")
def _classify_and_measure_each(field: Field, rows: Rows) -> None:
    """Do steps 3 and 4 one by one for the arrays with added dots, which share no pattern."""
    for row in rows.reshape(-1, 1):
        f = construct(field, construction_in(field.q, row[0]).recipe)
        row["digest"], row["turn"], row["metrics"] = measure_arrays(f[None])


@phase("labels")
def _sorted_and_merged(field: Field, parts: list[Rows]) -> Rows:
    return _without_repeats(field, _by_label(np.concatenate(parts)))


def _by_label(rows: Rows) -> Rows:
    by_digest = np.argsort(rows["digest"])
    return rows[by_digest[np.argsort(rows["n"][by_digest], kind="stable")]]


def _without_repeats(field: Field, rows: Rows) -> Rows:
    """Keep only the `distinct_ways` of each class that has several rows."""
    repeats = (np.diff(rows["digest"]) == 0) & (np.diff(rows["n"]) == 0)
    edges = np.flatnonzero(np.diff(repeats, prepend=False, append=False))
    keep = np.ones(len(rows), bool)
    for first, last in edges.reshape(-1, 2).tolist():
        group = rows[first : last + 1]
        ways = [construction_in(field.q, row) for row in group]
        members = [image(construct(field, way.recipe), way.turn) for way in ways]
        if any(not np.array_equal(member, members[0]) for member in members):
            raise LabelCollisionError(class_labels(len(members[0]), group["digest"])[0].decode())
        kept = [ways.index(way) for way in distinct_ways(ways)]
        group[: len(kept)] = group[kept]
        keep[first + len(kept) : last + 1] = False
    return rows if keep.all() else rows[keep]
