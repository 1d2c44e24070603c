"""The account of a file: the lists that stand in it, and are no rows of the result.

It does not rely on the formats to report what they drop. It finds the runs of numbers in the raw
text for itself, and each row of the result then strikes its own run off.
"""

import re
from array import array
from collections.abc import Iterable, Iterator, Sequence

from catalogue.files.reading.lists import SURE_ORDER, Line, is_costas, is_counting
from catalogue.files.reading.numbers import CONJUNCTION, plain_numbers
from catalogue.wording import listed, place_in_file

# Numbers with the same separator between them.
_RUN = re.compile(r"\b\d{1,5}+(?: *+([,;&|/-]?) *+\d{1,5}+(?: *+\1 *+\d{1,5}+)*)?\b", re.ASCII)
_NO_TONE = re.compile(r"(?<![\w-])-[0-9]+|[0-9]\.0*[1-9]\w*")
_CLUTTER = re.compile(r"""</?\w+>|\\[nt]|["'`*$\t\xa0]|\.0*""")
_LAST_LINK = re.compile(rf"{CONJUNCTION}(?=[0-9])")
_MARGIN = " ,;&|\\#%/!<>-"
_MOST_KEPT, _MOST_NAMED = 50_000, 20


class Account:
    """Of Costas arrays of order 4 or more; or, with `any_pattern`, of all lists that long."""

    def __init__(self, any_pattern: bool) -> None:
        self.open: dict[bytes, tuple[str, str | None]] = {}  # the place, and any known reason
        self.comments: set[str] = set()  # the places of those that hold numbers
        self._any_pattern, self._taken = any_pattern, set[int]()

    def watched(self, lines: Iterable[Line], part: str | None = None) -> Iterator[Line]:
        """The same lines. An array may run on from one line to the next."""
        start, held = 0, dict[int, None]()
        for line, text in lines:
            bare = text.strip(_MARGIN)
            if not (numbers := plain_numbers(text)):
                linked = _LAST_LINK.sub(",", text)  # the list of a sentence may end either way
                bare = text if linked == text else f"{text} or {linked}"
                bare = _CLUTTER.sub(" ", _NO_TONE.sub("x", bare)).strip(_MARGIN)
            runs = [numbers] if numbers else list(_runs_in(bare))
            goes_on = runs and bare[0].isdigit() and held.keys().isdisjoint(runs[0])
            if held and goes_on:
                held.update(dict.fromkeys(runs[0]))
            if not (held and goes_on and len(runs) == 1):
                self.leave(part, start, list(held))
                start, held = line, dict.fromkeys(runs[-1] if runs else ())
            if not bare[-1:].isdigit() or self._any_pattern:
                self.leave(part, start, list(held))
                held = {}
            for run in runs:
                self.leave(part, line, run)
            yield line, text
        self.leave(part, start, list(held))

    def leave(self, part: str | None, line: int, values: Sequence[int], why: str = "") -> None:
        """These numbers are not in the result so far."""
        if len(values) < SURE_ORDER or (max(values) > len(values) and not self._any_pattern):
            return
        if len(self.open) < _MOST_KEPT or (len(self.open) < 2 * _MOST_KEPT and is_costas(values)):
            key = self.key(values)
            if hash(key) not in self._taken and (why or key not in self.open):
                self.open[key] = place_in_file(part, line), why

    def note_comment(self, part: str | None, line: int) -> None:
        if len(self.comments) < _MOST_KEPT:
            self.comments.add(place_in_file(part, line))

    def take(self, values: Sequence[int]) -> None:
        """These numbers are a row of the result."""
        if len(values) >= SURE_ORDER:
            self.open.pop(key := self.key(values), None)
            if len(self._taken) < _MOST_KEPT:
                self._taken.add(hash(key))

    def key(self, values: Sequence[int]) -> bytes:
        """An array is the same whether it counts from 0 or from 1."""
        is_shifted = 0 in values and not self._any_pattern
        return array("q", [value + 1 for value in values] if is_shifted else values).tobytes()

    def sentences(self) -> list[str]:
        """One for each reason, with its places."""
        places: dict[str, dict[str, None]] = {}
        for key, (place, why) in self.open.items():
            values = array("q", key).tolist()
            if not is_counting(values) if self._any_pattern else is_costas(values):
                usual = "in a comment" if place in self.comments else "within other text"
                places.setdefault(why or usual, {})[place] = None
        thing = "a list" if self._any_pattern else "an array"
        return [
            f"{listed(list(own), _MOST_NAMED)} {'each hold' if len(own) > 1 else 'holds'} "
            f"{thing} {why}"
            for why, own in places.items()
        ]


def _runs_in(text: str) -> Iterator[list[int]]:
    """In `1,20,3 1 4 0` the 3 ends one run and starts the next."""
    at = 0
    while found := _RUN.search(text, at):
        words = found[0].replace(found[1] or " ", " ").split()
        yield list(map(int, words))
        is_shared = len(words) > 1 and found.end() < len(text)
        at = found.end() - len(words[-1]) if is_shared else found.end()
