"""Tables of arrays for the terminal, with a row for each array."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import Any, TypeAlias

import catalogue
from catalogue.batching import batched
from catalogue.cli.screen import paragraph, width
from catalogue.cli.shortening import SHORTEST_EXCERPT, in_a_few_lines, shortened
from catalogue.cli.styles import GOOD, Styled, as_styled, good_if
from catalogue.cli.tables import FIRST_PAGE, GAP, column_width, table
from catalogue.files.writing.tabular import as_cell
from catalogue.tasks.answers.figures import is_least_peak

ArrayOrClass: TypeAlias = "catalogue.Array | catalogue.ArrayClass"
TableColumns: TypeAlias = Mapping[str, Sequence[Any]]
# For each array, its peaks against its flips and its half turn.
Flips: TypeAlias = Sequence[Sequence[Styled]]

_FLIPS = ("horizontal flip", "vertical flip", "half turn")
_FLIP_HEADERS = ("hor.\nflip", "ver.\nflip", "half\nturn")
_ABOVE_THE_FLIPS = (_FLIP_HEADERS[0], "peak against its")
_ROWS_OF_A_LOOK_UP = 5000
_WIDTH_OF_THE_FLIPS = len(_ABOVE_THE_FLIPS[1]) + GAP
# A long recipe wraps at its commas to make room for the flips. This is its longest part.
_NARROWEST_RECIPE = len("then=horizontal_flip")


def _construction(array: ArrayOrClass) -> str:
    return array.recipe or array.method or ""


def _hop(array: "catalogue.Array") -> Styled:
    return good_if(array.max_hop == array.lower_bound, array.max_hop)


def flips_of(arrays: Sequence[ArrayOrClass], db: str | None) -> Flips:
    """Look up each array's peaks against its flips. A class uses its canonical member."""
    from catalogue.tasks.listing import flip_peaks  # --help must not load the store

    labels = [a.label if isinstance(a, catalogue.Array) else a.class_label for a in arrays]
    return [
        [good_if(peak is not None and is_least_peak(peak, array.n), peak) for peak in peaks]
        for array, peaks in zip(arrays, flip_peaks(labels, db), strict=True)
    ]


def _room_beside(columns: TableColumns) -> int:
    """The width that is left for one more column."""
    return width() - sum(column_width(*column) + GAP for column in columns.items())


def print_listing(found: Iterable[ArrayOrClass], with_peak: bool, db: str | None) -> None:
    """Print arrays or classes as they arrive. The first page decides whether the flips fit."""

    def facts_of(one: ArrayOrClass) -> dict[str, Any]:
        facts: dict[str, Any]
        if isinstance(one, catalogue.Array):
            facts = {"label": one.label, "n": one.n, "hop": _hop(one)}
        else:
            facts = {key: getattr(one, key) for key in ("class_label", "n", "size", "min_hop")}
        return facts | {"peak": one.peak} if with_peak else facts

    remaining = iter(found)
    page = list(islice(remaining, FIRST_PAGE))
    facts = list(map(facts_of, page))
    room = _room_beside({name: [row[name] for row in facts] for name in facts[0]})
    longest = column_width("construction", map(_construction, page))
    has_flips = room - _WIDTH_OF_THE_FLIPS >= min(longest, _NARROWEST_RECIPE)

    def rows() -> Iterator[list[Any]]:
        for batch in batched(chain(page, remaining), _ROWS_OF_A_LOOK_UP):
            flips = flips_of(batch, db) if has_flips else [[]] * len(batch)
            for one, peaks in zip(batch, flips, strict=True):
                yield [*facts_of(one).values(), *peaks, _construction(one)]

    headers = [*facts[0], *(_FLIP_HEADERS if has_flips else ()), "construction"]
    table(headers, rows(), ["construction"], _ABOVE_THE_FLIPS)


def print_arrays(
    arrays: Sequence["catalogue.Array"], figures: TableColumns, full: bool, flips: Flips = ()
) -> bool:
    """Print the arrays with the columns in `figures`. Return whether anything was left out.

    Each array takes one row. It takes a paragraph instead if it is alone, or if `full` is true.
    """
    orders = {"n": figures["n"]} if "n" in figures else {}
    figures = {**orders, "hop": list(map(_hop, arrays)), **figures}
    if full or len(arrays) == 1:
        return _print_paragraphs(arrays, figures, full, flips)
    ways, whole = list(map(_construction, arrays)), [as_cell(a.permutation) for a in arrays]
    longest, longest_way = max(map(len, whole)), column_width("construction", ways)
    columns: dict[str, Sequence[Any]] = {"label": [array.label for array in arrays], **figures}
    room_beside_flips = _room_beside(columns) - _WIDTH_OF_THE_FLIPS
    has_flips = bool(flips) and room_beside_flips >= min(longest, longest_way, _NARROWEST_RECIPE)
    if has_flips:
        columns |= zip(_FLIP_HEADERS, zip(*flips, strict=True), strict=True)

    # If room is short, prefer the whole permutation, then the recipe, then an excerpt.
    room = _room_beside(columns)
    if longest <= room:
        has_ways = longest + GAP + longest_way <= room
    else:
        has_ways = has_flips or longest_way <= room
    if has_ways:
        columns["construction"] = ways
    if (room := _room_beside(columns)) >= min(longest, SHORTEST_EXCERPT):
        columns["permutation"] = [shortened(text, room) for text in whole]
    table(list(columns), zip(*columns.values(), strict=True), ["construction"], _ABOVE_THE_FLIPS)
    return not (has_ways and has_flips == bool(flips) and columns.get("permutation") == whole)


def _print_paragraphs(
    arrays: Sequence["catalogue.Array"], figures: TableColumns, full: bool, flips: Flips
) -> bool:
    is_shortened = False
    for index, array in enumerate(arrays):
        words = [_in_words(name, values[index]) for name, values in figures.items()]
        marks = {rf"\bhop\s+{array.lower_bound}\b": GOOD}
        paragraph("  ".join([array.label, *words, _construction(array)]), "", "  ", marks)
        whole = as_cell(array.permutation)
        shown = whole if full else in_a_few_lines(whole, 2)
        paragraph(shown, "  ", "  ")
        is_shortened |= shown != whole
        if flips:
            peaks = [
                f"{name}: {peak.value}" for name, peak in zip(_FLIPS, flips[index], strict=True)
            ]
            least = {rf"\b{peak.value}\b": peak.style for peak in flips[index] if peak.style}
            paragraph(f"Peak against its {', '.join(peaks)}", "  ", "  ", least)
    return is_shortened


def _in_words(name: str, value: Any) -> str:
    value = as_styled(value).value
    return f"{name} {'none' if value is None else value}"
