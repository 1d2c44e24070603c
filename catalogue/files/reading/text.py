"""Rows from lines of text: lists, tables, reports and source code."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator

from catalogue.files.reading.cells import ERROR_NAME, longest_run, rows_in
from catalogue.files.reading.headers import Header, header_in
from catalogue.files.reading.rows import Row, check_length

_PLAIN = re.compile(r" *[0-9]{1,9}(?:(?: +| *, *)[0-9]{1,9})*+ *")
_COMMENT = re.compile(
    r'"[^"]*"|(?P<block>/\*)|(?P<line>(?<!:)//|(?<![^\s;,\]])%'
    rf"|^\s*#(?![,;\t]|[0-9]+:|define.*\{{|{ERROR_NAME})|(?<=[\s;,\]])#(?![0-9]|{ERROR_NAME}))"
)
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a"))
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_PUNCTUATION = str.maketrans("\u201c\u201d\u201e\u2018\u2019\u2212\u3001", '"""\'\'-,')
_PICTURE = re.compile(r"[\s.\u00b7]*[Xx*oO\u25cf\u2022][\s.\u00b7]*")
_NUMPY_SCALAR = re.compile(r"\bnp\.\w+\(([^()]*)\)")
_DIMENSIONS = re.compile(r"(?<=\w)(?:\[\w*\])+|\bshape=\([0-9, ]*\)")
_ASIDE = re.compile(r"[(\[][^][(){}]*[)\]]")
_ENUMERATOR = re.compile(r"^\s*[0-9]+(?:\)|\.(?!\s+[0-9]+\.(?!\w)))\s+(?=\S)")


class TextRows:
    """The rows of one text. `skipped(line)` hears of each line whose numbers are passed over."""

    def __init__(self, skipped: Callable[[int], None]) -> None:
        self.says_none = False
        self._skipped = skipped
        self._header: Header | None = None
        self._usual_length: int | None = None
        self._in_comment = False
        self._open_lines: list[int] = []
        self._held: list[int] = []  # the numbers so far of a bracketed array
        self._held_set: set[int] = set()
        self._held_from = 0

    def read(self, lines: Iterable[str]) -> Iterator[Row]:
        for line, text in enumerate(lines, 1):
            for row in self._rows(line, text):
                self._usual_length = len(row.values) or self._usual_length
                yield row
        if self._open_lines:
            problem = "a bracket opens here and never closes: is the file cut short?"
            yield Row(self._open_lines[0], problem=problem)

    def _rows(self, line: int, text: str) -> Iterator[Row]:
        is_bare = not (self._header or self._open_lines or self._in_comment)
        if is_bare and _PLAIN.fullmatch(text) and not re.fullmatch(r" *[0-9]+,00+ *", text):
            values = list(map(int, text.replace(",", " ").split()))
            check_length(line, len(values))
            yield Row(line, values)
            return
        if not text.isascii():
            text = unicodedata.normalize("NFKC", text).translate(_PUNCTUATION)
        text = self._uncommented(line, _COLOUR.sub("", text.translate(_INVISIBLE)))
        if not text.strip(" \t,;|\"'"):
            if not self._open_lines:
                yield Row(line)
        elif _PICTURE.fullmatch(text) and len(marks := "".join(text.split())) > 2:
            yield Row(line, [int(mark not in ".\u00b7") for mark in marks])
        elif self._header and not self._open_lines and (rows := self._header.rows(line, text)):
            yield from rows
        elif not self._open_lines and (header := header_in(text, self._usual_length is None)):
            self._header = header
            self._pass_over(line, text, 2)
        else:
            self.says_none |= "no costas arrays" in text.lower()
            yield from self._bracketed(line, self._without_asides(line, text))

    def _pass_over(self, line: int, text: str, run: int) -> None:
        if longest_run(text) >= run:
            self._skipped(line)

    def _uncommented(self, line: int, text: str) -> str:
        kept, at = [], 0
        while at < len(text):
            if self._in_comment:
                comment, closed, _ = text[at:].partition("*/")
                self._in_comment, at = not closed, at + len(comment) + 2
                self._pass_over(line, comment.lstrip("* "), 2)
                continue
            found = next((m for m in _COMMENT.finditer(text, at) if m.lastgroup), None)
            kept.append(text[at : found.start() if found else None])
            if found and found.lastgroup == "block":
                self._in_comment, at = True, found.end()
            else:
                self._pass_over(line, text[found.end() :] if found else "", 2)
                break
        return " ".join(kept)

    def _without_asides(self, line: int, text: str) -> str:
        """Drop brackets that hold no array: `tones[7]`, `order (10)`, `(Welch, p = 11)`."""

        def replace(found: re.Match[str]) -> str:
            inside, run = found[0][1:-1], longest_run(found[0])
            is_remark = run < 2 and re.search(r"[^\W\d]", inside) and not self._open_lines
            if is_remark or (inside.strip().isdigit() and has_words):
                self._pass_over(line, inside, 1)
                return " "
            return found[0]

        text = _DIMENSIONS.sub(" ", _NUMPY_SCALAR.sub(r"\1", text))
        text = re.sub(r"(\.\.\.|\\)\s*$", "", text)
        if not self._open_lines:
            text = _ENUMERATOR.sub("", text)
        has_words = not self._open_lines and re.search(r"\w", _ASIDE.sub("", text))
        return _ASIDE.sub(replace, text)

    def _bracketed(self, line: int, text: str) -> Iterator[Row]:
        pieces = re.split(r"([][(){}])", text)
        for piece in pieces:
            if piece in ("[", "(", "{"):
                yield from self._release()
                self._open_lines = [*self._open_lines[:99], line]
            elif piece in ("]", ")", "}"):
                yield from self._release()
                del self._open_lines[-1:]
                if not self._open_lines:
                    yield Row(line)
            elif self._open_lines:
                for row in self._rows_or_note(line, piece, 1):
                    yield from self._join(row)
            else:
                # Beside brackets, a lone number is a name.
                yield from self._rows_or_note(line, piece, 1 if len(pieces) == 1 else 2) or [
                    Row(line)
                ]

    def _rows_or_note(self, line: int, text: str, shortest: int) -> list[Row]:
        rows = rows_in(line, text, self._usual_length)
        rows = [row for row in rows if row.problem or len(row.values) >= shortest]
        if not rows:
            self._pass_over(line, text, 1)
        return rows

    def _join(self, row: Row) -> Iterator[Row]:
        """Within brackets a line either continues an array or, repeating a value, starts one."""
        if row.problem or not self._held_set.isdisjoint(row.values):
            yield from self._release()
        if row.problem:
            yield row
            return
        self._held_from = self._held_from if self._held else row.line
        self._held += row.values
        self._held_set.update(row.values)
        check_length(self._held_from, len(self._held))

    def _release(self) -> Iterator[Row]:
        if self._held:
            yield Row(self._held_from, self._held)
            self._held, self._held_set = [], set()
