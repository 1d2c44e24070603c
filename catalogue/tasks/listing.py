"""Finding arrays and classes in the catalogue."""

from collections.abc import Iterator

from catalogue.reporting import LOGGED, Reporter
from catalogue.store.database import Database, Location
from catalogue.store.queries import Selection
from catalogue.tasks.answers.records import Array, ArrayClass
from catalogue.tasks.questions.filters import EVERYTHING, Filter
from catalogue.tasks.rows.found import found_batches
from catalogue.tasks.rows.stored_arrays import array_fields, class_fields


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
