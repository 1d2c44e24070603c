"""The command `best`."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import groupby
from typing import Any

import typer

import catalogue
from catalogue.cli.options import READING, Full, OrdersArgument, Style, takes
from catalogue.cli.output import Format, emit
from catalogue.cli.rows import flips_of, print_arrays
from catalogue.cli.screen import legend, paragraph, print_claim
from catalogue.cli.shortening import FULL_HINT
from catalogue.cli.styles import GOOD, GREEN_VERDICTS, Styled
from catalogue.cli.terminal import TERMINAL
from catalogue.tasks.answers.columns import ranking_columns
from catalogue.tasks.answers.figures import HOP, figure_named, shown_with
from catalogue.tasks.answers.verdict import condition_words
from catalogue.units import parse_orders

# These short headers leave room for the construction in 80 columns.
_SHORT_HEADERS = {"far_sidelobe_db": "far (dB)", "peak_sidelobe_db": "peak (dB)"}


@takes(
    *("by", "window", "against", "limit", "offset", "front", "plot", "chip_duration"),
    *("jobs", "where", "shape", "motion", *READING),
    limit="Give the K best arrays of each order. Default: 1.",
)
def best(n: OrdersArgument, full: Full = False, style: Style = Format.TABLE, **asked: Any) -> None:
    """Find the arrays of order N that hop least, or rank them by another figure.

    An array's maximal hop is its largest step between consecutive tones.

    Example: `catalogue best 10`
    """
    found = catalogue.best(orders := parse_orders(n), **asked, reporter=TERMINAL)
    figure, relation = figure_named(asked.get("by", HOP.name)), asked["where"].relation
    keys = [own.key for own in shown_with(figure)]
    if relation:
        keys.append("peak")

    def as_table(_: object) -> None:
        _print_table(found, keys, not isinstance(orders, int), full, asked.get("db"))

    emit(style, ranking_columns(figure, relation, style == Format.JSON), found, as_table)
    if not found:
        raise typer.Exit(1)
    if "plot" in asked:
        TERMINAL.note(f"The picture was written to {asked['plot']}.")


def _shown(value: Any) -> Any:
    if value == "all":  # a value in the column `among`
        return Styled(value, GOOD)
    return Decimal(f"{value:.2f}") if isinstance(value, float) else value


def _print_table(
    found: Sequence["catalogue.Best"], keys: list[str], is_range: bool, full: bool, db: str | None
) -> None:
    """Print the verdict and the table. A later row gets its own verdict if less is proven of it."""
    verdicts = [next(alike).verdict for _, alike in groupby(found, lambda array: array.among)]
    if is_range:
        _print_conditions(verdicts[0].claims[0])
        keys = ["n", *keys]
    else:
        for verdict in verdicts:
            print_claim(verdict.claims[0], f"Order {found[0].n}: ")
        print()
    if is_range or len(verdicts) > 1:
        keys = [*keys, "among"]
    names = _SHORT_HEADERS if len(found) > 1 and not full else {}
    columns = {names.get(key, key): [_shown(getattr(a, key)) for a in found] for key in keys}
    is_short = print_arrays(found, columns, full, flips_of(found, db))
    legend(GREEN_VERDICTS)
    if is_short:
        TERMINAL.note(FULL_HINT)


def _print_conditions(claim: "catalogue.Claim") -> None:
    """Print the filters and conditions that apply to every order of a range."""
    sentences = []
    if claim.rivals.condition:
        sentences.append(f"Each is the best of the arrays {claim.rivals.condition}.")
    if condition_words(claim.figure, claim.given):
        sentences.append(f"The figure is the {claim.figure_words}.")
    for sentence in sentences:
        paragraph(sentence)
    if sentences:
        print()
