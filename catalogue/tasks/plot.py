"""Pictures of arrays."""

import os
from functools import partial

from catalogue.errors import InputError
from catalogue.files.writing.image_formats import check_picture, save_picture
from catalogue.maths.signals.ambiguity import centre, whole_plane
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.database import Database, Location
from catalogue.tasks.correlate import of_one_order
from catalogue.tasks.results.array_names import ArrayName
from catalogue.tasks.sidelobes import figures_of, pulse_of
from catalogue.tasks.waveform import signal_of
from catalogue.units import Quantity

KINDS = ("dots", "correlation", "ambiguity", "cuts")

_LARGEST_TIME_BANDWIDTH = 2_000_000


def plot(
    array: ArrayName,
    output: str | os.PathLike[str],
    *,
    other: ArrayName | None = None,
    kind: str | None = None,
    chip_duration: Quantity | None = None,
    spacing: Quantity | None = None,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> None:
    """Draw an array's dots, correlation, ambiguity function or its cuts, to PNG, SVG or PDF.

    With `other` the surfaces are the cross ones, and the default kind is correlation.
    """
    kind = kind or ("dots" if other is None else "correlation")
    if kind not in KINDS:
        raise InputError(f"unknown kind of plot {kind!r}: choose from {', '.join(KINDS)}")
    if kind not in ("ambiguity", "cuts") and (chip_duration, spacing) != (None, None):
        raise InputError("--chip-duration and --spacing belong to --kind ambiguity and cuts")
    if kind == "cuts" and other is not None:
        raise InputError("--kind cuts draws one array: for two, use ambiguity")
    if spacing is not None and chip_duration is None:
        raise InputError("--spacing needs --chip-duration")
    check_picture(output)
    from catalogue.files.writing import charts

    found = of_one_order([array] if other is None else [array, other], Database(db), reporter)
    named = [(label or "a permutation", f) for label, f in found]
    names, f, g = " and ".join(name for name, _ in named), named[0][1], named[-1][1]
    if kind == "dots":
        figure = charts.dots(named)
    elif kind == "correlation":
        title = f"{'Auto' if other is None else 'Cross-'}correlation of {names}"
        figure = charts.correlation(f, g, title)
    elif kind == "cuts":
        pulse, seconds = pulse_of(f, chip_duration, spacing, reporter)
        figures = figures_of(pulse, 0, seconds, reporter)
        figure = charts.cuts(
            pulse, figures, f"Cuts through the ambiguity function of {names}", seconds
        )
    else:
        chip = 1 if chip_duration is None else chip_duration
        first, second = (signal_of(array, chip, spacing) for array in (f, g))
        if (product := first.bandwidth * first.duration) > _LARGEST_TIME_BANDWIDTH:
            raise InputError(
                f"a time-bandwidth product of {float(product):,.0f} is past the ambiguity plot's "
                f"limit of {_LARGEST_TIME_BANDWIDTH:,} (order 1,414): use --kind correlation"
            )
        title = f"{'Ambiguity' if other is None else 'Cross-ambiguity'} function of {names}"
        surfaces = (
            whole_plane(first, second, partial(reporter.progress, "Computing the whole plane")),
            centre(first, second, partial(reporter.progress, "Computing the centre")),
        )
        figure = charts.ambiguity(*surfaces, len(f), title, chip_duration is not None)
    save_picture(figure, output)
