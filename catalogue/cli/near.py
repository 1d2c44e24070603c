"""The command `near`."""

from typing import Annotated, Any

import typer

import catalogue
from catalogue.cli.options import Style, takes
from catalogue.cli.output import Format, emit, emit_object
from catalogue.cli.screen import facts, paragraph
from catalogue.cli.terminal import TERMINAL
from catalogue.tasks.answers.columns import columns_of


@takes("max_hop", "time_limit", "seed")
def near(
    n: Annotated[int, typer.Argument(metavar="N", help="Give the number of tones.")],
    style: Style = Format.TABLE,
    **asked: Any,
) -> None:
    """Find a permutation that is nearly Costas, for an order that has no array.

    In a Costas array no two pairs of dots have the same spacing. The search lowers the most pairs
    that share one spacing (the peak), then the number of repeats, and then the hop.

    Example: `catalogue near 32`
    """
    found = catalogue.near(n, **asked, reporter=TERMINAL)
    if style == Format.JSON:
        emit_object(vars(found))
    elif style == Format.CSV:
        emit(style, columns_of(found, "verdict"), [found])
        TERMINAL.note(f"Order {n}: {found.verdict.claims[0]}")
    else:
        emit(style, [], [found], lambda _: _print_near(found))


def _print_near(found: "catalogue.Near") -> None:
    origin = "exchanging tones, from no array"
    if found.made_from:
        origin = f"{found.kept_dots} dots of {found.made_from}"
    facts(
        [
            ("Label", found.label),
            ("Permutation", found.permutation),
            ("Peak", found.peak),
            ("Repeats", found.repeats),
            ("Maximal hop", found.max_hop),
            ("Made from", None if found.label else origin),
            ("Construction" if found.label else "", found.made_from_recipe),
        ]
    )
    print()
    paragraph(f"Order {found.n}: {found.verdict.claims[0]}")
    if not found.is_costas:
        TERMINAL.note("`waveform` and `sidelobes` take its permutation with --any-pattern.")
