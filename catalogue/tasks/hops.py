"""The smallest maximal hop of each construction in each field. This needs no database."""

import os
from dataclasses import dataclass
from typing import Any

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


@dataclass(frozen=True)
class FieldHops:
    """Each method's least maximal hop, a recipe that attains it, and the paper's curve."""

    q: int
    min_hop_w1exp: int | None = None
    min_hop_w1log: int | None = None
    min_hop_g2: int | None = None
    conjectured_w1log: float | None = None
    conjectured_g2: float | None = None
    recipe_w1exp: str | None = None
    recipe_w1log: str | None = None
    recipe_g2: str | None = None


@dataclass(frozen=True)
class Fit:
    """The constants of q - c1 sqrt(q ln q) - c2 ln q, fitted over `fields` fields."""

    method: str
    fields: int
    c1: float
    c2: float
    paper_c1: float
    paper_c2: float


@dataclass(frozen=True, repr=False)
class Survey(Result):
    """A method has a fit if it has five fields or more."""

    fields: list[FieldHops]
    fits: list[Fit]


def hops(
    max_q: int,
    *,
    plot: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    reporter: Reporter = LOGGED,
) -> Survey:
    """The exact least hops of W1exp, W1log and G2 in every field up to `max_q`."""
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
