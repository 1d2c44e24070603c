"""Taking markup off lines of text: colours, tags, LaTeX, Fortran's data statements and comments."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from catalogue.files.reading.lists import Line
from catalogue.files.reading.notes import FileNotes
from catalogue.files.reading.numbers import numerals

PLAIN_CHARACTERS = "0123456789 ,"

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a"))
_PUNCTUATION = str.maketrans("\u201c\u201d\u201e\u2018\u2019\u2212\u3001", '"""\'\'-,')
# A terminal's colour code, or an HTML tag. The <int> of vector<int> is not a tag.
_TAG = re.compile(
    r"\x1b\[[0-9;]*m|</\w+>|(?:(?<![^\W\d])|(?=<[bi]>))<[a-zA-Z]\w*(?:\s+\w+=[^<>]{0,999})?/?>"
)
_LINE_BREAK = re.compile(r"\\\\(?:\[[0-9.]+[a-z]{2}\])?|\\cr\b|\\n(?![a-zA-Z])|<br\s*/?>|</tr>")
_COMMAND = re.compile(
    r"\\(?:(?:begin|end)\{[\w*]*\}(?:\[\w*\])?(?:\{(?:[lcrpm|@* ]|\{[^{}]*\})*\})?"
    r"|(?:cline|cmidrule|multicolumn\{\w*\}|label|ref|cite|[hv]space)\{[^{}]*\}"
    r"|(?P<dot>cellcolor\{[^{}]*\})|(?P<name>[a-zA-Z]+)(?:\{(?P<argument>[^{},&]*)\})?"
    r"|(?P<escaped>[{}&_#])|[][(),;:! ])"
    r"|\{\\[a-z]+\s*(?P<styled>[0-9]+)\s*\}"
)
_MEANINGS = {
    "X": "bullet times blacksquare ast star textbullet CIRCLE",
    ".": "cdot circ square",
    "...": "dots ldots cdots vdots",
    "": "hline toprule midrule bottomrule left right quad qquad item big Big bigl bigr "
    "displaystyle noindent centering newline par bf",
}
_SYMBOLS = {name: meaning for meaning, names in _MEANINGS.items() for name in names.split()}
_DATA_STATEMENT = re.compile(r"\s*+(?:[0-9]+\s+)?data\s++\w[\w(),=:\s]*/", re.IGNORECASE)
# The sixth column marks a continuation in fixed form, and & does in free form.
_FORTRAN_MARKS = re.compile(r"^ {5}[^\s0](?=\s)|&|!.*")
STRING = r'(?<!\\)"(?:[^"\\]|\\.)*+"'
# What follows the # in a spreadsheet's #DIV/0!, #N/A, or the #### of a narrow column.
_ERROR = r"(?:[^\W_a-z][^\W_a-z]*+(?:/0)?[!?]|N/A\b|NV\b|##+(?=[,;\t]|$)(?<!^###))"
# A C macro that defines a list.
_DEFINITION = r"(?:define| +define +[A-Z_0-9]+)\s.*(?:\{|[0-9],|\\$)"
_MARKS = ("#", "%", "/", "!", "--")  # looking for these first is many times faster
_CONTEXT = 300  # characters
_START = re.compile(
    rf"{STRING}|(?P<block>/\*)|(?P<or_operator>(?<!:)//|(?<![^\s;,\]])%)"
    rf"|^\s*#(?={_DEFINITION})|(?P<line>^\s*#(?![,;\t]|[0-9]+:|{_ERROR})"
    rf"|(?<=[\s;,\]])#(?![0-9]|{_ERROR}))|(?P<in_brackets>(?<![^\s,])(?:!|--)(?!\S))"
)


def without_markup(lines: Iterable[Line]) -> Iterator[Line]:
    """Yield the lines as plain text. A line that holds a break, such as LaTeX's, is split there."""
    is_in_data = False
    for line, text in lines:
        if not is_in_data and not text.strip(f"{PLAIN_CHARACTERS}{{}}"):
            yield line, text
            continue
        if not text.isascii():
            text = unicodedata.normalize("NFKC", text.translate(_INVISIBLE)).translate(_PUNCTUATION)
        if is_in_data or ("/" in text and _DATA_STATEMENT.match(text)):
            text, is_in_data = _bracketed(text, is_in_data)
        # Beside a string, a backslash is an escape.
        is_latex = "\\" in text and '"' not in text
        first, *others = _LINE_BREAK.split(text) if is_latex or "<" in text else [text]
        for piece in (first, *filter(str.strip, others)):
            piece = piece.replace("\x1a", "")
            piece = _TAG.sub(" ", piece) if "<" in piece or "\x1b" in piece else piece
            piece = _COMMAND.sub(_meaning, piece) if is_latex else piece
            yield line, piece.replace("$", " ") if piece.count("$") > 1 else piece


def _meaning(command: re.Match[str]) -> str:
    """Return the text for a LaTeX command.

    Layout is dropped, and an unknown symbol becomes a word.
    """
    if command["escaped"]:
        return command["escaped"]
    name, argument = command["name"], command["argument"]
    if command["dot"] or name in _SYMBOLS:
        return f" {_SYMBOLS.get(name, 'X')} {argument or ''} "
    if name in ("frac", "sqrt"):
        return f" {name}({argument})"
    is_styling = argument is not None or command.string.startswith("{", command.end())
    return f" {(argument if is_styling else name) or command['styled'] or ''} "


def _bracketed(text: str, is_open: bool) -> tuple[str, bool]:
    """Turn the slashes of Fortran's `data name/1,2,3/` into brackets.

    Also return if one stays open.
    """
    result, *pieces = _FORTRAN_MARKS.sub(" ", text).split("/")
    for piece in pieces:
        is_open = not is_open
        result += (" = [" if is_open else "]") + piece
    return result, is_open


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
