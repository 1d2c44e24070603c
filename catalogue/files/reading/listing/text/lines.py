"""Rows from lines of text: lists, tables, reports and source code."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from catalogue.files.reading.listing.text.cells import (
    ERROR_NAME,
    longest_run,
    plain_words,
    rows_in,
    split_cells,
)
from catalogue.files.reading.listing.text.headers import Header, header_in
from catalogue.files.reading.listing.text.markup import Line, without_markup
from catalogue.files.reading.listing.text.printouts import unwrapped
from catalogue.files.reading.options import Options
from catalogue.files.reading.rows import TOO_LONG, Group, Row, Setting, is_permutation, row_of
from catalogue.limits import MAX_ORDER

_COMMENT = re.compile(
    r'"[^"]*"|(?P<block>/\*)|(?P<line>(?<!:)//|(?<![^\s;,\]])%'
    rf"|^\s*#(?![,;\t]|[0-9]+:|define.*(?:\{{|[0-9],)|{ERROR_NAME})"
    rf"|(?<=[\s;,\]])#(?![0-9]|{ERROR_NAME}))"
)
_EMPTY, _DOT = ".\u00b7_\u25a1\u25cb", "Xx*oO#@\u25cf\u2022\u25a0\u2588"
_PICTURE = re.compile(rf"[\s|{_EMPTY}]*+[{_DOT}][\s|{_EMPTY}]*+")
_PICTURE_IN_CELLS = re.compile(rf"[\s.]*+(?:[&;,][\s.]*+)*+[{_DOT}](?:[\s.]*+[&;,])*+[\s.]*+")
_NUMPY_SCALAR = re.compile(r"\bnp\.\w+\(([^(),]*)\)")
_DIMENSIONS = re.compile(r"(?<=\w)(?:\[\w*\])+|\bshape=\([0-9, ]*\)")
_BRACKETED_ITEM = re.compile(
    r"(?<=[0-9])(\s*[,&]\s*)[(\[{]([0-9]+)[)\]}]|(?:(?<!\w)[(\[]|\{)([0-9]+)[)\]}](?=\s*[,&]\s*[0-9])"
)
_LISTED = re.compile(r" *[\[{][0-9, ]*+[]}],?")
_ASIDE = re.compile(r"[(\[][^][(){}]*[)\]]")
_ENUMERATOR = re.compile(r"^\s*[0-9]+(?:\)|\.(?!\s+[0-9]+\.(?!\w)))\s+(?=\S)")
_ASSIGNMENT = re.compile(r"[\w.\[\]\s]++=\s*[\[({0-9]")
_MAPPING = re.compile(r"\{\s*[0-9]+:\s*[0-9]+,")
_WORD = re.compile(r"(?<![\w.])[^\W\d]\w*+")
_ASSIGNED = re.compile(r"""(?<!\w)([^\W\d]\w*+)["']?\s*(?::?=|<-|:)""")
# What builds a list from its arguments. The arguments of other functions are sizes and options.
_LIST_MAKERS = {"c", "array", "asarray", "list", "tuple", "vector", "matrix", "tensor", "of", "int"}
_MOST_WORDS_IN_A_NAME = 4
_DEEPEST = 100


class _Bracket(NamedTuple):
    line: int
    is_call: bool
    group: Group


class TextRows:
    """The rows of one text. `skipped(line)` hears of each line whose numbers are passed over."""

    def __init__(
        self, skipped: Callable[[int], None], options: Options, part: str | None = None
    ) -> None:
        self.says_none = False
        self._skipped, self._options, self._part = skipped, options, part
        self._group = self._header_group = Group(Setting.TABLE, part)
        self._name: str | None = None
        self._is_in_list = False  # whether the last thing read was an array
        self._header: Header | None = None
        self._usual_length: int | None = None
        self._in_comment = False
        self._open: list[_Bracket] = []
        self._held: list[int] = []  # the numbers so far of a bracketed array
        self._held_set: set[int] = set()
        self._held_from = 0

    def read(self, lines: Iterable[Line]) -> Iterator[Row]:
        for line, text in unwrapped(without_markup(lines)):
            for row in self._rows(line, text):
                self._usual_length = len(row.values) or self._usual_length
                yield row
        is_unfinished = (
            self._is_in_list or len(self._held) > 2 or self._group.setting == Setting.TABLE
        )
        if self._open and self._open[-1].group is self._group and is_unfinished:
            problem = "a bracket opens here and never closes: is the file cut short?"
            group = Group(Setting.DECLARED, self._part)
            yield Row(self._open[-1].line, problem=problem, group=group, name=self._name)

    def _placed(self, row: Row) -> Row:
        return row._replace(group=self._group, name=self._name)

    def _regroup(self, setting: Setting, name: str | None = None) -> None:
        self._group, self._name, self._is_in_list = Group(setting, self._part), name, False

    def _rows(self, line: int, text: str) -> Iterator[Row]:
        is_bare = not (self._header or self._open or self._in_comment)
        if is_bare and (words := plain_words(text)):
            if len(words) > MAX_ORDER:
                yield Row(line, (), TOO_LONG, self._group)
            else:
                lone = words[0] if len(words) == 1 else None
                yield Row(line, list(map(int, words)), None, self._group, self._name, None, lone)
            return
        if self._open and not self._in_comment and (item := _LISTED.fullmatch(text)):
            yield from self._bracketed(line, item[0])
            return
        if not self._in_comment and (marks := _picture_row(text)):
            yield self._placed(Row(line, marks))
            return
        text = self._uncommented(line, text)
        if self._header and _ASSIGNMENT.match(text):
            self._header = None  # it was a line of a program
        if not text.strip(" \t,;|\"'"):
            if not self._open:
                yield self._placed(Row(line))
        elif self._header and not self._open and (rows := self._header.rows(line, text)):
            yield from (row._replace(group=self._header_group) for row in rows)
        elif not self._open and (
            header := header_in(text, self._usual_length is None, self._options)
        ):
            self._header = header
            is_declared = header.numbered or header.packed
            self._regroup(Setting.TABLE)
            self._header_group = Group(Setting.DECLARED, self._part) if is_declared else self._group
            if header.numbered or longest_run(text) < header.width - 1:
                self._pass_over(line, text, 2)
        elif not self._open and (digits := text.strip(" \t,;\"'")).isascii() and digits.isdigit():
            yield self._placed(row_of(line, [float(digits)])._replace(digits=digits))
        else:
            self.says_none |= "no costas arrays" in text.lower()
            text = self._without_asides(line, text)
            if self._open or re.search(r"[][(){}]", text):
                yield from self._bracketed(line, text)
            else:
                yield from self._unbracketed(line, text)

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
            if inside.strip().isdigit() and has_words:
                self._pass_over(line, inside, 1)
                return f" #{inside.strip()} "  # no longer a number, but still there to be doubted
            if run < 2 and _WORD.search(inside) and not self._open:
                self._pass_over(line, inside, 1)
                return " "
            return found[0]

        if _MAPPING.search(text):
            text = re.sub(r"\b([0-9]++):\s*([0-9]+)", r"(\1, \2)", text)
        text = _DIMENSIONS.sub(" ", _NUMPY_SCALAR.sub(r"\1", text))
        text = _BRACKETED_ITEM.sub(r"\1 \2\3", re.sub(r"(\.\.\.|\\)\s*$", "", text))
        if not self._open:
            text = _ENUMERATOR.sub("", text)
        has_words = not self._open and re.search(r"\w", _ASIDE.sub("", text))
        return _ASIDE.sub(replace, text)

    def _unbracketed(self, line: int, text: str) -> Iterator[Row]:
        """A row of a table, perhaps with a name; or a title; or a sentence or a statement."""
        rows, words = self._rows_or_note(line, text, 1), _WORD.findall(text)
        is_statement = "=" in text or (
            words and text.rstrip().endswith(";") and text.count(";") < 2
        )
        is_sentence = len(words) > _MOST_WORDS_IN_A_NAME and not self._header
        if rows and (is_statement or is_sentence):
            self._regroup(Setting.EMBEDDED, _name_in(text))
            yield from map(self._placed, rows)
            self._regroup(Setting.TABLE)
        elif rows:
            name = _name_in(text) or self._name
            yield from (row._replace(group=self._group, name=name) for row in rows)
        elif text.rstrip().endswith("="):
            self._regroup(Setting.EMBEDDED, _name_in(text))
        elif words:
            self._regroup(Setting.TABLE)
        else:
            yield self._placed(Row(line))

    def _bracketed(self, line: int, text: str) -> Iterator[Row]:
        pieces, before = re.split(r"([][(){}])", text), ""
        for piece in pieces:
            if piece in ("[", "(", "{"):
                yield from self._release()
                callee = re.search(r"(?<!\w)\w++$", before) if piece != "{" else None
                is_call = callee is not None and callee[0].lower() not in _LIST_MAKERS
                if is_call:
                    self._regroup(Setting.ARGUMENTS, self._name)
                self._open = [*self._open[:_DEEPEST], _Bracket(line, is_call, self._group)]
            elif piece in ("]", ")", "}"):
                yield from self._release()
                del self._open[-1:]
                if not self._open:
                    yield self._placed(Row(line))
            else:
                yield from self._between_brackets(line, piece)
            before = piece
        if not self._open and self._group.setting != Setting.TABLE and "=" not in pieces[-1]:
            self._regroup(Setting.TABLE)

    def _between_brackets(self, line: int, text: str) -> Iterator[Row]:
        if _WORD.search(text) and not (self._held and longest_run(text) and "=" not in text):
            yield from self._release()
            in_call = any(bracket.is_call for bracket in self._open[-1:]) and "=" not in text
            self._regroup(Setting.ARGUMENTS if in_call else Setting.EMBEDDED, _name_in(text))
        if self._open:
            for row in self._rows_or_note(line, text, 1):
                yield from self._join(row)
            return
        # Beside brackets, a few numbers are a name, a count or an index.
        for row in self._rows_or_note(line, text, 2):
            if len(row.values) > 3 and is_permutation(row.values):
                yield self._placed(row)
            else:
                yield row._replace(group=Group(Setting.ARGUMENTS, self._part))

    def _rows_or_note(self, line: int, text: str, shortest: int) -> list[Row]:
        rows = rows_in(line, text, self._usual_length)
        rows = [row for row in rows if row.problem or len(row.values) >= shortest]
        if not rows:
            self._pass_over(line, text, 1)
        return rows

    def _join(self, row: Row) -> Iterator[Row]:
        """Within brackets a line either continues an array or, repeating a value, starts one."""
        if row.problem and self._held and self._held_set.isdisjoint(row.found):
            row = row._replace(line=self._held_from, found=[*self._held, *row.found])
            self._held, self._held_set = [], set()
        if row.problem or not self._held_set.isdisjoint(row.values) or len(self._held) > MAX_ORDER:
            yield from self._release()
        if row.problem:
            yield self._placed(row)
            return
        self._held_from = self._held_from if self._held else row.line
        self._held += row.values
        self._held_set.update(row.values)

    def _release(self) -> Iterator[Row]:
        if self._held:
            self._is_in_list = len(self._held) > 3 and is_permutation(self._held)
            yield self._placed(row_of(self._held_from, self._held))
            self._held, self._held_set = [], set()


def _name_in(text: str) -> str | None:
    """What is assigned to, or else the last word."""
    return next(reversed(_ASSIGNED.findall(text) or _WORD.findall(text)), None)


def _picture_row(text: str) -> list[int]:
    """One row of a picture of dots as zeros and a one; empty if the line is something else."""
    if _PICTURE_IN_CELLS.fullmatch(text.replace("$", " ")) and (
        delimiter := re.search("[&;,]", text)
    ):
        marks = [cell.strip("$ ") or "." for cell in split_cells(text, delimiter[0])]
    elif _PICTURE.fullmatch(text) and not re.fullmatch(r"\s*[#*]\s[_.]{3,}\s*", text):  # a ruler
        marks = list("".join(text.replace("|", " ").split()))
    else:
        return []
    return [int(mark in _DOT) for mark in marks] if len(marks) > 2 else []
