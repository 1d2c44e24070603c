"""The account of a file: a check for arrays that the file holds but the result lacks.

The account does not rely on the parsers to report what they drop. It finds the runs of numbers in
the raw text by itself. Each row of the result then removes its own run, and the user is told of the
runs that remain.
"""

import re
from array import array
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from catalogue.files.reading.lists import Line
from catalogue.files.reading.numbers import CONJUNCTION, plain_numbers
from catalogue.files.reading.tones import SURE_ORDER, is_costas, is_counting, is_permutation
from catalogue.wording import listed, place_in_file

# Numbers with the same separator between them.
_RUN = re.compile(r"\b\d{1,5}+(?: *+([,;&|/-]?) *+\d{1,5}+(?: *+\1 *+\d{1,5}+)*)?\b", re.ASCII)
_NO_TONE = re.compile(r"-(?<![\w-]-)[0-9]+|\.(?<=[0-9]\.)0*[1-9]\w*")
_CLUTTER = re.compile(r"""</?\w+>|\\[nt]|["'`*$\t\xa0]|\.0*|[uUlL](?<=[0-9].)\w*""")
_LAST_LINK, _WORD_AND_NUMBER = re.compile(rf"{CONJUNCTION}(?=[0-9])"), re.compile("[a-z] [0-9]")
AMID_TEXT, _MARGIN = "within other text", " ,;&|\\#%/!<>-"
_MOST_KEPT, _MOST_BYTES, _MOST_NAMED = 50_000, 2**21, 20
_END = -(2**62)  # marks the end of a row in `_taken`


class Account:
    """Tracks the Costas arrays of order 4 or more.

    With `any_pattern`, tracks all lists that long.
    """

    def __init__(self, any_pattern: bool) -> None:
        self._any_pattern = any_pattern
        # For each run that is not in the result: its place, and the reason if that is known.
        self._open: dict[bytes, tuple[str, str]] = {}
        # Places that hold a comment, and a pattern.
        self._comments, self._covered = set[str](), set[str]()
        self._taken = bytearray(_packed([_END]))  # the first rows of the result

    def watched(self, lines: Iterable[Line], part: str | None = None) -> Iterator[Line]:
        """Pass the lines through and record their runs. A run may continue on the next line."""
        start, pieces, seen = 0, list[list[int]](), set[int]()
        for line, text in lines:
            runs = _runs_in(text)
            for run in runs:
                self.leave(part, line, run)
            goes_on = runs[0] and seen.isdisjoint(runs[0]) and not self._any_pattern
            pieces += runs[:1] if goes_on else []
            if not goes_on or len(runs) > 1:
                self.leave(part, start, list(chain(*pieces)) if len(pieces) > 1 else [])
                start, pieces, seen = line, runs[-1:], set()
            start = start if seen else line
            seen.update(runs[-1])
            yield line, text
        self.leave(part, start, list(chain(*pieces)) if len(pieces) > 1 else [])

    def look_through(self, lines: Iterable[Line], part: str | None = None) -> None:
        deque(self.watched(lines, part), 0)

    def leave(self, part: str | None, line: int, values: Sequence[int], why: str = "") -> None:
        """Record numbers that are not in the result so far, with the reason if it is known."""
        if len(values) < SURE_ORDER or (max(values) > len(values) and not self._any_pattern):
            return
        most = 2 * _MOST_KEPT if len(self._open) >= _MOST_KEPT and is_costas(values) else _MOST_KEPT
        if len(self._open) < most and ((key := _packed(values)) not in self._open or why):
            self._open[key] = place_in_file(part, line), why

    def note_comment(self, part: str | None, line: int) -> None:
        if len(self._comments) < _MOST_KEPT:
            self._comments.add(place_in_file(part, line))

    def take(self, part: str | None, line: int, values: Sequence[int]) -> None:
        """Record that these numbers are in the result. A pattern accounts for its whole line."""
        self._open.pop(_packed(values), None)
        if self._any_pattern and values:
            self._covered.add(place_in_file(part, line))
        is_kept = len(self._taken) < _MOST_BYTES and len(values) >= SURE_ORDER
        if is_kept and (self._any_pattern or is_permutation(values)):
            self._taken += _packed([*values, _END])

    def _is_lost(self, values: list[int], place: str, why: str) -> bool:
        """Whether to report a run. One within text may be only part of a row that was read."""
        if is_counting(values) or not (self._any_pattern or is_costas(values)):
            return False
        if why != AMID_TEXT:
            shifted = ([_END, *(value + by for value in values), _END] for by in (-1, 0, 1))
            return not any(_packed(row) in self._taken for row in shifted)
        is_a_part = _packed(values) in self._taken or _packed([*values[1:], _END]) in self._taken
        return not (is_a_part or place in self._covered)

    def sentences(self) -> Iterator[str]:
        """Yield one sentence for each reason why runs were left out, with their places."""
        places: dict[str, dict[str, None]] = {}
        for key, (place, why) in self._open.items():
            why = why or ("in a comment" if place in self._comments else AMID_TEXT)
            if self._is_lost(array("q", key).tolist(), place, why):
                places.setdefault(why, {})[place] = None
        thing = "a list" if self._any_pattern else "an array"
        for why, own in places.items():
            verb = "each hold" if len(own) > 1 else "holds"
            yield f"{listed(list(own), _MOST_NAMED)} {verb} {thing} {why}"


def _packed(values: Sequence[int]) -> bytes:
    return array("q", values).tobytes()


def _runs_in(text: str) -> list[list[int]]:
    """Return the runs of numbers in a line. An empty run at either end stands for words there.

    A number can belong to two runs, as the 3 does in `1,20,3 1 4`.
    """
    if numbers := plain_numbers(inner := text.strip(" ,").strip("{}[]")):
        return [numbers] if inner == text.strip(" ,") else [[], numbers, []]
    if _WORD_AND_NUMBER.search(text) and (linked := _LAST_LINK.sub(",", text)) != text:
        text = f"{text} or {linked}"  # the number after "and" may or may not belong to the list
    text = re.sub("0x[0-9a-fA-F]{1,4}", lambda found: str(int(found[0], 16)), text)
    text = _CLUTTER.sub(" ", _NO_TONE.sub("x", text)).strip(_MARGIN)
    runs, at = [] if text[:1].isdigit() else [list[int]()], 0
    while found := _RUN.search(text, at):
        words = found[0].replace(found[1] or " ", " ").split()
        runs.append(plain_numbers(" ".join(words)) or list(map(int, words)))
        is_shared = len(words) > 1 and found.end() < len(text)
        at = found.end() - len(words[-1]) if is_shared else found.end()
    return runs if runs and at == len(text) else [*runs, []]
