"""best, list, show, stats and sql."""

import sys
from collections.abc import Iterable
from enum import StrEnum
from typing import Annotated, Any

import typer

import catalogue
from catalogue.cli.details import print_details, print_with_permutations
from catalogue.cli.options import ArrayArgument, Classes, Db, Order, Sort, Style, filtered
from catalogue.cli.output import Format, columns_of, emit, emit_object, facts, table
from catalogue.cli.terminal import TERMINAL
from catalogue.errors import InputError
from catalogue.files.decoding import read_text

_TABLE_ROWS = 50


def _columns(record_type: Any, where: "catalogue.Filter") -> list[str]:
    return columns_of(record_type, *([] if where.relation else ["peak"]))


@filtered("order", "min_order", "max_order")
def best(
    n: Order,
    where: "catalogue.Filter",
    limit: Annotated[int, typer.Option(metavar="K", help="How many arrays.")] = 1,
    db: Db = None,
    style: Style = Format.TABLE,
) -> None:
    """The arrays of order N with the smallest maximal hop."""
    found = catalogue.best(n, where, limit=limit, db=db, reporter=TERMINAL)

    def as_table(arrays: Iterable["catalogue.Array"]) -> None:
        hop, bound = found[0].max_hop, found[0].lower_bound
        verdict = (
            "which meets the lower bound" if hop == bound else f"and the lower bound is {bound}"
        )
        print(f"Order {n}: the smallest maximal hop found is {hop}, {verdict}.\n")
        print_with_permutations(arrays)

    if not emit(style, _columns(catalogue.Array, where), found, as_table):
        raise typer.Exit(1)


@filtered()
def list_arrays(
    where: "catalogue.Filter",
    classes: Classes = False,
    sort: Sort = "order",
    limit: Annotated[
        int | None,
        typer.Option(metavar="K", help="Most rows; 0 for all. Default: 50 in a table, else all."),
    ] = None,
    db: Db = None,
    style: Style = Format.TABLE,
) -> None:
    """Arrays or classes, filtered and sorted."""
    is_capped = limit is None and style == Format.TABLE
    find = catalogue.classes if classes else catalogue.arrays
    found = find(
        where,
        sort=sort,
        limit=_TABLE_ROWS + 1 if is_capped else limit or None,
        db=db,
        reporter=TERMINAL,
    )
    shown = ["class_label", "n", "size", "min_hop"] if classes else ["label", "n", "max_hop"]
    shown += ["peak"] * bool(where.relation)

    def as_table(records: Iterable[Any]) -> None:
        rows: Iterable[list[Any]]
        rows = ([*(getattr(r, key) for key in shown), r.recipe or r.method] for r in records)
        table(
            [*shown, "construction"],
            list(rows)[:_TABLE_ROWS] if is_capped else rows,
            ["construction"],
        )

    count = emit(
        style,
        _columns(catalogue.ArrayClass if classes else catalogue.Array, where),
        found,
        as_table,
    )
    if is_capped and count > _TABLE_ROWS:
        TERMINAL.note(f"These are the first {_TABLE_ROWS}: --limit K shows more, --limit 0 all.")
    if not count:
        raise typer.Exit(1)


def show(array: ArrayArgument, db: Db = None, style: Style = Format.TABLE) -> None:
    """One array with its hops, constructions, class and correlations.

    A recipe or a permutation needs no database.
    """
    details = catalogue.show(array, db=db, reporter=TERMINAL)
    if style == Format.JSON:
        emit_object(vars(details))
    elif style == Format.CSV:
        shared = columns_of(details, "hops", "constructions", "sources", "members", "correlations")
        rows = [vars(details) | vars(correlation) for correlation in details.correlations]
        emit(style, shared + columns_of(details.correlations[0]), rows)
    else:
        print_details(details)


class By(StrEnum):
    ORDER = "order"
    FIELD = "field"


def stats(
    by: Annotated[By | None, typer.Option(help="A row for each, instead of the totals.")] = None,
    db: Db = None,
    style: Style = Format.TABLE,
) -> None:
    """Coverage and counts: in total, by order or by field."""

    def by_order(orders: Iterable["catalogue.Coverage"]) -> None:
        rows = [
            (o.n, o.classes, o.arrays, o.imported_classes or None, o.min_hop, _status(o))
            for o in orders
        ]
        table(["n", "classes", "arrays", "imported", "min_hop", "status"], rows)

    found = catalogue.stats(db=db)
    totals = found.totals
    if by == By.ORDER:
        emit(style, columns_of(catalogue.Coverage), found.orders, by_order)
    elif by == By.FIELD:
        emit(style, columns_of(catalogue.FieldCount), found.fields)
    else:
        shown = [
            ("Fields", f"{totals.fields}, up to GF({totals.max_q})" if totals.fields else 0),
            ("Classes", f"{totals.classes:,}"),
            ("Arrays", f"{totals.arrays:,}"),
            ("Imported classes", f"{totals.imported_classes:,}"),
            ("Orders with arrays", f"{totals.orders:,}"),
            ("Complete up to order", totals.complete_to_order or None),
        ]
        emit(style, columns_of(totals), [totals], lambda _: facts(shown))


def _status(order: "catalogue.Coverage") -> str:
    missing = ", ".join(map(str, order.missing_fields))
    return f"{order.status}: lacks q = {missing}" if missing else order.status


def sql(
    query: Annotated[
        str | None, typer.Argument(metavar="QUERY", help="Default, or -: standard input.")
    ] = None,
    db: Db = None,
    style: Style = Format.TABLE,
) -> None:
    """Run one read-only SQL query.

    The views are fields, orders, classes, arrays, constructions, flip_correlations, dots and
    sources. Filter on n, q or class_label to use an index.
    """
    if query is None and sys.stdin.isatty():
        raise InputError('give a query, such as "SELECT * FROM fields", or pipe one in')
    statement = read_text(sys.stdin.buffer) if query in (None, "-") else str(query)
    with catalogue.query(statement, db=db) as result:
        emit(style, result.columns, result)
