"""Telling the arrays in a file from its other lists of numbers.

A table of arrays is taken whole, including its bad rows. From any other data we take the Costas
arrays, the lists whose names say that they are Costas arrays, and lists that look like mistyped
ones.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from catalogue.files.reading.judging.layouts import tones_of
from catalogue.files.reading.judging.rows import TOO_LONG, Row, could_be_costas, is_nearly_an_array
from catalogue.files.reading.lists import Setting
from catalogue.files.reading.notes import FileNotes
from catalogue.files.reading.tones import SURE_ORDER, is_costas, is_permutation, tones_among
from catalogue.parameters import named

_ROWS_TO_JUDGE_BY = 200
_MOST_DOUBTFUL, _MOST_WAITING = 1000, 3000
_LONG_ORDER = 7  # from this order on, a list is unlikely to be nearly an array by chance
# COSTAS_8 or kCostasTable, but not costas_positions.
_NAME_OF_AN_ARRAY = re.compile(
    r"costas(?:[\W_\d]|n|order|(?:array|code|pattern|perm|seq|sequence|table)s?)*+$", re.IGNORECASE
)


class Sieve:
    """Selects the arrays of one file, and keeps their order.

    A file that the user named should hold an array. If it has none, its best candidates are
    reported as bad rows. A file that was only found in a folder gives nothing in that case.
    """

    def __init__(self, notes: FileNotes, is_named: bool, is_declared: bool) -> None:
        self._notes, self._is_named, self._is_declared = notes, is_named, is_declared
        # The rows from the first doubtful one on, each with whether it is doubtful.
        self._waiting: list[tuple[Row, bool]] = []
        self._doubtful = 0
        self._orders, self._names = set[int](), set[str]()  # of the rows that were taken
        # The best list that was passed over: whether it is nearly an array, and its length.
        self._closest = (False, 0)

    def sifted(self, tables: Iterable[Iterator[Row]]) -> Iterator[Row]:
        """Yield the arrays and the bad rows."""
        yield from chain.from_iterable(map(self._sift, tables))
        yield from self._rest()

    def _sift(self, remaining: Iterator[Row]) -> Iterator[Row]:
        head = list(islice(remaining, _ROWS_TO_JUDGE_BY))
        is_table, size = bool(head) and self._is_table(head), len(head)
        orders = {len(row.values) for row in head if is_permutation(row.values)}
        for row in chain(head, remaining):
            setting = row.group.setting
            is_sure = self._is_declared or (self._is_named and setting == Setting.DECLARED)
            is_meant = is_sure or (_belongs(row, orders) if is_table else _stands_out(row, size))
            if is_meant or _is_named_as_an_array(row):
                yield from self._take(row)
            elif _is_doubtful(row) and self._doubtful < _MOST_DOUBTFUL:
                self._doubtful += 1
                self._waiting.append((row, True))
            else:
                self._pass_over(row)

    def _rest(self) -> Iterator[Row]:
        """Yield the waiting rows. Doubtful ones are decided by what the file has shown so far."""
        waiting, self._waiting, self._doubtful = self._waiting, [], 0
        short = [len(row.values) for row, _ in waiting if _is_short_array(row)]
        for row, is_doubtful in waiting:
            if not is_doubtful:
                is_wanted = True
            elif _is_short_array(row):
                is_wanted = self._wants_short(row, set(short), len(short) == len(waiting))
            elif not self._orders and row.group.setting != Setting.TABLE and _as_tones(row):
                how = f"was read as equally spaced tones ({named('layout', 'tones')})"
                self._notes.tell(row.raw_list, how)
                row, is_wanted = tones_of(row, unasked=True), True
            else:
                is_wanted = self._is_bad_row(row)
            if is_wanted:
                yield row
            else:
                self._pass_over(row)

    def _take(self, row: Row) -> Iterator[Row]:
        self._orders.add(len(row.items))
        if row.name and len(self._names) < _MOST_DOUBTFUL:
            self._names.update((row.name, _holder(row.name)))
        self._waiting.append((row, False))
        if not self._doubtful or len(self._waiting) > _MOST_WAITING:
            yield from self._rest()

    def _pass_over(self, row: Row) -> None:
        values, why = tones_among(row.items), "so short that among other numbers it may be chance"
        if tones := _as_tones(row):
            values, why = tones, f"as equally spaced tones ({named('layout', 'tones')})"
        elif row.problem:
            why = "within a list of other things"
        elif row.group.setting == Setting.ARGUMENTS:
            why = "as the arguments of a function"
        self._notes.account.leave(row.group.part, row.line, values, why)
        if (is_near := is_nearly_an_array(row.items), len(row.items)) > self._closest:
            self._closest = is_near, len(row.items)
            if is_near:
                self._notes.closest = f"though nearly one in {row.place}"
            elif len(row.items) >= SURE_ORDER:
                self._notes.closest = f"and its longest list, in {row.place}, is no permutation"

    def _is_table(self, rows: list[Row]) -> bool:
        group = rows[0].group
        permutations = [row.values for row in rows if is_permutation(row.values)]
        least = SURE_ORDER + 1 if group.setting == Setting.ARGUMENTS else SURE_ORDER
        has_array = any(len(f) >= least and is_costas(f) for f in permutations)
        if not group.stands_alone:
            return has_array and 2 * len(permutations) >= len(rows)
        alike = sum(is_permutation(row.values) or is_nearly_an_array(row.items) for row in rows)
        if not self._is_named:  # a log file may have one such row by chance
            is_sure = any(_stands_out(row, _ROWS_TO_JUDGE_BY) for row in rows)
            return has_array and 2 * (alike if is_sure else len(permutations)) >= len(rows)
        is_uniform = 1 < len(rows) == len(permutations) and len(set(map(len, permutations))) == 1
        return has_array or is_uniform or 2 * alike >= _ROWS_TO_JUDGE_BY

    def _wants_short(self, row: Row, short_orders: set[int], are_all_short: bool) -> bool:
        """Whether to take an array below SURE_ORDER, which might be a permutation by chance.

        It is taken if its name says that it is an array, or if the file holds nothing else.
        """
        group = row.group
        if _is_called_costas(row) or group.setting == Setting.DECLARED:
            return True
        if self._orders:  # the file may list an array of each order, from this one up
            leads_up = (short_orders | self._orders) >= set(range(len(row.values), SURE_ORDER + 1))
            return leads_up and (group.stands_alone or row.name in self._names)
        if short_orders == {1}:  # a lone number is an array only if the file has nothing else
            return row.line <= 2 and are_all_short and self._closest == (False, 0)
        if group.stands_alone:
            return self._is_named or are_all_short
        return self._is_named and are_all_short and self._closest == (False, 0)

    def _is_bad_row(self, row: Row) -> bool:
        setting, is_alike = row.group.setting, is_nearly_an_array(row.items)
        if not self._orders:
            is_candidate = is_alike or is_permutation(row.values) or row.problem == TOO_LONG
            return self._is_named and (setting == Setting.TABLE or is_candidate)
        if setting in (Setting.DECLARED, Setting.ARGUMENTS):
            return setting == Setting.DECLARED
        if not self._is_named and len(row.items) < _LONG_ORDER:
            return False
        # A permutation with another length or name may be other data, such as a Gray code.
        if is_permutation(row.values):
            is_like_a_row = setting == Setting.TABLE and len(row.values) in self._orders
            return is_like_a_row or row.name in self._names
        return is_alike and (
            (setting == Setting.TABLE and self._is_named)
            or any(abs(len(row.items) - n) <= 1 for n in self._orders)
            or _holder(row.name or "") in self._names
            or could_be_costas(row.items)
        )


def _holder(name: str) -> str:
    """Return the name of the dictionary or structure that holds a value, or else its own name."""
    return name.rpartition(".")[0] or name


def _is_called_costas(row: Row) -> bool:
    """Whether the name contains "costas". For a lone number it must also end in the order, 1."""
    name = (row.name or "").lower()
    return "costas" in name and (len(row.items) > 1 or name.endswith(("_1", ".1")))


def _is_named_as_an_array(row: Row) -> bool:
    """Whether the name makes the list a row, even a bad one.

    With a vague name such as `costas_positions`, the list must also look like an array.
    """
    if not _is_called_costas(row) or row.group.setting == Setting.ARGUMENTS:
        return False
    is_plainly_named = _NAME_OF_AN_ARRAY.search(row.name or "") is not None
    if is_permutation(row.values) or len(row.items) < SURE_ORDER:
        return is_permutation(row.values) and (is_plainly_named or len(row.items) >= SURE_ORDER)
    is_other_data = row.problem == TOO_LONG or _as_tones(row)
    return is_nearly_an_array(row.items) or (is_plainly_named and not is_other_data)


def _is_short_array(row: Row) -> bool:
    return len(row.values) < SURE_ORDER and is_costas(row.values)


def _belongs(row: Row, orders: set[int]) -> bool:
    """Whether a row of a table is meant as an array. A row with its own name may not be."""
    is_a_row = row.group.stands_alone and (row.name is None or bool(row.problem))
    is_alike = len(row.items) in orders or is_permutation(row.values)
    return is_a_row or is_alike or is_nearly_an_array(row.items)


def _stands_out(row: Row, neighbours: int) -> bool:
    """Tell whether a row among other data is a Costas array that is too long to be chance."""
    return len(row.values) >= (5 if neighbours < 20 else _LONG_ORDER) and is_costas(row.values)


def _as_tones(row: Row) -> list[int]:
    """Return the Costas array that the row gives in hertz or around a centre, or an empty list."""
    if len(row.items) <= SURE_ORDER or is_permutation(row.values):
        return []
    return list(ranks) if is_costas(ranks := tones_of(row, unasked=True).values) else []


def _is_doubtful(row: Row) -> bool:
    if row.group.setting == Setting.ARGUMENTS and len(row.items) < SURE_ORDER:
        return False
    if is_permutation(row.values) and (len(row.values) > 1 or _is_called_costas(row)):
        return True
    is_alike = is_nearly_an_array(row.items) or bool(_as_tones(row))
    return is_alike or row.group.stands_alone or row.problem == TOO_LONG
