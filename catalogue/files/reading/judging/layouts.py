"""Other ways to read a group of rows than one array in each.

One is taken unasked only if the rows themselves are no arrays and it alone gives Costas arrays.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain

import numpy as np

from catalogue.errors import InputError
from catalogue.files.reading.judging.items import understood_alone
from catalogue.files.reading.judging.rows import Row
from catalogue.files.reading.judging.stacking import stacked
from catalogue.files.reading.lists import (
    SURE_ORDER,
    Ends,
    Setting,
    is_costas,
    is_counting,
    is_permutation,
)
from catalogue.files.reading.notes import FileNotes
from catalogue.files.reading.options import Options
from catalogue.limits import MAX_ORDER
from catalogue.parameters import named

_MOST_ROWS, MOST_NUMBERS = 2 * MAX_ORDER, 2**22
_TONE_TOLERANCE = 0.02  # of the spacing, for rounded frequencies

Tell = Callable[[Row, str], None]


def reread(rows: Iterable[Row], options: Options, notes: FileNotes) -> Iterator[Row]:
    """The rows of one group, as arrays. The notes hear how they were read, if not plainly."""

    def tell(row: Row, how: str) -> None:
        notes.tell(row.group.part, row.line, how)

    remaining = iter(rows)
    block, is_whole = _first_block(remaining, stop_if_plain=options.layout is None)
    if _take_header_off(block, options, tell):
        block, remaining = list(map(_without_index, block)), map(_without_index, remaining)
    if options.layout in _ASKED:
        if not is_whole and options.layout in ("columns", "pairs"):
            raise InputError(
                f"{named('layout', options.layout)} reads at most {_MOST_ROWS:,} rows at once"
            )
        return stacked(_as_asked(block, remaining, options), options)
    if options.layout is None and is_whole:
        if options.header is None and (rest := _under_lone_zero(block, tell)):
            return iter(rest)
        if other := _only_reading(block, tell, options):
            for row in () if options.any_pattern else block:
                notes.account.leave(row.group.part, row.line, row.values, "in a row of other data")
            return iter(other)
    return stacked(chain(block, remaining), options)


def _take_header_off(block: list[Row], options: Options, tell: Tell) -> bool:
    """Remove a first row that is a header. Returns whether each row starts with its own number."""
    filled = [row for row in block if not row.is_gap]
    if options.header and len(filled) > 1 and (filled[0].is_word or _may_be_header(filled[0])):
        width = len(filled[0].items)
    elif options.header is None and options.layout != "rows" and (width := _header_width(filled)):
        labels, first = filled[0].values, filled[1].values
        is_indexed = len(first) > width and is_counting([row.items[0] for row in filled[1:]])
        is_from_one = 0 not in first and (
            is_permutation(first) or _all_costas(_as_columns(filled[1:]))
        )
        if options.any_pattern and not (labels[0] == 0 and (is_indexed or is_from_one)):
            both = f"{named('header', True)} or {named('header', False)}"
            raise InputError(f"{filled[0].place} counts up, as a header or a sweep: pass {both}")
        tell(
            filled[0], f"counts up, and was taken for a header ({named('header', False)} reads it)"
        )
    else:
        if has_index := options.layout is None and _has_index(filled):
            tell(filled[0], "and the rows after it start with their numbers, which were left out")
        return has_index
    block.remove(filled[0])
    return len(filled[1].items) == width + 1


def _with_numbers(block: list[Row]) -> list[Row]:
    return [row for row in block if not (row.is_gap or row.is_word)]


def _first_block(rows: Iterator[Row], stop_if_plain: bool) -> tuple[list[Row], bool]:
    """Enough rows to judge by, and whether those are all."""
    block, numbers, plain = [], 0, 0
    for row in rows:
        block.append(row)
        numbers += len(row.values)
        plain += len(row.values) >= SURE_ORDER and is_permutation(row.values)
        if len(block) > _MOST_ROWS or numbers > MOST_NUMBERS or (stop_if_plain and plain > 20):
            return block, False
    return block, True


def _may_be_header(row: Row) -> bool:
    """A header of words never comes here, and the row under it must not be lost in its place."""
    return row.group.setting == Setting.TABLE and (row.line == 1 or is_counting(row.values))


def _header_width(rows: list[Row]) -> int:
    """A first row 0, 1, 2, ... over rows that are as long, or longer by an index, labels them."""
    if len(rows) < 2 or not rows[0].group.stands_alone:
        return 0
    labels, below = rows[0].values, {len(row.items) for row in rows[1:]}
    is_over_columns = list(labels) == [0, 1] and _all_costas(_as_columns(rows[1:]))
    fits = len(rows[1].items) - len(labels) in (0, 1) and (len(below) == 1 or len(labels) > 3)
    if (len(labels) > 2 or is_over_columns) and fits and is_counting(labels):
        # 1 2 3 may also head a list of all permutations, or of arrays of several orders.
        is_longer_array = len(rows[1].values) > len(labels) and all(
            is_permutation(row.values) for row in rows[1:]
        )
        return len(labels) if labels[0] == 0 or not is_longer_array else 0
    return 0


def _has_index(rows: list[Row]) -> bool:
    """Whether each row is its own number and then an array."""
    return (
        len(rows) > 1
        and all(len(row.values) > SURE_ORDER for row in rows)
        and is_counting([row.values[0] for row in rows])
        and all(is_permutation(row.values[1:]) for row in rows)
    )


def _without_index(row: Row) -> Row:
    return row.holding(row.values[1:]) if len(row.values) > 1 else row


def _under_lone_zero(block: list[Row], tell: Tell) -> list[Row]:
    """pandas heads a single column with 0, which may as well be the first tone."""
    rows = [row for row in block if not row.is_gap]
    if (
        len(rows) <= SURE_ORDER
        or list(rows[0].values) != [0]
        or rows[0].group.setting != Setting.TABLE
    ):
        return []
    whole = list(stacked(rows))
    rest = list(stacked(rows[1:])) if len(rows[1].values) == 1 else _as_pairs(rows[1:])
    if not _all_costas(rest):
        return []
    if _all_costas(whole):
        tell(
            rows[0],
            "holds a 0 that was read as the first tone, but may be a header: "
            f"settle that with {named('header', True)} or {named('header', False)}",
        )
        return []
    tell(rows[0], f"holds a 0 that was taken for a header ({named('header', False)} reads it)")
    return rest


def _all_costas(rows: Sequence[Row]) -> bool:
    return bool(rows) and all(
        len(row.values) >= SURE_ORDER and is_costas(row.values) for row in rows
    )


def _only_reading(block: list[Row], tell: Tell, options: Options) -> list[Row]:
    """The arrays by the one other reading that works, a row that names the doubt, or nothing."""
    rows = _with_numbers(block)
    if not rows or all(is_permutation(row.values) for row in stacked(block)):
        return []
    if found := _as_pictures(rows) or _faults_in_columns(rows):
        return found
    # Small whole numbers are a pattern's own tones, however evenly they are spaced.
    are_tones = options.any_pattern and all(r.values and max(r.values) < 100 for r in rows)
    is_table = rows[0].group.stands_alone
    readings = {"pairs": _as_pairs(rows), "columns": _as_columns(rows), "digits": _as_digits(rows)}
    is_column = all(len(row.items) == 1 for row in rows)
    # A word in or beside a column that would be an array without it has been judged already.
    is_judged = is_column and (
        any(row.is_word for row in block[1:]) or is_permutation([row.items[0] for row in rows])
    )
    if is_table and not (is_judged or are_tones):
        readings["tones"] = _as_tones(rows, unasked=True)
    least = SURE_ORDER if is_table else SURE_ORDER + 1  # among other data, accidents are likelier
    working = {
        name: found
        for name, found in readings.items()
        if _all_costas(found) and len(found[0].values) >= least
    }
    if len({tuple(tuple(row.values) for row in found) for found in working.values()}) > 1:
        doubt = " or as ".join(f"{_ASKED[name][0]} ({named('layout', name)})" for name in working)
        numbers = next(iter(working.values()))[0].values
        return [rows[0].failing(f"these rows read as {doubt}: say which", numbers)]
    for name, found in working.items():
        tell(rows[0], f"starts what can only be {_ASKED[name][0]} ({named('layout', name)})")
        return found
    if is_table and not is_column and _all_costas(joined := _as_wrapped(rows)):
        tell(rows[0], "starts what can only be arrays that run over several lines")
        return joined
    return _near_miss(rows, readings) if is_table and not options.any_pattern else []


def _near_miss(rows: list[Row], readings: dict[str, list[Row]]) -> list[Row]:
    """If some other reading nearly works, the rows' own faults would be beside the point."""
    for name, found in readings.items():
        fitting = sum(len(row.values) >= SURE_ORDER and is_permutation(row.values) for row in found)
        if 2 * fitting >= len(found) > 0 and not any(_all_costas([row]) for row in rows):
            problem = f"these rows are no arrays, and as {_ASKED[name][0]} not all are Costas"
            return [
                rows[0].failing(
                    f"{problem}: {named('layout', name)} names the faults", found[0].items
                )
            ]
    return []


def _faults_in_columns(rows: list[Row]) -> list[Row]:
    """The bad rows of a table whose arrays run down its columns. The others are not to blame."""
    faulty, sound = [row for row in rows if row.problem], [row for row in rows if row.values]
    columns = [column.values for column in _as_columns(sound)] if len(sound) >= SURE_ORDER else []
    fit = all(
        len(set(column)) == len(column) and max(column, default=0) <= len(rows)
        for column in columns
    )
    is_by_rows = 2 * sum(is_permutation(row.values) for row in sound) >= len(sound)
    return faulty if columns and fit and not is_by_rows else []


def _as_pictures(rows: list[Row]) -> list[Row]:
    """Zeros and ones with no spaces between them."""
    if not all(
        row.listed.digits and len(row.listed.digits) > 2 and not row.listed.digits.strip("01")
        for row in rows
    ):
        return []
    return list(stacked(row.holding(list(map(int, row.listed.digits or ""))) for row in rows))


def _as_pairs(rows: list[Row]) -> list[Row]:
    """(slot, frequency) in each row. A slot that comes again starts the next array."""
    if any(len(row.values) != 2 for row in rows):
        return []
    arrays: list[tuple[Row, dict[int, int]]] = []
    dots: dict[int, int] = {}
    for row in rows:
        slot, frequency = row.values
        if not arrays or slot in dots:
            arrays.append((row, dots := {}))
        dots[slot] = frequency
    return [
        first.holding([dots[slot] for slot in sorted(dots)])
        if is_permutation(list(dots))
        else first.failing("the slots of these pairs have a gap")
        for first, dots in arrays
    ]


def _as_columns(rows: list[Row], keep_all: bool = False) -> list[Row]:
    """An array in each column, but for one that only counts the rows."""
    if len({len(row.values) for row in rows}) != 1 or len(rows[0].values) < 2:
        return []
    columns = zip(*(row.values for row in rows), strict=True)
    titles = reversed(rows[0].group.titles)  # an index has none
    labels = [next(titles, "") for _ in rows[0].values][::-1]
    return [
        Row(rows[0].listed._replace(label=label), column)
        for label, column in zip(labels, columns, strict=True)
        if len(rows) < 3 or not is_counting(column) or (keep_all and (label or not any(labels)))
    ]


def _as_digits(rows: list[Row]) -> list[Row]:
    """Each digit a frequency."""
    if not all(row.listed.digits and len(row.listed.digits) <= 10 for row in rows):
        return []
    return [row.holding(list(map(int, row.listed.digits or ""))) for row in rows]


def _as_tones(rows: list[Row], unasked: bool = False) -> list[Row]:
    """Equally spaced frequencies, numbered from the lowest."""
    if all(len(row.items) == 1 for row in rows):
        column = rows[0].listed._replace(items=[row.items[0] for row in rows], ends=Ends.BARE)
        rows = [understood_alone(column)]
    return [tones_of(row, unasked) for row in rows]


def tones_of(row: Row, unasked: bool) -> Row:
    """The row's frequencies by their ranks, or the reason why they are not those of an array."""
    if row.problem and "whole number" not in row.problem:
        return row
    tones = np.array(row.items, float)
    if len(tones) > 1 and np.all(np.abs(tones) < 1e18) and np.ptp(tones):
        spacing = np.ptp(tones) / (len(tones) - 1)
        steps = (tones - tones.min()) / spacing
        ranks = np.rint(steps).astype(int).tolist()
        # 2 3 5 4 has more likely lost its 1 than been shifted.
        is_shifted = spacing == 1 and tones.min() < 10 and abs(tones.min() + tones.max()) > 1
        is_even = np.abs(steps - ranks).max() <= _TONE_TOLERANCE and is_permutation(ranks)
        if is_even and not (unasked and is_shifted):
            return row.holding([rank + 1 for rank in ranks])
    return row.failing("the tones are not equally spaced, each once")


def _as_wrapped(rows: list[Row]) -> list[Row]:
    """A row that repeats no number of the rows before it continues them."""
    arrays: list[tuple[Row, list[int]]] = []
    values: list[int] = []
    seen: set[int] = set()
    for row in rows:
        if row.problem:
            return []
        if not arrays or not seen.isdisjoint(row.values):
            arrays.append((row, values := []))
            seen.clear()
        values.extend(row.values)
        seen.update(row.values)
    return [first.holding(values) for first, values in arrays]


def _as_asked(block: list[Row], remaining: Iterator[Row], options: Options) -> Iterator[Row]:
    words, reading = _ASKED[options.layout]
    if options.layout == "columns":  # a pattern that counts up is a sweep
        reading = partial(_as_columns, keep_all=options.any_pattern)
    while block:
        # A word under a column may be a part of it, so it is not passed over.
        rows = [
            row for at, row in enumerate(block) if not (row.is_gap or (row.is_word and at == 0))
        ]
        if rows:
            unfit = rows[0].failing(f"these rows cannot be read as {words}")
            yield from reading(rows) or [unfit]
        block = _first_block(remaining, stop_if_plain=False)[0]


_ASKED: dict[str | None, tuple[str, Callable[[list[Row]], list[Row]]]] = {
    "pairs": ("(slot, frequency) pairs", _as_pairs),
    "columns": ("an array in each column", _as_columns),
    "digits": ("digits run together", _as_digits),
    "tones": ("equally spaced tones, numbered from the lowest", _as_tones),
}
