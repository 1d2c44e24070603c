"""The smallest maximal hop of each construction in each field. This needs no database."""

import os
from dataclasses import dataclass
from typing import Any

from catalogue.documenting.docstrings import documented
from catalogue.errors import InputError
from catalogue.files.writing.image_formats import check_picture, save_picture
from catalogue.limits import MAX_Q, check_range
from catalogue.maths.constructions.recipes import Recipe
from catalogue.maths.fields.sizes import field_sizes
from catalogue.maths.measuring.least_hops import (
    PAPER_CONSTANTS,
    conjectured_hop,
    fit_constants,
    least_hops,
)
from catalogue.parameters import named
from catalogue.reporting import LOGGED, Reporter
from catalogue.tasks.answers.results import Result
from catalogue.tasks.running.pool import job_count, local_pool

_Q_WORTH_WORKERS = 2000
_FEWEST_TO_FIT = 5


@documented
@dataclass(frozen=True)
class FieldHops:
    """The least maximal hops in one field, as `hops` finds them.

    A value is None if the method does not apply to the field.

    Attributes
    ----------
    q
        The size of the field.
    min_hop_w1exp, min_hop_w1log, min_hop_g2
        The least maximal hop of each method's arrays, in tones.
    conjectured_w1log, conjectured_g2
        What Drakakis's conjecture predicts, with the constants of his paper.
    recipe_w1exp, recipe_w1log, recipe_g2
        An array of each method that has the least hop.

    Examples
    --------
    >>> import catalogue
    >>> field = catalogue.hops(11).fields[-1]
    >>> field.min_hop_w1exp, field.recipe_w1exp
    (5, 'W1exp:p=11,g=2,c=0')
    """

    q: int
    min_hop_w1exp: int | None = None
    min_hop_w1log: int | None = None
    min_hop_g2: int | None = None
    conjectured_w1log: float | None = None
    conjectured_g2: float | None = None
    recipe_w1exp: str | None = None
    recipe_w1log: str | None = None
    recipe_g2: str | None = None


@documented
@dataclass(frozen=True)
class Fit:
    """The constants of the least hop q - C1 sqrt(q ln q) - C2 ln q, for one method.

    Attributes
    ----------
    method
        "W1log" or "G2".
    fields
        The number of fields in the fit.
    c1, c2
        The constants that fit those fields best, by least squares.
    paper_c1, paper_c2
        The constants in Drakakis's paper.

    Examples
    --------
    >>> import catalogue
    >>> fit = catalogue.hops(31).fits[0]
    >>> fit.method, fit.fields, round(fit.c1, 2)
    ('W1log', 11, 0.84)
    """

    method: str
    fields: int
    c1: float
    c2: float
    paper_c1: float
    paper_c2: float


@documented
@dataclass(frozen=True, repr=False)
class Survey(Result):
    """The least hops of many fields, as `hops` returns them.

    Attributes
    ----------
    fields
        The least hops of each field, the smallest field first.
    fits
        The fitted constants of each method that has five fields or more.

    Examples
    --------
    >>> import catalogue
    >>> [field.q for field in catalogue.hops(9).fields]
    [2, 3, 4, 5, 7, 8, 9]
    """

    fields: list[FieldHops]
    fits: list[Fit]


def hops(
    max_q: int,
    *,
    plot: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    reporter: Reporter = LOGGED,
) -> Survey:
    """Find the least maximal hop of W1exp, W1log and G2 in each field.

    The values are exact, and need no database. They are compared with Drakakis's
    conjecture, q - C1 sqrt(q ln q) - C2 ln q.

    Parameters
    ----------
    max_q
        Survey every field up to this size, which is at most 10,000.
    plot
        A .png, .svg or .pdf file to draw the results to.
    jobs, reporter

    Returns
    -------
    Survey
        The least hops of each field, and the conjecture's constants fitted to them.

    Raises
    ------
    InputError, WorkerError

    Examples
    --------
    >>> import catalogue
    >>> last = catalogue.hops(11).fields[-1]
    >>> last.q, last.min_hop_w1exp, last.min_hop_g2
    (11, 5, 6)
    """
    check_range(named("max_q"), max_q, 2, MAX_Q)
    if plot is not None:
        check_picture(plot)
        if max_q < 5:
            raise InputError(f"a plot needs {named('max_q', 5)} or more")
    sizes, found = field_sizes(2, max_q), {}
    done, total = 0, sum(q * q for q in sizes)
    with local_pool(min(len(sizes), job_count(jobs, max_q >= _Q_WORTH_WORKERS))) as mapper:
        for q, least in mapper(least_hops, sizes):
            found[q], done = least, done + q * q
            reporter.progress(f"Surveyed GF({q})", done, total)
    rows = [_row(q, found[q]) for q in sizes]
    points: dict[str, list[tuple[int, int]]] = {method: [] for method in PAPER_CONSTANTS}
    for q in sizes:
        for method, (hop, _) in found[q].items():
            if method in points:
                points[method].append((q, hop))
    fitted = {
        method: fit_constants(*zip(*own, strict=True))
        for method, own in points.items()
        if len(own) >= _FEWEST_TO_FIT
    }
    if plot is not None:
        from catalogue.files.writing import charts

        save_picture(charts.survey(points, fitted), plot)
    return Survey(rows, [Fit(m, len(points[m]), *fitted[m], *PAPER_CONSTANTS[m]) for m in fitted])


def _row(q: int, least: dict[str, tuple[int, Recipe]]) -> FieldHops:
    row: dict[str, Any] = {}
    for method, (hop, recipe) in least.items():
        name = method.lower()
        row |= {f"min_hop_{name}": hop, f"recipe_{name}": str(recipe)}
        if constants := PAPER_CONSTANTS.get(method):
            row[f"conjectured_{name}"] = round(float(conjectured_hop(q, constants)), 1)
    return FieldHops(q, **row)
