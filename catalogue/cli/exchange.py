"""The commands `identify`, `import`, `sources`, `remove-source` and `export`."""

import re
import sys
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Annotated, Any

import typer

import catalogue
from catalogue.cli.options import ORDER_BOUNDS, READING, Style, takes, with_wildcards
from catalogue.cli.output import Format, emit
from catalogue.cli.screen import facts
from catalogue.cli.terminal import TERMINAL
from catalogue.errors import InputError
from catalogue.tasks.answers.columns import columns_of
from catalogue.wording import counted, place_in_file


@takes(*READING)
def identify(
    inputs: Annotated[
        list[str],
        typer.Argument(
            metavar="INPUT",
            callback=with_wildcards,
            help=(
                "Give a permutation such as 3,1,4,0,6,5,2, a file, a folder, or - for standard "
                "input."
            ),
        ),
    ],
    style: Style = Format.TABLE,
    **asked: Any,
) -> None:
    """Tell whether arrays are Costas arrays, and which constructions give them.

    Only a label needs the database. The command exits with 1 if a row is not a Costas array.

    Example: `catalogue identify 3,1,4,0,6,5,2`
    """
    if len(inputs) > 1 and all(
        word.strip("[](){},;").isdigit() or word in "[],;" for word in inputs
    ):
        inputs = [" ".join(inputs)]  # one permutation, typed without quotes
    all_costas = True

    def found() -> Iterator["catalogue.Identified"]:
        nonlocal all_costas
        for array in catalogue.identify(*inputs, **asked, reporter=TERMINAL):
            all_costas &= array.is_costas
            # Escape control characters in the file name, because piped CSV may reach a terminal.
            if style == Format.CSV and array.file:
                array = replace(
                    array,
                    file=re.sub("[\0-\x1f\x7f-\x9f]", lambda c: ascii(c[0])[1:-1], array.file),
                )
            yield array

    columns = columns_of(catalogue.Identified, *([] if style == Format.JSON else ["part"]))
    if not emit(style, columns, found(), _print_identified):
        TERMINAL.note("The input says that it holds no arrays.")
    if not all_costas:
        raise typer.Exit(1)


def _print_identified(arrays: Iterable["catalogue.Identified"]) -> None:
    for index, array in enumerate(arrays):
        ways = array.recipes
        if array.is_costas and not ways:
            ways = ["no known construction"]
        reason = (array.problem or "").removeprefix("not Costas: ")
        place = place_in_file(array.part, array.line)
        if index:
            print()
        facts(
            [
                ("From", f"{array.file}, {place}" if array.file else None),
                (
                    "Permutation" if array.max_hop is not None else "Numbers",
                    array.permutation or None,
                ),
                ("Costas array", "yes" if array.is_costas else f"no, {reason}"),
                ("Maximal hop", array.max_hop),
                ("Peak", array.peak if array.repeats else None),
                ("Repeats", array.repeats or None),
                ("Label", array.label),
                ("Class", array.class_label),
                *(("" if number else "Constructions", way) for number, way in enumerate(ways)),
            ]
        )


@takes(
    "skip_invalid",
    *READING,
    source="Store the arrays under this name. Default: the name of the first FILE.",
)
def import_files(
    files: Annotated[
        list[str],
        typer.Argument(
            metavar="FILE",
            callback=with_wildcards,
            help="Name files, folders or archives, or - for standard input.",
        ),
    ],
    style: Style = Format.TABLE,
    **asked: Any,
) -> None:
    """Add your own arrays to the catalogue, with their hops and correlations.

    If a row is bad, nothing is added unless you pass `--skip-invalid`.

    Example: `catalogue import mine.txt --source lab`
    """
    done = catalogue.import_files(*files, **asked, reporter=TERMINAL)
    shown = [
        ("Source", done.source),
        ("Arrays read", f"{done.arrays_read:,}"),
        ("Bad rows skipped", f"{done.rows_skipped:,}" if done.rows_skipped else None),
        ("Classes new to the source", f"{done.classes_credited:,}"),
        ("Classes new to the catalogue", f"{done.classes_added:,}"),
    ]
    emit(style, columns_of(done), [done], lambda _: facts(shown))


@takes()
def sources(style: Style = Format.TABLE, **asked: Any) -> None:
    """List the sources, which are the names under which arrays were added.

    Example: `catalogue sources`
    """
    emit(style, columns_of(catalogue.Source), catalogue.sources(**asked))


@takes()
def remove_source(
    name: Annotated[
        str, typer.Argument(metavar="NAME", help="Name the source as `catalogue sources` lists it.")
    ],
    style: Style = Format.TABLE,
    **asked: Any,
) -> None:
    """Undo the imports of one source.

    A class stays if a stored field builds it or another source holds it.

    Example: `catalogue remove-source lab`
    """
    removed = catalogue.remove_source(name, **asked, reporter=TERMINAL)
    summary = f"The source was removed, with {counted(removed, 'class')} that only it held."
    record = {"source": name, "classes_removed": removed}
    emit(style, list(record), [record], lambda _: print(summary))


@takes(
    *("output", "format", "name", "classes", "zero_based", "permutations", "sort", "limit"),
    *(*ORDER_BOUNDS, "where"),
    output="Write to this file. Default: standard output.",
)
def export(**asked: Any) -> None:
    """Write arrays to a file, by default with one permutation on each line.

    Example: `catalogue export --order 10 --limit 2`
    """
    path, kind = asked.pop("output", "-"), asked.get("format")
    if path == "-" and kind in ("npy", "mat", "parquet") and sys.stdout.isatty():
        raise InputError(f"{kind} is a binary format: name a file with -o, or redirect the output")
    asked["limit"] = asked.get("limit") or None
    count = catalogue.export(sys.stdout.buffer if path == "-" else path, **asked, reporter=TERMINAL)
    if path != "-":
        TERMINAL.note(f"The export wrote {counted(count, 'array')} to {path}.")
