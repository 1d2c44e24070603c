"""Taking markup off lines of text: XML, LaTeX, escapes and Fortran's data statements.

Markup around one number becomes a space, and markup around several becomes brackets.
"""

import html
import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import TypeAlias

Line: TypeAlias = tuple[int, str]

PLAIN_CHARACTERS = "0123456789 ,"

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a"))
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_PUNCTUATION = str.maketrans("\u201c\u201d\u201e\u2018\u2019\u2212\u3001", '"""\'\'-,')

_EMPHASIS = re.compile(r"</?(?:b|i|u|em|strong|span|font|mark)(?:\s[^<>]{0,999})?>", re.IGNORECASE)
_HEADING_CELL = re.compile(r"<th(?:\s[^<>]{0,999})?>[^<>]*</th>", re.IGNORECASE)
_TAG = re.compile(
    r"<(?P<lone>[A-Za-z_][\w:.-]*+)(?:\s[^<>]{0,999})?>\s*(?P<value>[-+]?[0-9][0-9.]*)\s*</(?P=lone)>"
    r"|<(?P<end>/?)(?P<name>[A-Za-z_][\w:.-]*+)(?P<rest>(?:\s[^<>]*+)?/?)>"
)
_LIST_ATTRIBUTE = re.compile(r"""\b([\w:-]++)=["']((?:[0-9]++[ ,;]++){2,}[0-9]+)["']""")

_LINE_BREAK = re.compile(r"\\+[nr](?![a-zA-Z])|\\\\(?:\[[0-9.]+[a-z]{2}\])?|\\cr\b|<br\s*/?>")
_LATEX = tuple(
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\\(?:begin|end)\{[\w*]*\}(?:\[\w*\])?(?:\{(?:[lcrpm|@* ]|\{[^{}]*\})*\})?", " "),
        (r"\\(?:cline|cmidrule|multicolumn\{\w*\}|label|ref|cite|[hv]space)\{[^{}]*\}", " "),
        (
            r"\\(?:bullet|times|blacksquare|ast|star|textbullet|CIRCLE)\b|\\cellcolor\{[^{}]*\}",
            " X ",
        ),
        (r"\\[lc]?dots\b", " ... "),
        (r"\\(?:cdot|circ|square)\b", " . "),
        (r"\\[a-zA-Z]+\{\s*([0-9]+)\s*\}|\{\\[a-zA-Z]+\s*([0-9]+)\s*\}", r" \1\2 "),
        (r"\\([][(){}&_])", r"\1"),
        (r"\\(?:[a-zA-Z]+|[,;:! ])", " "),
    )
)
_DATA_STATEMENT = re.compile(r"\s*+(?:[0-9]+\s+)?data\s++\w[\w(),=:\s]*/", re.IGNORECASE)


def without_markup(lines: Iterable[Line]) -> Iterator[Line]:
    """The lines as plain text. One that holds a line break, such as LaTeX's, becomes several."""
    tags, data = _Tags(), _DataStatements()
    for line, text in lines:
        if not text.strip(PLAIN_CHARACTERS) and not data.is_open:
            tags.see(text)
            yield line, text
            continue
        if not text.isascii():
            text = unicodedata.normalize("NFKC", text).translate(_PUNCTUATION)
        text = data.bracketed(_COLOUR.sub("", text.translate(_INVISIBLE)))
        tags.see(text)
        first, *others = _LINE_BREAK.split(text)
        for piece in (first, *filter(str.strip, others)):
            yield line, _without_latex(tags.removed(piece))


def _without_latex(text: str) -> str:
    if "\\" in text:
        for pattern, replacement in _LATEX:
            text = pattern.sub(replacement, text)
    return text.replace("$", " ") if text.count("$") > 1 else text


class _Tags:
    """Elements nest as brackets only in a document of tags: elsewhere `<int>` never closes."""

    def __init__(self) -> None:
        self._is_document: bool | None = None
        self._last_lone: str | None = None

    def see(self, text: str) -> None:
        if self._is_document is None and text.strip():
            self._is_document = re.match(r"\s*<[A-Za-z?!]", text) is not None

    def removed(self, text: str) -> str:
        if "<" in text:
            text = _TAG.sub(self._replace, _HEADING_CELL.sub(" ", _EMPHASIS.sub(" ", text)))
        return html.unescape(text).replace("\xa0", " ") if self._is_document else text

    def _replace(self, tag: re.Match[str]) -> str:
        if tag["lone"]:
            # <n>9</n><t>7</t><t>5</t>: a number of another name is not one of the same list.
            last, self._last_lone = self._last_lone, tag["lone"].rstrip("0123456789")
            return f" {'' if last in (None, self._last_lone) else '[]'} {tag['value']} "
        self._last_lone = None
        lists = "".join(f" {k} = [{v}] " for k, v in _LIST_ATTRIBUTE.findall(tag["rest"]))
        if not self._is_document or tag["rest"].endswith("/"):
            return f"{lists} [] "
        name = "" if tag["name"].lower() in ("tr", "td", "li", "row") else f"{tag['name']} ="
        return " ] " if tag["end"] else f"{lists} {name} [ "


class _DataStatements:
    """Fortran's `data name/1,2,3/`, whose slashes are brackets that may span lines."""

    def __init__(self) -> None:
        self.is_open = False

    def bracketed(self, text: str) -> str:
        if not self.is_open and not _DATA_STATEMENT.match(text):
            return text
        # The sixth column marks a continuation in fixed form, and & does in free form.
        text = re.sub(r"^ {5}[^\s0](?=\s)|&|!.*", " ", text)
        result, *pieces = text.split("/")
        for piece in pieces:
            self.is_open = not self.is_open
            result += (" = [" if self.is_open else "]") + piece
        return result
