"""The cross-correlation of any two arrays of one order."""

from dataclasses import dataclass

from catalogue.errors import InputError
from catalogue.maths.arrays.correlations import summit
from catalogue.maths.arrays.definitions import Ints, at_origin, costas_fault
from catalogue.maths.arrays.labels import place
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.database import Database, Location
from catalogue.tasks.results.array_names import ArrayName, resolve


@dataclass(frozen=True)
class Correlation:
    """`peak` dots coincide at `peak_count` shifts, of which (u, v) is the nearest to the origin.

    There the second array is g(i + v) = f(i) + u: v slots later and u tones higher.
    """

    label: str | None
    other_label: str | None
    n: int
    peak: int
    u: int
    v: int
    peak_count: int
    at_origin: int


def of_one_order(
    arrays: list[ArrayName], database: Database, reporter: Reporter
) -> list[tuple[str | None, Ints]]:
    """Each array's label and permutation. One that is not Costas has no label."""
    found = [resolve(array, database, reporter) for array in arrays]
    if len(found[0]) != len(found[-1]):
        raise InputError(
            f"the orders differ, {len(found[0])} and {len(found[-1])}: they must agree"
        )
    labelled: list[tuple[str | None, Ints]] = []
    for which, f in zip(("first", "second"), found, strict=False):
        if fault := costas_fault(f):
            reporter.warn(f"The {which} permutation is not a Costas array: {fault}.")
        labelled.append((None if fault else place(f).label, f))
    return labelled


def correlate(
    first: ArrayName, second: ArrayName, *, db: Location = None, reporter: Reporter = LOGGED
) -> Correlation:
    """The peak, where it occurs, and the value at the origin."""
    (label, f), (other_label, g) = of_one_order([first, second], Database(db), reporter)
    return Correlation(label, other_label, len(f), *summit(f, g), at_origin(f, g))
