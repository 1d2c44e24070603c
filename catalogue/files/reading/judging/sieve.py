"""Telling the arrays in a file from its other lists of numbers.

A table of arrays is taken whole, bad rows and all. From anything else come the Costas arrays, and
whatever looks like one of them mistyped.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice

from catalogue.files.reading.judging.layouts import tones_of
from catalogue.files.reading.rows import TOO_LONG, Row, Setting, is_costas, is_permutation

_ROWS_TO_JUDGE_BY = 200
_MOST_DOUBTFUL = 1000
_LISTS_OF_A_PROGRAM = 3
# From these orders on, a Costas array is unlikely to be something else by chance.
_SURE_ORDER = {Setting.TABLE: 4, Setting.EMBEDDED: 4, Setting.ARGUMENTS: 5}


def is_nearly_an_array(numbers: Sequence[float]) -> bool:
    """Whether most of the numbers could be a permutation's. One that only rises is a range.

    >>> is_nearly_an_array([7, 5, 2, 6, 1, 3, 4, 9, 9]), is_nearly_an_array([4, 31, 59, 91])
    (True, False)
    """
    fitting = len(set(numbers).intersection(range(len(numbers) + 2)))
    is_range = list(numbers) in (sorted(numbers), sorted(numbers, reverse=True))
    return len(numbers) > 3 and 4 * fitting >= 3 * len(numbers) and not is_range


class Sieve:
    """The choice of one file's arrays. `passed_over` hears of the rest, and `suspects` lists those
    of them that were nearly arrays."""

    def __init__(self, passed_over: Callable[[Row], None]) -> None:
        self.suspects: list[Row] = []
        self._passed_over = passed_over
        self._doubtful: list[Row] = []
        self._embedded = 0
        self._orders: set[int] = set()
        self._names: set[str | None] = set()

    def sift(self, rows: Iterable[Row], declared: bool) -> Iterator[Row]:
        """What to take from one group at once."""
        remaining = iter(rows)
        head = list(islice(remaining, _ROWS_TO_JUDGE_BY))
        if not head:
            return
        declared |= head[0].group.setting == Setting.DECLARED
        if head[0].group.setting != Setting.TABLE:
            self._embedded += 1
        elif self._embedded >= _LISTS_OF_A_PROGRAM and not any(map(_is_sure, head)):
            # In a program or a report, numbers on a line of their own are no table of arrays.
            group = replace(head[0].group, setting=Setting.EMBEDDED)
            head = [row._replace(group=group) for row in head]
            remaining = (row._replace(group=group) for row in remaining)
        is_table = declared or _is_table(head)
        orders = {len(row.values) for row in head if is_permutation(row.values)}
        for row in chain(head, remaining):
            if declared or (_belongs(row, orders) if is_table else _stands_out(row, len(head))):
                self._orders.add(len(row.numbers))
                if len(self._names) < _MOST_DOUBTFUL:
                    self._names.add(row.name)
                yield row
            elif _is_doubtful(row) and len(self._doubtful) < _MOST_DOUBTFUL:
                self._doubtful.append(row)
            else:
                self._passed_over(row)

    def rest(self, is_named: bool) -> Iterator[tuple[Row, bool]]:
        """What to take once the whole file is known, and whether it was read as tones.

        A file that the user named is meant to hold an array, so if it has none, its best
        candidates are given with their faults.
        """
        for row in self._doubtful:
            is_like_an_array = is_nearly_an_array(row.numbers)
            if self._orders:
                has_typo = is_like_an_array and not is_permutation(row.values)
                is_wanted = has_typo and any(abs(len(row.numbers) - n) <= 1 for n in self._orders)
                is_wanted |= (
                    bool(row.name)
                    and row.name in self._names
                    and is_permutation(row.values)
                    and row.group.setting != Setting.ARGUMENTS
                )
            elif row.group.setting == Setting.TABLE:
                is_wanted = True
            elif _is_in_tones(row):
                yield tones_of(row, unasked=True), True
                continue
            else:
                is_wanted = is_named and (
                    is_like_an_array or is_permutation(row.values) or row.problem == TOO_LONG
                )
            if is_wanted:
                yield row, False
            else:
                self._passed_over(row)
                if is_like_an_array:
                    self.suspects.append(row)


def _is_sure(row: Row) -> bool:
    return len(row.values) >= _SURE_ORDER[Setting.TABLE] and is_costas(row.values)


def _is_table(rows: list[Row]) -> bool:
    setting = rows[0].group.setting
    permutations = [row.values for row in rows if is_permutation(row.values)]
    are_most = 2 * len(permutations) >= len(rows)
    if setting == Setting.TABLE:
        return are_most or any(
            is_nearly_an_array(row.numbers) or (len(row.values) > 3 and is_permutation(row.values))
            for row in rows
        )
    is_called_so = setting == Setting.EMBEDDED and "costas" in (rows[0].name or "").lower()
    least = 1 if is_called_so and len(permutations) == len(rows) else _SURE_ORDER[setting]
    return are_most and any(len(f) >= least and is_costas(f) for f in permutations)


def _belongs(row: Row, orders: set[int]) -> bool:
    """Whether a row of a table is meant as an array. One with a name of its own need not be."""
    return (
        (row.group.setting == Setting.TABLE and (row.name is None or bool(row.problem)))
        or len(row.numbers) in orders
        or is_permutation(row.values)
        or is_nearly_an_array(row.numbers)
    )


def _stands_out(row: Row, neighbours: int) -> bool:
    """Whether a row among other data is a Costas array too long to be one by chance."""
    return len(row.values) >= (5 if neighbours < 20 else 7) and is_costas(row.values)


def _is_in_tones(row: Row) -> bool:
    return len(row.numbers) > 4 and is_costas(tones_of(row, unasked=True).values)


def _is_doubtful(row: Row) -> bool:
    if row.group.setting == Setting.ARGUMENTS and len(row.numbers) < 4:
        return False
    return (
        row.group.setting == Setting.TABLE
        or row.problem == TOO_LONG
        or (len(row.values) > 1 and is_permutation(row.values))
        or is_nearly_an_array(row.numbers)
        or _is_in_tones(row)
    )
