"""The cross-correlation of any two arrays or patterns."""

from dataclasses import dataclass

from catalogue.documenting.docstrings import documented
from catalogue.maths.arrays.correlations import summit
from catalogue.maths.arrays.definitions import at_origin
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.database import Database, Location
from catalogue.tasks.questions.patterns import labelled
from catalogue.tasks.questions.values import ArrayName


@documented
@dataclass(frozen=True)
class Correlation:
    """The cross-correlation of two arrays f and g, as `correlate` returns it.

    At the shift (u, v) it counts the slots i with g(i + v) = f(i) + u.

    Attributes
    ----------
    label, other_label
        The labels of f and g. Only a Costas array has one.
    n, other_n
        The lengths of f and g, in chips.
    peak
        The most dots that coincide at any shift.
    u, v
        The shift nearest to the origin that has the peak. There g lies u tones higher
        and v slots later than f.
    peak_count
        The number of shifts that have the peak.
    at_origin
        The dots that coincide if both share their first slot and their lowest tone.

    Examples
    --------
    >>> import catalogue
    >>> found = catalogue.correlate([1, 2, 4, 3], [3, 4, 2, 1])
    >>> found.peak, found.at_origin
    (2, 0)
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
    """Cross-correlate two arrays, to see how much they interfere.

    The correlation counts the dots that coincide when the second array is shifted by
    whole slots and tones. Nothing wraps round.

    Parameters
    ----------
    first
        A label, a recipe, the tones counted from 0 or 1, or a result that has a
        permutation.
    second
        Another array, which may have another order.
    any_pattern, db, reporter

    Returns
    -------
    Correlation
        The peak, where it occurs, and the count without a shift.

    Raises
    ------
    InputError, DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> catalogue.correlate("W1exp:p=11,g=2", "W1exp:p=11,g=7").peak
    3
    """
    (label, f), (other_label, g) = labelled([first, second], any_pattern, Database(db), reporter)
    return Correlation(label, other_label, len(f), *summit(f, g), at_origin(f, g), len(g))
