"""The output of `show`: the facts, the dots, the class and the difference triangle of an array."""

from collections.abc import Sequence

import catalogue
from catalogue.cli.screen import facts, is_drawing, legend, print_marked, width
from catalogue.cli.shortening import in_a_few_lines
from catalogue.cli.styles import FAINT, GOOD, GREEN_VALUES, LARGEST_HOP, good_if
from catalogue.cli.tables import table
from catalogue.files.writing.tabular import as_cell
from catalogue.tasks.answers.figures import is_least_peak

_LARGEST_DOTS = 18
_FACTS_INDENT = 15
_SLOTS_BETWEEN_NUMBERS = 5


def print_triangle(permutation: Sequence[int], rows: Sequence[Sequence[int]]) -> None:
    """Print the permutation, and under it row d with the differences f(i + d) - f(i)."""
    size, margin = len(str(-len(permutation))), len(str(len(rows)))
    for name, row in (("f", permutation), *enumerate(rows, 1)):
        print(f"{name:>{margin}} |", *(f"{value:>{size}}" for value in row))


def print_facts(details: "catalogue.Details", full: bool, was_from_zero: bool) -> bool:
    """Print the facts about an array. Return whether a long list was shortened."""
    marks = []
    if details.is_symmetric:
        marks.append("symmetric")
    if details.is_lempel:
        marks.append("Lempel")
    ways = [way.recipe for way in details.constructions]
    whole = [as_cell(details.permutation), " ".join(f"{hop:+}" for hop in details.hops)]
    shown = whole if full else [in_a_few_lines(text, _FACTS_INDENT) for text in whole]
    permutation, hops = shown
    facts(
        [
            ("Label", details.label),
            ("Order", ", ".join([str(details.n), *marks])),
            ("Permutation", permutation),
            ("", "You counted from 0, so 1 was added to each tone." if was_from_zero else None),
            ("Hops", hops or None),
            ("Maximal hop", f"{details.max_hop} (the lower bound is {details.lower_bound})"),
            ("Constructions", ways[0] if ways else details.method or "no known construction"),
            *(("", way) for way in ways[1:]),
            ("Sources", ", ".join(details.sources) or None),
        ],
        {
            "Hops": {rf"[-+]{details.max_hop}\b": LARGEST_HOP},
            "Maximal hop": {rf"\b{details.lower_bound}(?= \()": GOOD},
        },
    )
    return shown != whole


def print_dots(details: "catalogue.Details", full: bool) -> bool:
    """Print the dots if the terminal is wide enough. Return whether they need --full."""
    if 2 * details.n + 4 > width():
        return False
    if details.n > _LARGEST_DOTS and not full:
        return True
    print()
    if is_drawing():
        _draw_dots(details)
    else:
        for row in range(1, details.n + 1):
            print(f"{row:>3}", *("X" if f == row else "." for f in details.permutation))
    return False


def _draw_dots(details: "catalogue.Details") -> None:
    """Draw the dots with numbered slots, and colour both ends of each largest hop."""
    slots = range(1, details.n + 1)
    step = 1 if details.n < 10 else _SLOTS_BETWEEN_NUMBERS
    numbers = "".join(f"{slot:>{2 * step}}" for slot in slots if slot % step == 0)
    print_marked(f"   {numbers}", {".+": FAINT})
    starts = {slot for slot, hop in enumerate(details.hops, 1) if abs(hop) == details.max_hop}
    for tone in slots:
        slot = details.permutation.index(tone) + 1
        cells = " ".join("\u25cf" if own == slot else "\u00b7" for own in slots)
        dot = LARGEST_HOP if slot in starts or slot - 1 in starts else "bold"
        print_marked(f"{tone:>3} {cells}", {"[^\u25cf]+": FAINT, "\u25cf": dot})
    legend("Time runs to the right, and tone 1 is at the top. Magenta marks the largest hop.")


def print_class(details: "catalogue.Details") -> None:
    """Print the array's peaks against its images, and those of all pairs in its class."""
    print("\nAgainst its images")
    table(
        ["relation", "other_label", "peak", "at_origin"],
        [
            (
                c.relation,
                c.other_label,
                good_if(is_least_peak(c.peak, details.n), c.peak),
                c.at_origin,
            )
            for c in details.correlations
        ],
    )
    legend(GREEN_VALUES)
    print(f"\nClass {details.class_label}, with peak/origin value for each pair")
    numbers = [member.label[-2:] for member in details.members]
    rows = []
    for number, member in zip(numbers, details.members, strict=True):
        pairs = {c.other_label[-2:]: f"{c.peak}/{c.at_origin}" for c in member.correlations}
        rows.append([number, *("." if other == number else pairs[other] for other in numbers)])
    table(
        ["label", "orientation", "hop", "construction"],
        [
            (m.label, m.orientation, good_if(m.max_hop == details.lower_bound, m.max_hop), m.recipe)
            for m in details.members
        ],
        ["construction"],
    )
    print()
    table(["", *numbers], rows)
