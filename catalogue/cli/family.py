"""The command `family`."""

from decimal import Decimal
from typing import Any

import typer

import catalogue
from catalogue.cli.matrices import matrix_in_colour, pairs_in_colour, print_matrix
from catalogue.cli.options import READING, Full, OrdersArgument, Style, takes
from catalogue.cli.output import Format, emit, emit_object
from catalogue.cli.rows import print_arrays
from catalogue.cli.screen import legend, paragraph, print_claim
from catalogue.cli.shortening import FULL_HINT
from catalogue.cli.styles import GREEN_VERDICTS, good_if
from catalogue.cli.tables import table
from catalogue.cli.terminal import TERMINAL
from catalogue.reporting import Reporter
from catalogue.tasks.answers.columns import columns_of, family_columns, family_object, family_rows
from catalogue.tasks.answers.figures import peak_level
from catalogue.tasks.answers.verdict import against_words
from catalogue.units import parse_orders
from catalogue.wording import counted


class _NotesLater(Reporter):
    """Holds the notes back until the table is printed, so that they stay on the screen."""

    warn, progress, spell_parameter = TERMINAL.warn, TERMINAL.progress, TERMINAL.spell_parameter

    def __init__(self) -> None:
        self.notes: list[str] = []

    def note(self, message: str) -> None:
        self.notes.append(message)


@takes(
    *("users", "max_peak", "max_hop", "against", "synchronous", "no_imported"),
    *("time_limit", "seed", "jobs", *READING),
    max_peak="Find as many users as fit within the peak P. This replaces --users.",
)
def family(
    n: OrdersArgument, full: Full = False, style: Style = Format.TABLE, **asked: Any
) -> None:
    """Choose K arrays of order N that interfere least with each other.

    The search first lowers the worst cross-correlation peak between any two arrays, or `--against`
    any given patterns. Then it lowers the largest hop. A range of orders gives a family for each
    order, the best first, and each order gets the whole time limit.

    Example: `catalogue family 27 --users 4`
    """
    orders, jobs = parse_orders(n), asked.pop("jobs", None)
    later = _NotesLater()
    try:
        if isinstance(orders, int):
            found = [catalogue.family(orders, **asked, reporter=later)]
        else:
            found = catalogue.families(orders, **asked, jobs=jobs, reporter=TERMINAL)
        _print(found, isinstance(orders, int), "max_peak" in asked, style, full)
    finally:
        for note in later.notes:
            TERMINAL.note(note)
    if not found:
        raise typer.Exit(1)


def _print(
    found: list["catalogue.Family"], is_one: bool, with_users: bool, style: Format, full: bool
) -> None:
    TERMINAL.end_progress()
    if style == Format.JSON and is_one:
        emit_object(family_object(found[0]))
    elif style == Format.JSON:
        emit(style, columns_of(catalogue.Family), map(family_object, found))
    elif style == Format.CSV:
        _print_csv(found, with_users)
    elif is_one:
        _print_family(found[0], full)
    elif found:
        _print_ranking(found, full)


def _print_csv(found: list["catalogue.Family"], with_users: bool) -> None:
    """Print the CSV. It has no column for the verdict, which goes to standard error."""
    rows = [row for one in found for row in family_rows(one)]
    emit(Format.CSV, family_columns(with_users, any(one.against for one in found)), rows)
    for one in found:
        for claim in one.verdict.claims:
            TERMINAL.note(f"Order {one.n}: {claim}")


def _print_ranking(found: list["catalogue.Family"], full: bool) -> None:
    rows = []
    for one in found:
        share, claim = Decimal(f"{one.worst_peak / one.n:.3f}"), one.verdict.claims[0]
        peak = good_if(one.worst_peak == one.lower_bound, one.worst_peak)
        verdict = good_if(claim.is_proven_among_all, claim.briefly)
        rows.append((one.n, one.users, peak, share, one.max_hop, verdict))
    table(["n", "users", "peak", "peak/n", "hop", "verdict"], rows)
    legend(GREEN_VERDICTS)
    if against := found[0].verdict.claims[0].given.get("against"):
        paragraph(f"The peaks include those against {against_words(against)}.")
    if not full:
        TERMINAL.note(f"For the arrays, ask for one order, such as {found[0].n}, or add --full.")
        return
    for one in found:
        print(f"\nOrder {one.n}")
        _print_family(one, full)


def _print_family(found: "catalogue.Family", full: bool) -> None:
    """Print one family. The verdict comes last, so that it stays on the screen."""
    measure = "origin value" if found.synchronous else "peak"
    worst = [max(row[:i] + row[i + 1 :], default=0) for i, row in enumerate(found.matrix)]
    columns = {"worst": worst}
    if found.against:
        columns["interference"] = list(map(max, found.against_matrix))
    is_short = print_arrays(found.arrays, columns, full)
    if full or found.users > 1:
        title = f"Pairwise {measure}s, in the order above"
        is_short |= not print_matrix(title, pairs_in_colour(found), full)
    if found.against:
        title = f"Their {measure}s against the given patterns, a column for each"
        is_short |= not print_matrix(title, matrix_in_colour(found.against_matrix), full)
    legend(
        f"{GREEN_VERDICTS} In a matrix, yellow is higher than the least, and red is the highest."
    )
    if is_short:
        TERMINAL.note(FULL_HINT)
    print()
    if level := peak_level(found.worst_peak, found.n):
        chips = counted(found.n, "chip")
        paragraph(f"At worst, {found.worst_peak} of the {chips} coincide, which is {level}.")
    for claim in found.verdict.claims:
        print_claim(claim)
