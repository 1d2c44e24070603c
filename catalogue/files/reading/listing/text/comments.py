"""Comments, as most languages and data files write them."""

import re

from catalogue.files.reading.notes import FileNotes
from catalogue.files.reading.numbers import numerals

STRING = r'(?<!\\)"(?:[^"\\]|\\.)*+"'
# What follows the # of a spreadsheet's #DIV/0!, #N/A or too narrow ####.
_ERROR = r"(?:[^\W_a-z][^\W_a-z]*+(?:/0)?[!?]|N/A\b|NV\b|##+(?=[,;\t]|$)(?<!^###))"
_DEFINITION = r"(?:define| +define +[A-Z_0-9]+)\s.*(?:\{|[0-9],|\\$)"  # of a list, in C
_MARKS = ("#", "%", "/", "!", "--")  # looking for these first is many times faster
_CONTEXT = 300  # characters
_START = re.compile(
    rf"{STRING}|(?P<block>/\*)|(?P<or_operator>(?<!:)//|(?<![^\s;,\]])%)"
    rf"|^\s*#(?={_DEFINITION})|(?P<line>^\s*#(?![,;\t]|[0-9]+:|{_ERROR})"
    rf"|(?<=[\s;,\]])#(?![0-9]|{_ERROR}))|(?P<in_brackets>(?<![^\s,])(?:!|--)(?!\S))"
)


class Comments:
    """Takes the comments off a text's lines, and notes those that hold numbers."""

    def __init__(self, notes: FileNotes, part: str | None) -> None:
        self.is_open = False
        self._notes, self._part = notes, part

    def removed(self, line: int, text: str, is_in_brackets: bool) -> str:
        if not self.is_open and not any(map(text.__contains__, _MARKS)):
            return text
        kept, at = [], 0
        while at < len(text):
            if self.is_open:
                comment, closed, _ = text[at:].partition("*/")
                self.is_open, at = not closed, at + len(comment) + 2
            else:
                starts = _START.finditer(text, at)
                found = next((m for m in starts if _is_comment(m, is_in_brackets)), None)
                kept.append(text[at : found.start() if found else None])
                self.is_open = found is not None and found.lastgroup == "block"
                comment = text[found.end() :] if found and not self.is_open else ""
                at = found.end() if found and self.is_open else len(text)
            if numerals(comment):
                self._notes.account.note_comment(self._part, line)
        return " ".join(kept)


def _is_comment(start: re.Match[str], is_in_brackets: bool) -> bool:
    before = start.string[max(0, start.start() - _CONTEXT) : start.start()].rstrip()
    after = start.string[start.end() : start.end() + _CONTEXT]
    if start.lastgroup == "in_brackets":
        return is_in_brackets or _opened(before) > 0
    if start.lastgroup == "or_operator" and before[-1:] not in ("", ",", ";"):
        return _opened(after) >= 0 or not (is_in_brackets or _opened(before) > 0)  # [n % 2]
    return start.lastgroup is not None


def _opened(text: str) -> int:
    return sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))
