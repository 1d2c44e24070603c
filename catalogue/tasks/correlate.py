"""The cross-correlation of any two arrays or patterns."""

from dataclasses import dataclass

from catalogue.maths.arrays.correlations import summit
from catalogue.maths.arrays.definitions import at_origin
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.database import Database, Location
from catalogue.tasks.questions.patterns import labelled
from catalogue.tasks.questions.values import ArrayName


@dataclass(frozen=True)
class Correlation:
    """`peak` dots coincide at `peak_count` shifts, of which (u, v) is the nearest to the origin.

    There the second array is g(i + v) = f(i) + u: v slots later and u tones higher. At the origin
    the two share their first slot and their lowest tone. Their lengths are `n` and `other_n`.
    """

    label: str | None
    other_label: str | None
    n: int
    peak: int
    u: int
    v: int
    peak_count: int
    at_origin: int
    other_n: int | None = None


def correlate(
    first: ArrayName,
    second: ArrayName,
    *,
    any_pattern: bool = False,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> Correlation:
    """The peak, where it occurs, and the value at the origin. The lengths may differ.

    With `any_pattern` each may be any sequence of tones.
    """
    (label, f), (other_label, g) = labelled([first, second], any_pattern, Database(db), reporter)
    return Correlation(label, other_label, len(f), *summit(f, g), at_origin(f, g), len(g))
