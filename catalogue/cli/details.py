"""Arrays drawn for people."""

from collections.abc import Mapping, Sequence
from typing import Any

import catalogue
from catalogue.cli.output import facts, paragraph, table, width
from catalogue.files.writing.tabular import as_cell

_LINES_OF_A_LIST = 3
_LARGEST_DOTS = 18
_SHORTEST_EXCERPT = 12
_FACTS_INDENT = 15
FULL_HINT = "Shortened: --full shows everything, as does --format json."


def shortened(text: str, room: int) -> str:
    """The first and the last words that fit.

    >>> shortened("1 2 4 8 5 10 9 7 3 6", 12)
    '1 2 4 ... 6'
    """
    if len(text) <= room:
        return text
    end = text[-max(room // 4, len(text.split()[-1]) + 1) :].partition(" ")[2]
    return f"{text[: room - len(end) - 4].rpartition(' ')[0]} ... {end}"


def _in_a_few_lines(text: str, indent: int) -> str:
    longest_word = max(map(len, text.split()), default=0)
    return shortened(
        text, _LINES_OF_A_LIST * max(_SHORTEST_EXCERPT, width() - indent - longest_word)
    )


def print_arrays(
    arrays: Sequence["catalogue.Array"], columns: Mapping[str, Sequence[Any]], full: bool
) -> bool:
    """The arrays with these further columns; returns whether anything was left out.

    Each takes one row, unless it is alone or `full` is asked for.
    """
    orders = {"n": columns["n"]} if "n" in columns else {}
    columns = {**orders, "hop": [array.max_hop for array in arrays], **columns}
    ways = [array.recipe or array.method or "" for array in arrays]
    whole = [as_cell(array.permutation) for array in arrays]
    if full or len(arrays) == 1:
        shown = whole if full else [_in_a_few_lines(whole[0], 2)]
        for index, array in enumerate(arrays):
            figures = [f"{name} {values[index]}" for name, values in columns.items()]
            paragraph("  ".join([array.label, *figures, ways[index]]), "", "  ")
            paragraph(shown[index], "  ", "  ")
        return shown != whole
    columns = {"label": [array.label for array in arrays], **columns}

    def room() -> int:
        cells = ([name, *map(as_cell, values)] for name, values in columns.items())
        return width() - sum(max(map(len, column)) + 2 for column in cells)

    # A short permutation says more than its recipe, and a long one less.
    longest, longest_way = max(map(len, whole)), max(len("construction"), *map(len, ways))
    if longest + longest_way + 2 <= room() or (longest > room() >= longest_way):
        columns["construction"] = ways
    if room() >= min(longest, _SHORTEST_EXCERPT):
        columns["permutation"] = [shortened(text, room()) for text in whole]
    table(list(columns), zip(*columns.values(), strict=True))
    return "construction" not in columns or columns.get("permutation") != whole


def print_triangle(permutation: Sequence[int], rows: Sequence[Sequence[int]]) -> None:
    """Row d holds f(i + d) - f(i), under the permutation."""
    size, margin = len(str(-len(permutation))), len(str(len(rows)))
    for name, row in (("f", permutation), *enumerate(rows, 1)):
        print(f"{name:>{margin}} |", *(f"{value:>{size}}" for value in row))


def print_facts(details: "catalogue.Details", full: bool) -> bool:
    """The array itself; returns whether anything was left out."""
    marks = []
    if details.is_symmetric:
        marks.append("symmetric")
    if details.is_lempel:
        marks.append("Lempel")
    ways = [way.recipe for way in details.constructions]
    whole = [as_cell(details.permutation), " ".join(f"{hop:+}" for hop in details.hops)]
    shown = whole if full else [_in_a_few_lines(text, _FACTS_INDENT) for text in whole]
    permutation, hops = shown
    facts(
        [
            ("Label", details.label),
            ("Order", ", ".join([str(details.n), *marks])),
            ("Permutation", permutation),
            ("Hops", hops or None),
            ("Maximal hop", f"{details.max_hop} (the lower bound is {details.lower_bound})"),
            ("Constructions", ways[0] if ways else details.method or "no known construction"),
            *(("", way) for way in ways[1:]),
            ("Sources", ", ".join(details.sources) or None),
        ]
    )
    return shown != whole


def print_dots(details: "catalogue.Details", full: bool) -> bool:
    """The picture, if the terminal is wide enough; returns whether `full` would add it."""
    if 2 * details.n + 4 > width():
        return False
    if details.n > _LARGEST_DOTS and not full:
        return True
    print()
    for row in range(1, details.n + 1):
        print(f"{row:>3}", *("X" if f == row else "." for f in details.permutation))
    return False


def print_class(details: "catalogue.Details") -> None:
    """The array against its images, and the members of its class against each other."""
    print("\nAgainst its images")
    table(
        ["relation", "other_label", "peak", "at_origin"],
        [(c.relation, c.other_label, c.peak, c.at_origin) for c in details.correlations],
    )
    print(f"\nClass {details.class_label}, with peak/origin value for each pair")
    numbers = [member.label[-2:] for member in details.members]
    rows = []
    for number, member in zip(numbers, details.members, strict=True):
        pairs = {c.other_label[-2:]: f"{c.peak}/{c.at_origin}" for c in member.correlations}
        rows.append([number, *("." if other == number else pairs[other] for other in numbers)])
    table(
        ["label", "orientation", "hop", "construction"],
        [(m.label, m.orientation, m.max_hop, m.recipe) for m in details.members],
        ["construction"],
    )
    print()
    table(["", *numbers], rows)
