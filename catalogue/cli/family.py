"""family."""

from decimal import Decimal
from typing import Any

import typer

import catalogue
from catalogue.cli.details import FULL_HINT, print_arrays
from catalogue.cli.options import READING, Full, Orders, Style, takes
from catalogue.cli.output import Format, emit, emit_object, paragraph, table, width
from catalogue.cli.terminal import TERMINAL
from catalogue.reporting import Reporter
from catalogue.tasks.answers.columns import columns_of, family_columns, family_object, family_rows
from catalogue.tasks.answers.verdict import against_words
from catalogue.units import parse_orders

_LARGEST_MATRIX = 16


class _NotesLater(Reporter):
    """Keeps the notes for after the table, which would push them off the screen."""

    warn, progress, spell_parameter = TERMINAL.warn, TERMINAL.progress, TERMINAL.spell_parameter

    def __init__(self) -> None:
        self.notes: list[str] = []

    def note(self, message: str) -> None:
        self.notes.append(message)


@takes(
    *("users", "max_peak", "max_hop", "against", "synchronous", "no_imported"),
    *("time_limit", "seed", "jobs", *READING),
    max_peak="In place of --users: as many as fit within P.",
)
def family(n: Orders, full: Full = False, style: Style = Format.TABLE, **asked: Any) -> None:
    """K arrays of order N that interfere least with each other.

    The worst peak, in pairs and `--against` any given patterns, is made as small as possible, and
    then the largest hop. A range of orders gives the family of each, the best first, and each
    has the whole time limit.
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
    """The columns have no room for what `optimal` is among, so standard error says it."""
    rows = [row for one in found for row in family_rows(one)]
    emit(Format.CSV, family_columns(with_users, any(one.against for one in found)), rows)
    for one in found:
        for claim in one.verdict.claims:
            TERMINAL.note(f"Order {one.n}: {claim}")


def _print_ranking(found: list["catalogue.Family"], full: bool) -> None:
    rows = []
    for one in found:
        share, verdict = Decimal(f"{one.worst_peak / one.n:.3f}"), one.verdict.claims[0].briefly
        rows.append((one.n, one.users, one.worst_peak, share, one.max_hop, verdict))
    table(["n", "users", "peak", "peak/n", "hop", "verdict"], rows)
    if against := found[0].verdict.claims[0].given.get("against"):
        paragraph(f"The peaks include those against {against_words(against)}.")
    if not full:
        TERMINAL.note(f"For the arrays, ask for one order, such as {found[0].n}, or add --full.")
        return
    for one in found:
        print(f"\nOrder {one.n}")
        _print_family(one, full)


def _print_family(found: "catalogue.Family", full: bool) -> None:
    """The verdict comes last, where it stays on the screen."""
    measure = "origin value" if found.synchronous else "peak"
    worst = [max(row[:i] + row[i + 1 :], default=0) for i, row in enumerate(found.matrix)]
    columns = {"worst": worst}
    if found.against:
        columns["interference"] = list(map(max, found.against_matrix))
    is_short = print_arrays(found.arrays, columns, full)
    if full or found.users > 1:
        is_short |= not _print_matrix(
            f"Pairwise {measure}s, in the order above", found.matrix, full
        )
    if found.against:
        title = f"Their {measure}s against the given patterns, a column for each"
        is_short |= not _print_matrix(title, found.against_matrix, full)
    if is_short:
        TERMINAL.note(FULL_HINT)
    print()
    for claim in found.verdict.claims:
        paragraph(str(claim))


def _print_matrix(title: str, matrix: list[list[int]], full: bool) -> bool:
    """Its rows follow the arrays above. Returns whether it was small enough to print."""
    rows, columns = len(matrix), len(matrix[0])
    size = len(str(max(columns, *map(max, matrix))))
    step = max(1, (width() - len(str(rows))) // (size + 2))
    if not full and (columns > min(step, _LARGEST_MATRIX) or rows > _LARGEST_MATRIX):
        return False
    print(f"\n{title}", end="")
    for first in range(0, columns, step):
        numbers = range(first, min(columns, first + step))
        print()
        table(
            ["", *(str(number + 1) for number in numbers)],
            ([i + 1, *row[first : numbers.stop]] for i, row in enumerate(matrix)),
        )
    return True
