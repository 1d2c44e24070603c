"""family."""

from decimal import Decimal
from typing import Annotated, Any

import typer

import catalogue
from catalogue.cli.details import FULL_HINT, among_words, print_arrays
from catalogue.cli.options import Db, Full, Jobs, Orders, Seed, Style, order_range
from catalogue.cli.output import Format, columns_of, emit, emit_object, paragraph, table, width
from catalogue.cli.terminal import TERMINAL
from catalogue.wording import counted

_LARGEST_MATRIX = 16


def family(
    n: Orders,
    users: Annotated[int | None, typer.Option(metavar="K", help="How many transmitters.")] = None,
    max_peak: Annotated[
        int | None, typer.Option(metavar="P", help="In place of --users: as many as fit within P.")
    ] = None,
    max_hop: Annotated[int | None, typer.Option(metavar="H", help="No hop above H.")] = None,
    synchronous: Annotated[
        bool, typer.Option("--synchronous", help="They share a clock: only the origin counts.")
    ] = False,
    constructed: Annotated[
        bool, typer.Option("--no-imported", help="Leave imported arrays out.")
    ] = False,
    time_limit: Annotated[float, typer.Option(metavar="SECONDS", help="For each order.")] = 10,
    seed: Seed = 0,
    jobs: Jobs = None,
    full: Full = False,
    db: Db = None,
    style: Style = Format.TABLE,
) -> None:
    """K arrays of order N that interfere least with each other.

    The worst pairwise peak is made as small as possible, and then the largest hop. A range
    of orders gives the family of each, the best first.
    """
    orders, columns = order_range(n), columns_of(catalogue.Array, "peak")
    options: dict[str, Any] = {"max_peak": max_peak, "max_hop": max_hop, "synchronous": synchronous}
    options |= {"imported": not constructed, "time_limit": time_limit, "seed": seed, "db": db}
    if isinstance(orders, int):
        found = [catalogue.family(orders, users, **options, reporter=TERMINAL)]
    else:
        found = catalogue.families(orders, users, **options, jobs=jobs, reporter=TERMINAL)

    def as_table(_: object) -> None:
        if not isinstance(orders, int):
            _print_ranking(found)
        for one in found if full or isinstance(orders, int) else ():
            added = not constructed and bool(catalogue.coverage(one.n, db=db).imported_classes)
            print(end="" if isinstance(orders, int) else f"\nOrder {one.n}\n")
            _print_family(one, added, max_hop, full)

    records = [
        vars(one) | {"arrays": [{key: getattr(a, key) for key in columns} for a in one.arrays]}
        for one in found
    ]
    if style != Format.JSON:
        shared = ["worst_peak", "optimal", *["users_optimal"] * (max_peak is not None)]
        rows = [
            record | array | {"peaks": peaks}
            for record in records
            for array, peaks in zip(record["arrays"], record["matrix"], strict=True)
        ]
        emit(style, [*columns, *shared, "peaks"], rows, as_table)
    elif isinstance(orders, int):
        emit_object(records[0])
    else:
        emit(style, columns_of(catalogue.Family), records)
    if not found:
        raise typer.Exit(1)


def _print_ranking(found: list["catalogue.Family"]) -> None:
    rows = []
    for one in found:
        is_proven, among = (
            (one.optimal, one.among)
            if one.max_peak is None
            else (one.users_optimal, one.users_among)
        )
        verdict = f"{'optimal' if is_proven else 'best found'} among {among_words(str(among))}"
        rows.append(
            (
                one.n,
                one.users,
                one.worst_peak,
                Decimal(f"{one.worst_peak / one.n:.3f}"),
                one.max_hop,
                verdict,
            )
        )
    table(["n", "users", "worst", "worst/n", "hop", "verdict"], rows)
    TERMINAL.note(f"For the arrays, ask for one order, such as {found[0].n}, or add --full.")


def _print_family(found: "catalogue.Family", added: bool, max_hop: int | None, full: bool) -> None:
    """The verdict comes last, where it stays on the screen."""
    measure = "origin value" if found.synchronous else "peak"
    worst = [max(row[:i] + row[i + 1 :], default=0) for i, row in enumerate(found.matrix)]
    is_short = print_arrays(found.arrays, {"worst": worst}, full)
    # The matrix follows the order of the rows above.
    size = len(str(max(found.users, found.n)))
    step = max(1, (width() - len(str(found.users))) // (size + 2))
    if full or 1 < found.users <= min(step, _LARGEST_MATRIX):
        print(f"\nPairwise {measure}s, in the order above", end="")
        for first in range(0, found.users, step):
            numbers = range(first, min(found.users, first + step))
            print()
            table(
                ["", *(str(number + 1) for number in numbers)],
                ([i + 1, *row[first : numbers.stop]] for i, row in enumerate(found.matrix)),
            )
    elif found.users > 1:
        is_short = True
    if is_short:
        TERMINAL.note(FULL_HINT)
    within = "" if max_hop is None else f" of hop {max_hop} or less"
    among = among_words(found.among, added)
    verdict = {
        "lower bound": f"optimal among {among}: it meets the lower bound",
        "search": f"optimal among {among}{within}: all {found.candidates:,} were searched",
        None: f"the best found among {among}{within}; the lower bound is {found.lower_bound}",
    }[found.proof]
    print()
    if found.max_peak is not None:
        rivals = among_words(str(found.users_among), added) + within
        how = (
            f"proven the most among {rivals}"
            if found.users_optimal
            else f"the most found among {rivals}; not proven"
        )
        paragraph(f"{counted(found.users, 'user')} within {measure} {found.max_peak} ({how}).")
    paragraph(f"Worst {measure} {found.worst_peak} ({verdict}).")
    least = f"the least at this {measure} among {among_words(found.hop_among, added)}"
    paragraph(f"Largest hop {found.max_hop} ({least if found.hop_optimal else 'the best found'}).")
