"""The commands `lempel` and `hops`, which need no database."""

from collections.abc import Iterable
from typing import Annotated

import typer

import catalogue
from catalogue.cli.options import Style, option
from catalogue.cli.output import Format, emit
from catalogue.cli.screen import facts, paragraph
from catalogue.cli.tables import table
from catalogue.cli.terminal import TERMINAL
from catalogue.tasks.answers.columns import columns_of

# These commands accept --db and ignore it, so that a script can pass it to every command.
_UnusedDb = Annotated[str | None, typer.Option("--db", hidden=True)]

_REASONS = {
    "trinomial": "read off the trinomial",
    "solved": "solved x^i + x^j = 1",
    "symmetry": "f(j) = i, from f({})",
    "frobenius": "f(p i) = p j, from f({})",
    "negation": "f(-i) = j - i + h, from f({})",
}


def lempel(
    q: Annotated[
        int,
        typer.Argument(metavar="Q", help="Give the size of the field, a prime or a power of one."),
    ],
    poly: Annotated[
        str | None,
        typer.Option(
            metavar="TEXT",
            help="Use this primitive polynomial, such as x^5+x^3+1. Default: Conway's.",
        ),
    ] = None,
    db: _UnusedDb = None,
    style: Style = Format.TABLE,
) -> None:
    """Build a field's Lempel array by propagation, and show each step.

    Example: `catalogue lempel 8`
    """
    found = catalogue.lempel(q, poly)
    if style == Format.CSV:
        emit(style, columns_of(found.steps[0]), found.steps)
        return

    def as_table(_: object) -> None:
        rows = ((s.orbit, s.i, s.j, _REASONS[s.rule].format(s.source)) for s in found.steps)
        table(["orbit", "i", "f(i)", "how"], rows)
        print()
        facts(
            [
                ("Field", f"GF({q}) on {found.polynomial}"),
                ("Orbits", found.orbits),
                ("Equations solved", f"{found.equations_solved}, for {len(found.steps)} values"),
            ]
        )
        print()
        paragraph(" ".join(map(str, found.permutation)))

    emit(style, columns_of(found), [found], as_table)


def hops(
    max_q: Annotated[int, option("max_q")],
    plot: Annotated[
        str | None, option("plot", "Draw the results to a .png, .svg or .pdf file.")
    ] = None,
    jobs: Annotated[int | None, option("jobs")] = None,
    db: _UnusedDb = None,
    style: Style = Format.TABLE,
) -> None:
    """Find the smallest maximal hop of W1exp, W1log and G2 in each field.

    Example: `catalogue hops --max-q 5`
    """
    survey = catalogue.hops(max_q, plot=plot, jobs=jobs, reporter=TERMINAL)
    fits = [
        f"For {fit.method}, {fit.fields} fields give C1 = {fit.c1:.3f}, C2 = {fit.c2:.3f}; "
        f"the paper has {fit.paper_c1:g} and {fit.paper_c2:g}."
        for fit in survey.fits
    ]
    if fits:
        fits.insert(0, "The conjecture is that the smallest hop is q - C1 sqrt(q ln q) - C2 ln q.")

    def as_table(fields: Iterable["catalogue.FieldHops"]) -> None:
        rows = [
            (field.q, hop, curve, recipe)
            for field in fields
            for hop, curve, recipe in (
                (field.min_hop_w1exp, None, field.recipe_w1exp),
                (field.min_hop_w1log, field.conjectured_w1log, field.recipe_w1log),
                (field.min_hop_g2, field.conjectured_g2, field.recipe_g2),
            )
            if recipe
        ]
        table(["q", "min_hop", "conjectured", "recipe"], rows)
        if fits:
            print()
        for line in fits:
            paragraph(line)

    emit(style, columns_of(catalogue.FieldHops), survey.fields, as_table)
    if style != Format.TABLE:
        for line in fits:
            TERMINAL.note(line)
    if plot:
        TERMINAL.note(f"The picture was written to {plot}.")
