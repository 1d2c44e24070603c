"""family."""

from typing import Annotated

import typer

import catalogue
from catalogue.cli.details import FULL_HINT, among_words, print_arrays
from catalogue.cli.options import Db, Full, Order, Seed, Style
from catalogue.cli.output import Format, columns_of, emit, emit_object, paragraph, table, width
from catalogue.cli.terminal import TERMINAL

_LARGEST_MATRIX = 16


def family(
    n: Order,
    users: Annotated[int, typer.Option(metavar="K", help="How many transmitters.")],
    max_hop: Annotated[int | None, typer.Option(metavar="H", help="No hop above H.")] = None,
    synchronous: Annotated[
        bool, typer.Option("--synchronous", help="They share a clock: only the origin counts.")
    ] = False,
    constructed: Annotated[
        bool, typer.Option("--no-imported", help="Leave imported arrays out.")
    ] = False,
    time_limit: Annotated[float, typer.Option(metavar="SECONDS", help="For the search.")] = 10,
    seed: Seed = 0,
    full: Full = False,
    db: Db = None,
    style: Style = Format.TABLE,
) -> None:
    """K arrays of order N that interfere least with each other.

    The worst pairwise peak is made as small as possible, and then the largest hop.
    """
    found = catalogue.family(
        n,
        users,
        max_hop=max_hop,
        synchronous=synchronous,
        imported=not constructed,
        time_limit=time_limit,
        seed=seed,
        db=db,
        reporter=TERMINAL,
    )
    columns = columns_of(catalogue.Array, "peak")
    arrays = [{key: getattr(array, key) for key in columns} for array in found.arrays]
    if style == Format.JSON:
        emit_object(vars(found) | {"arrays": arrays})
        return
    shared = {"worst_peak": found.worst_peak, "optimal": found.optimal}
    rows = [
        array | shared | {"peaks": row} for array, row in zip(arrays, found.matrix, strict=True)
    ]
    added = not constructed and bool(catalogue.coverage(n, db=db).imported_classes)
    emit(
        style,
        [*columns, *shared, "peaks"],
        rows,
        lambda _: _print_family(found, added, max_hop, full),
    )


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
    paragraph(f"Worst {measure} {found.worst_peak} ({verdict}).")
    least = f"the least at this {measure} among {among_words(found.hop_among, added)}"
    paragraph(f"Largest hop {found.max_hop} ({least if found.hop_optimal else 'the best found'}).")
