"""The options that several commands share."""

import glob
import inspect
import os
import re
import sys
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

import typer

import catalogue
from catalogue.cli.output import Format
from catalogue.errors import InputError
from catalogue.limits import MAX_ORDER
from catalogue.units import parse_orders

Command = Callable[..., None]


def with_wildcards(words: list[str] | None) -> list[str]:
    """Put the files that match in place of each * or ?, since the shells of Windows do not."""
    expanded = []
    for word in words or ():
        matches: list[str] = []
        if sys.platform == "win32" and re.search(r"[*?]", word):
            pattern = os.path.expanduser(word).replace("[", "[[]")
            matches = sorted(glob.glob(pattern, recursive=True))
        expanded += matches or [word]
    return expanded


ARRAY_HELP = "A label, a recipe such as W1exp:p=11,g=2,c=0, or a permutation such as 2,1,3,4."
ArrayArgument = Annotated[str, typer.Argument(metavar="ARRAY", help=ARRAY_HELP)]
Orders = Annotated[str, typer.Argument(metavar="N", help="The order, or a range such as 28-36.")]
Db = Annotated[
    str | None,
    typer.Option(
        "--db",
        metavar="PATH|URL",
        help="A SQLite file or a postgresql:// URL. Default: CATALOGUE_DB, or else catalogue.db.",
    ),
]
Style = Annotated[
    Format,
    typer.Option("--format", metavar="FORMAT", case_sensitive=False, help="table, json or csv."),
]
Jobs = Annotated[
    int | None, typer.Option(metavar="K", help="Worker processes. Default: all cores, if worth it.")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="A Dask cluster: tcp://HOST:PORT.")
]
Seed = Annotated[int, typer.Option(metavar="S", help="Seed of the random choices.")]
Sort = Annotated[str, typer.Option(metavar="KEY", help="order, hop, peak or label.")]
Offset = Annotated[int, typer.Option(metavar="K", help="Leave out the first K, for a later page.")]
Classes = Annotated[bool, typer.Option("--classes", help="One row for each class.")]
Full = Annotated[bool, typer.Option("--full", help="Shorten nothing in the table.")]
AnyPattern = Annotated[
    bool,
    typer.Option("--any-pattern", help="Take any sequence of tones, with gaps or repeats too."),
]
Against = Annotated[
    list[str] | None,
    typer.Option(
        metavar="X",
        callback=with_wildcards,
        help="An array, a typed pattern or a file of arrays. Repeatable.",
    ),
]
ChipDuration = typer.Option(metavar="TIME", help="How long each tone lasts: 1e-6 or 1us.")


def _option(*names: str, metavar: str | None = None, help: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=help, rich_help_panel="Filters")


def _filter(
    order: Annotated[
        str | None,
        _option("--order", "-n", metavar="N", help="An order, or a range such as 20-30."),
    ] = None,
    min_order: Annotated[int | None, _option(metavar="N", help="From this order.")] = None,
    max_order: Annotated[int | None, _option(metavar="N", help="Up to this order.")] = None,
    q: Annotated[
        list[int] | None, _option("--q", metavar="Q", help="Built in this field. Repeatable.")
    ] = None,
    method: Annotated[
        list[str] | None,
        _option(metavar="NAME", help="Built by W1exp, W1log, G2, Lempel, W2, ... Repeatable."),
    ] = None,
    max_hop: Annotated[int | None, _option(metavar="H", help="No hop above H.")] = None,
    symmetric: Annotated[bool, _option("--symmetric", help="Symmetric about a diagonal.")] = False,
    asymmetric: Annotated[bool, _option("--no-symmetric", help="Symmetric about neither.")] = False,
    relation: Annotated[
        str | None,
        _option(metavar="NAME", help="Show the peak against this image, such as vertical_flip."),
    ] = None,
    min_peak: Annotated[int | None, _option(metavar="P", help="That peak is at least P.")] = None,
    max_peak: Annotated[int | None, _option(metavar="P", help="That peak is at most P.")] = None,
    imported: Annotated[bool, _option("--imported", help="Built by no stored field.")] = False,
    constructed: Annotated[bool, _option("--no-imported", help="Leave those out.")] = False,
    source: Annotated[str | None, _option(metavar="NAME", help="Held by this source.")] = None,
) -> "catalogue.Filter":
    return catalogue.Filter(
        _orders(order, min_order, max_order),
        q or (),
        [name for names in method or () for name in names.split(",")],
        max_hop,
        either("symmetric", symmetric, asymmetric),
        relation,
        min_peak,
        max_peak,
        either("imported", imported, constructed),
        source,
    )


def either(name: str, yes: bool, no: bool) -> bool | None:
    """A flag and its opposite as one value."""
    if yes and no:
        raise InputError(f"--{name} and --no-{name} exclude each other")
    return yes if yes or no else None


def _orders(text: str | None, low: int | None, high: int | None) -> int | tuple[int, int] | None:
    if text is None:
        if (low, high) == (None, None):
            return None
        return 1 if low is None else low, MAX_ORDER if high is None else high
    if (low, high) != (None, None):
        raise InputError("give either --order or --min-order and --max-order")
    return parse_orders(text)


def _shape_option(metavar: str, help: str) -> Any:
    return typer.Option(metavar=metavar, help=help, rich_help_panel="The pulse's shape")


def _shape(
    weighting: Annotated[
        str | None,
        _shape_option(
            "NAME",
            "The receiver's window: hamming, hann, taylor:DB[:NBAR], chebyshev:DB or kaiser:BETA.",
        ),
    ] = None,
    smoothing: Annotated[
        str | None, _shape_option("BT", "Gaussian steps between tones. FT8 has 2.")
    ] = None,
    ramp: Annotated[
        str | None, _shape_option("R", "The rise and the fall of the whole pulse, in chips.")
    ] = None,
    chirp: Annotated[
        str | None,
        _shape_option(
            "FREQ", "The sweep in each chip: hertz given --chip-duration, or else cycles per chip."
        ),
    ] = None,
    spacing: Annotated[
        str | None,
        _shape_option(
            "FREQ", "Between tones, in the units of --chirp. Default: 1 / chip duration."
        ),
    ] = None,
) -> "catalogue.Shape":
    return catalogue.Shape(
        weighting=weighting, smoothing=smoothing, ramp=ramp, chirp=chirp, spacing=spacing
    )


def _gathered(
    command: Command, name: str, gather: Callable[..., Any], without: tuple[str, ...] = ()
) -> Command:
    """The command with the options of `gather`, whose result is its parameter `name`."""
    own = [p for p in inspect.signature(command).parameters.values() if p.name != name]
    shared = [p for p in inspect.signature(gather).parameters.values() if p.name not in without]

    @wraps(command)
    def with_options(**options: Any) -> None:
        gathered = gather(**{p.name: options.pop(p.name) for p in shared})
        command(**{name: gathered}, **options)

    with_options.__signature__ = inspect.Signature([*own, *shared])  # type: ignore[attr-defined]
    with_options.__annotations__ = {p.name: p.annotation for p in (*own, *shared)}
    return with_options


def filtered(*without: str) -> Callable[[Command], Command]:
    """Give a command the filter options, which reach it as its parameter `where`."""
    return lambda command: _gathered(command, "where", _filter, without)


def shaped(command: Command) -> Command:
    """Give a command the options of a pulse's shape, which reach it as its parameter `shape`."""
    return _gathered(command, "shape", _shape)
