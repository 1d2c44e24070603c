"""Arrays drawn for people."""

from collections.abc import Iterable

import catalogue
from catalogue.cli.output import facts, paragraph, table, width
from catalogue.files.tabular import as_cell


def print_with_permutations(arrays: Iterable["catalogue.Array"]) -> None:
    """A heading for each array, and its frequencies under it."""
    for array in arrays:
        peak = "" if array.peak is None else f"  peak {array.peak}"
        paragraph(
            f"{array.label}  hop {array.max_hop}{peak}  {array.recipe or array.method}", "", "  "
        )
        paragraph(as_cell(array.permutation), "  ", "  ")


def print_details(details: "catalogue.Details") -> None:
    """The facts, the dots if they fit, and the class."""
    marks = ["symmetric"] * details.is_symmetric + ["Lempel"] * details.is_lempel
    ways = [way.recipe for way in details.constructions]
    facts(
        [
            ("Label", details.label),
            ("Order", ", ".join([str(details.n), *marks])),
            ("Permutation", details.permutation),
            ("Hops", " ".join(f"{hop:+}" for hop in details.hops) or None),
            ("Maximal hop", f"{details.max_hop} (the lower bound is {details.lower_bound})"),
            ("Constructions", ways[0] if ways else details.method or "no known construction"),
            *(("", way) for way in ways[1:]),
            ("Sources", ", ".join(details.sources) or None),
        ]
    )
    if 2 * details.n + 4 <= width():
        print()
        for row in range(1, details.n + 1):
            print(f"{row:>3}", *("X" if f == row else "." for f in details.permutation))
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
