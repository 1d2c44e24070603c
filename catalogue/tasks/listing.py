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
    """The arrays that pass the filter, streamed. `sort` is order, hop, peak or label.

    The first `offset` are left out. The reporter is warned of missing fields, and of the reason if
    nothing passes.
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
    """As `arrays`, but each class with a member that passes comes once."""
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
