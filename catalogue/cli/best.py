"""best."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import groupby
from typing import Annotated, Any

import typer

import catalogue
from catalogue.cli.details import FULL_HINT, print_arrays
from catalogue.cli.options import (
    Against,
    ChipDuration,
    Db,
    Full,
    Jobs,
    Offset,
    Orders,
    Style,
    filtered,
    shaped,
)
from catalogue.cli.output import Format, emit, paragraph
from catalogue.cli.terminal import TERMINAL
from catalogue.tasks.answers.columns import ranking_columns
from catalogue.tasks.answers.figures import HOP, figure_named
from catalogue.units import parse_orders, parse_window


@filtered("order", "min_order", "max_order")
@shaped
def best(
    n: Orders,
    where: "catalogue.Filter",
    shape: "catalogue.Shape",
    by: Annotated[
        str, typer.Option(metavar="FIGURE", help="hop, sidelobe, hits, wrap-hop or interference.")
    ] = "hop",
    window: Annotated[
        str | None, typer.Option(metavar="VxU", help="For hits: slots by tones. Default: 2x2.")
    ] = None,
    against: Against = None,
    limit: Annotated[int, typer.Option(metavar="K", help="How many arrays of each order.")] = 1,
    offset: Offset = 0,
    front: Annotated[
        bool, typer.Option("--front", help="Each array that none beats in both hop and figure.")
    ] = False,
    plot: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Draw that trade-off to a .png, .svg or .pdf."),
    ] = None,
    chip_duration: Annotated[str | None, ChipDuration] = None,
    jobs: Jobs = None,
    full: Full = False,
    db: Db = None,
    style: Style = Format.TABLE,
) -> None:
    """The arrays of order N with the smallest maximal hop, or another figure."""
    orders, figure = parse_orders(n), figure_named(by)
    found = catalogue.best(
        orders,
        where,
        limit=limit,
        offset=offset,
        by=by,
        window=None if window is None else parse_window(window),
        against=against or (),
        shape=shape,
        chip_duration=chip_duration,
        front=front,
        plot=plot,
        jobs=jobs,
        db=db,
        reporter=TERMINAL,
    )
    keys = [] if figure == HOP else [figure.key]
    if where.relation:
        keys.append("peak")

    def as_table(_: object) -> None:
        _print_table(found, keys, not isinstance(orders, int), full)

    emit(style, ranking_columns(figure, where.relation, style == Format.JSON), found, as_table)
    if not found:
        raise typer.Exit(1)
    if plot is not None:
        TERMINAL.note(f"Wrote {plot}.")


def _shown(value: Any) -> Any:
    return Decimal(f"{value:.2f}") if isinstance(value, float) else value


def _print_table(
    found: Sequence["catalogue.Best"], keys: list[str], is_range: bool, full: bool
) -> None:
    """First comes the verdict of the first row, and of each row from which on less is proven."""
    verdicts = [next(alike).verdict for _, alike in groupby(found, lambda array: array.among)]
    sentences = [f"Order {found[0].n}: {verdict}" for verdict in verdicts]
    if is_range:
        claim = verdicts[0].claims[0]
        condition = claim.rivals.condition
        sentences = [f"Each is the best of the arrays {condition}."] if condition else []
        if claim.given.keys() & {"shape", "against"}:
            sentences.append(f"The figure is the {claim.figure_words}.")
        keys = ["n", *keys]
    if is_range or len(verdicts) > 1:
        keys = [*keys, "among"]
    for sentence in sentences:
        paragraph(sentence)
    if sentences:
        print()
    columns = {key: [_shown(getattr(array, key)) for array in found] for key in keys}
    if print_arrays(found, columns, full):
        TERMINAL.note(FULL_HINT)
