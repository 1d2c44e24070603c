"""Finding arrays and classes in the catalogue."""

from collections.abc import Iterator, Sequence

from catalogue.maths.arrays.labels import parse_label
from catalogue.maths.arrays.metrics import PEAKS
from catalogue.maths.arrays.symmetry import FLIP_MEASURES, NAMES, measure_of
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.classes import fetch_classes
from catalogue.store.database import Database, Location
from catalogue.store.queries import Selection
from catalogue.tasks.answers.records import Array, ArrayClass
from catalogue.tasks.questions.filters import EVERYTHING, Filter
from catalogue.tasks.rows.found import found_batches
from catalogue.tasks.rows.stored_arrays import array_fields, class_fields

# For each orientation of a member: which of its class's stored peaks are those against its flips.
_FLIP_MEASURES_OF = [
    [measure_of(orientation, flip) for flip in FLIP_MEASURES] for orientation in range(len(NAMES))
]


def arrays(
    where: Filter = EVERYTHING,
    *,
    sort: str = "order",
    limit: int | None = None,
    offset: int = 0,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> Iterator[Array]:
    """Go through the arrays that pass a filter.

    The arrays are read as they are needed, so any number fits in memory. The reporter
    is warned if fields are missing, and is told why if no array passes.

    Parameters
    ----------
    where, sort, limit, offset, db, reporter

    Yields
    ------
    Array
        Each array, with its hop, construction and permutation.

    Raises
    ------
    InputError, DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> where = catalogue.Filter(order=10, max_hop=5)
    >>> [array.recipe for array in catalogue.arrays(where, limit=2, db="small.db")]
    ['W1exp:p=11,g=6,c=8', 'W1exp:p=11,g=2,c=3']
    """
    selection = Selection(where, sort, limit, offset, classes=False)
    return (
        Array(**array_fields(match, f, where), permutation=f.tolist())
        for batch in found_batches(selection, Database(db), reporter)
        for match, f in zip(*batch, strict=True)
    )


def classes(
    where: Filter = EVERYTHING,
    *,
    sort: str = "order",
    limit: int | None = None,
    offset: int = 0,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> Iterator[ArrayClass]:
    """Go through the equivalence classes that have a member which passes a filter.

    A class is an array together with its flips and turns.

    Parameters
    ----------
    where, sort, limit, offset, db, reporter

    Yields
    ------
    ArrayClass
        Each class once, with the permutation of its canonical member.

    Raises
    ------
    InputError, DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> [(one.size, one.min_hop) for one in catalogue.classes(4, db="small.db")]
    [(8, 2), (4, 2)]
    """
    selection = Selection(where, sort, limit, offset, classes=True)
    for batch in found_batches(selection, Database(db), reporter):
        for match, f in zip(*batch, strict=True):
            yield ArrayClass(**class_fields(match, f, where), permutation=f.tolist())


def flip_peaks(labels: Sequence[str], db: Location) -> list[list[int | None]]:
    """Return each array's stored peaks against its horizontal flip, vertical flip and half turn.

    The peaks are None if the array has been removed since it was listed.
    """
    members = list(map(parse_label, labels))
    with Database(db).reading() as connection:
        stored = fetch_classes(connection, {class_label for class_label, _ in members})
    peaks = {class_label: one.metrics[PEAKS] for class_label, one in stored.items()}
    return [
        [peaks[label][measure] if label in peaks else None for measure in _FLIP_MEASURES_OF[turn]]
        for label, turn in members
    ]
