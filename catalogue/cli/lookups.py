"""The commands `list`, `show`, `stats` and `sql`."""

import io
import sys
from collections.abc import Iterable
from enum import StrEnum
from itertools import chain, islice
from typing import IO, Annotated, Any

import typer

import catalogue
from catalogue.cli.details import print_class, print_dots, print_facts, print_triangle
from catalogue.cli.options import ORDER_BOUNDS, ArrayArgument, Full, Style, takes
from catalogue.cli.output import Format, csv_output, emit, emit_object
from catalogue.cli.rows import print_listing
from catalogue.cli.screen import facts, legend
from catalogue.cli.shortening import FULL_HINT
from catalogue.cli.styles import GREEN_VALUES
from catalogue.cli.tables import table
from catalogue.cli.terminal import TERMINAL
from catalogue.errors import InputError, NotFoundError
from catalogue.files.reading.opening.encodings import as_text, encoding_of
from catalogue.files.writing.tabular import write_csv_rows
from catalogue.limits import MAX_LINE_CHARACTERS
from catalogue.tasks.answers.columns import columns_of, listing_columns

_TABLE_ROWS = 50


@takes(
    *("sort", "offset", *ORDER_BOUNDS, "where"),
    classes="List classes in place of arrays.",
    limit="List at most K rows, or all with 0. Default: 50 in a table, and all in JSON and CSV.",
)
def list_arrays(style: Style = Format.TABLE, **asked: Any) -> None:
    """List the arrays or the classes that pass some filters.

    Example: `catalogue list --order 28 --max-hop 14 --limit 2`
    """
    where = asked.pop("where")
    classes = asked.pop("classes", False)
    limit = asked.pop("limit", None)
    columns = listing_columns(catalogue.ArrayClass if classes else catalogue.Array, where.relation)
    options: dict[str, Any] = asked | {"reporter": TERMINAL}
    if style == Format.TABLE:
        count = _print_listing(where, classes, limit, options)
    else:
        options |= {"format": style.value, "classes": classes, "limit": limit or None}
        try:
            count = catalogue.export(sys.stdout.buffer, where, **options)
        except NotFoundError:
            count = emit(style, columns, [])
    if not count:
        raise typer.Exit(1)


def _print_listing(
    where: "catalogue.Filter", classes: bool, limit: int | None, options: dict[str, Any]
) -> int:
    """Print the table and return the number of rows found.

    By default it shows only the first 50.
    """
    find = catalogue.classes if classes else catalogue.arrays
    found = find(where, limit=_TABLE_ROWS + 1 if limit is None else limit or None, **options)

    def as_table(records: Iterable[Any]) -> None:
        shown = list(records)[:_TABLE_ROWS] if limit is None else records
        print_listing(shown, bool(where.relation), options.get("db"))
        legend(GREEN_VALUES)

    count = emit(Format.TABLE, [], found, as_table)
    if limit is None and count > _TABLE_ROWS:
        which = "next" if options.get("offset") else "first"
        TERMINAL.note(
            f"These are the {which} {_TABLE_ROWS} rows: --limit K shows more, and --limit 0 shows "
            "all."
        )
    return count


@takes()
def show(
    array: ArrayArgument,
    triangle: Annotated[
        bool,
        typer.Option("--triangle", help="Print the difference triangle in place of the class."),
    ] = False,
    full: Full = False,
    style: Style = Format.TABLE,
    **asked: Any,
) -> None:
    """Show one array with its hops, constructions, class and correlations.

    A recipe or a permutation needs no database.

    Example: `catalogue show W1exp:p=5,g=2`
    """
    differences = catalogue.triangle(array, **asked) if triangle else []
    if triangle and style == Format.TABLE:
        # The triangle comes first, since `show` fails on a permutation that is not Costas.
        print_triangle(catalogue.permutation(array, **asked), differences)
        print(flush=True)
    details = catalogue.show(array, **asked, reporter=TERMINAL)
    if style == Format.JSON:
        emit_object(vars(details) | ({"triangle": differences} if triangle else {}))
    elif style == Format.CSV and triangle:
        columns = ["label", "distance", "differences"]
        lines = ((details.label, *line) for line in enumerate(differences, 1))
        emit(style, columns, (dict(zip(columns, line, strict=True)) for line in lines))
    elif style == Format.CSV:
        shared = columns_of(details, "hops", "constructions", "sources", "members", "correlations")
        rows = [vars(details) | vars(correlation) for correlation in details.correlations]
        emit(style, shared + columns_of(details.correlations[0]), rows)
    else:
        # --help must not load the store.
        from catalogue.tasks.questions.array_names import counts_from_zero

        is_short = print_facts(details, full, counts_from_zero(array))
        if full or not triangle:
            is_short |= print_dots(details, full)
            print_class(details)
        if is_short:
            TERMINAL.note(FULL_HINT)


class By(StrEnum):
    ORDER = "order"
    FIELD = "field"


@takes()
def stats(
    by: Annotated[
        By | None, typer.Option(help="Print a row for each order or field, and not the totals.")
    ] = None,
    style: Style = Format.TABLE,
    **asked: Any,
) -> None:
    """Count what the catalogue holds: in total, by order or by field.

    Example: `catalogue stats`
    """

    def by_order(orders: Iterable["catalogue.Coverage"]) -> None:
        rows = [
            (
                o.n,
                o.classes,
                o.arrays,
                o.known_arrays,
                o.imported_classes or None,
                o.min_hop,
                _status(o),
            )
            for o in orders
        ]
        table(["n", "classes", "arrays", "exist", "imported", "min_hop", "stored"], rows)

    found = catalogue.stats(**asked)
    totals = found.totals
    if by == By.ORDER:
        known = "known_arrays", "holds_all", "searched_hop", "known_min_hop"
        only_json = () if style == Format.JSON else known
        emit(style, columns_of(catalogue.Coverage, *only_json), found.orders, by_order)
    elif by == By.FIELD:
        emit(style, columns_of(catalogue.FieldCount), found.fields)
    else:
        shown = [
            ("Fields", f"{totals.fields}, up to GF({totals.max_q})" if totals.fields else 0),
            ("Classes", f"{totals.classes:,}"),
            ("Arrays", f"{totals.arrays:,}"),
            ("Imported classes", f"{totals.imported_classes:,}"),
            ("Orders with arrays", f"{totals.orders:,}"),
            ("All constructed, to order", totals.complete_to_order or None),
        ]
        emit(style, columns_of(totals), [totals], lambda _: facts(shown))


def _status(order: "catalogue.Coverage") -> str:
    missing = ", ".join(map(str, order.missing_fields))
    if order.holds_all:
        return "all Costas arrays"
    if missing:
        return f"lacks q = {missing}"
    return "all constructed" if order.status == "complete" else order.status


@takes()
def sql(
    query: Annotated[
        str | None,
        typer.Argument(
            metavar="QUERY",
            help="Give the SQL query. Without it, or with -, it is read from standard input.",
        ),
    ] = None,
    style: Style = Format.TABLE,
    **asked: Any,
) -> None:
    """Run one read-only SQL query.

    The views are arrays, array_metrics, permutations, flip_correlations, dots, classes,
    constructions, orders, fields, sources and searches. Filter on label, class_label, n or q to use
    an index.

    Example: `catalogue sql "SELECT * FROM orders WHERE n = 28"`
    """
    if query is None and sys.stdin.isatty():
        raise InputError('give a query, such as "SELECT * FROM fields", or pipe one in')
    statement = _query_in(sys.stdin.buffer) if query in (None, "-") else str(query)
    with catalogue.query(statement, **asked, reporter=TERMINAL) as result:
        if style == Format.CSV:
            # Read one row first, so that an error comes before any output.
            first = list(islice(result.rows, 1))
            write_csv_rows(csv_output(), result.columns, chain(first, result.rows))
        else:
            emit(style, result.columns, result)


def _query_in(stream: IO[bytes]) -> str:
    """Read the query from a stream, in any encoding that the reader of files knows."""
    data = stream.read(MAX_LINE_CHARACTERS + 1)
    encoding = encoding_of(data[:4096])
    if encoding is None or len(data) > MAX_LINE_CHARACTERS:
        raise InputError(f"the input is not a text of at most {MAX_LINE_CHARACTERS:,} bytes")
    with as_text(io.BytesIO(data), encoding) as text:
        return text.read()
