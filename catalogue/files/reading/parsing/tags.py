"""Turning XML and HTML into lines of plain text that hold the same lists."""

import re
from collections.abc import Iterable, Iterator
from html.parser import HTMLParser
from itertools import groupby
from typing import NamedTuple

from catalogue.batching import batched
from catalogue.files.reading.lists import Line
from catalogue.files.reading.numbers import is_of_numbers, numerals
from catalogue.files.reading.parsing.text.cells import lists_in
from catalogue.files.reading.parsing.text.markup import PLAIN_CHARACTERS

_INLINE = {"a", "b", "i", "u", "em", "strong", "span", "font", "mark", "code", "tt", "kbd"}
_EMPTY = {"br", "hr", "img", "meta", "link", "input", "col"}
_OF_TEXT = {"html", "body", "div", "p", "pre", "tr", "td", "th", "li", "ul", "ol", "row", ""}
# HTML may leave out the end tags of these elements.
_ENDED_BY = {"td": ("td",), "tr": ("td", "tr"), "li": ("li",), "p": ("p",)}
_STRAY = re.compile(r"<(?![!?])(?=[^<>]*+<)")
_LINES_AT_ONCE = 500
_MOST_PARTS = 2**16


def lines_between_tags(lines: Iterable[Line]) -> Iterator[Line]:
    """Sibling elements of one name, such as the cells of a row, become one list."""
    parser = _Parser()
    for batch in batched(lines, _LINES_AT_ONCE):
        # A < that starts no tag would have the parser read the same text again and again.
        parser.feed(_STRAY.sub("&lt;", "".join(f"{text}\n" for _, text in batch)))
        yield from parser.lines
        parser.lines.clear()
    parser.close()
    while parser.open:
        parser.close_innermost()
    yield from parser.lines


class _Content(NamedTuple):
    """A piece of text. With a `tag`, it is an element that holds only text."""

    line: int
    tag: str | None
    text: str


class _Element:
    def __init__(self, tag: str, line: int) -> None:
        self.tag, self.line, self.is_leaf = tag, line, True
        self.parts: list[_Content] = []

    @property
    def text(self) -> str:
        return "".join(f" {part.text} " if part.tag else part.text for part in self.parts)

    @property
    def is_one_item(self) -> bool:
        """Whether the element is one cell or value of its parent, and holds no list itself."""
        tags = {part.tag for part in self.parts} - {None}
        if not (self.is_leaf and tags <= _INLINE):
            return False
        is_emphasis = self.tag in _INLINE and not tags
        return is_emphasis or self.tag in ("td", "th") or not _holds_a_list(self.text)


class _Parser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.lines: list[Line] = []
        self.open = [_Element("", 1)]

    def parse_html_declaration(self, i: int) -> int:
        """Keep the text of a CDATA section.

        The base class drops it, and may fail on other sections.
        """
        if not self.rawdata.startswith("<![", i):
            return super().parse_html_declaration(i)
        return i + len("<![CDATA[") if self.rawdata.startswith("<![CDATA[", i) else i + 2

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        line = self.getpos()[0]
        if self.open[-1].tag in _ENDED_BY.get(tag, ()):
            self.handle_endtag(tag)
        if tag == "br":
            self.handle_data("\n")
        for name, value in attrs:
            if value and numerals(value) > 2:
                self.lines.append((line, f"{name} = [{' '.join(value.split())}]"))
        if tag not in _EMPTY and len(self.open) < 100:
            self.open.append(_Element(tag, line))

    def handle_data(self, data: str) -> None:
        element = self.open[-1]
        element.parts.append(_Content(self.getpos()[0], None, data.replace("]]>", " ")))
        if len(element.parts) > _MOST_PARTS:
            self._flush_all()

    def handle_comment(self, data: str) -> None:
        self.lines += enumerate((f"# {text}" for text in data.split("\n")), self.getpos()[0])

    def handle_endtag(self, tag: str) -> None:
        if tag and any(element.tag == tag for element in self.open):
            while self.close_innermost() != tag:
                pass

    def close_innermost(self) -> str:
        element = self.open[-1]
        if len(self.open) > 1 and element.is_one_item:
            self.open[-2].parts.append(_Content(element.line, element.tag, element.text))
        else:
            self._flush_all()
        return self.open.pop().tag

    def _flush_all(self) -> None:
        for element in self.open:
            self.lines += _lines_of(element)
            element.parts, element.is_leaf = [], False


def _holds_a_list(text: str) -> bool:
    """Whether the text holds a list. Two or three numbers may instead be one expression."""
    if (count := numerals(text)) not in (2, 3):
        return count > 3
    lists = lists_in(" ".join(text.strip().strip("[](){}").split()))
    return any(len(found.items) > 1 and is_of_numbers(found.items) for found in lists)


def _lines_of(element: _Element) -> Iterator[Line]:
    parts = [part for part in element.parts if part.tag or part.text.strip()]
    if all(part.tag for part in parts):
        # In <n>9</n><t1>7</t1><t2>5</t2>, only the tags with the same stem form a list.
        for tag, kin in groupby(parts, lambda part: str(part.tag).rstrip("0123456789")):
            yield from _of_siblings(element.tag, tag, list(kin))
        return
    text = element.text.replace("\xa0", " ")
    if element.tag not in _OF_TEXT and text.strip(f"{PLAIN_CHARACTERS}\t\n;.") == "":
        text = f"{element.tag} = [{text}]"  # the tag becomes the list's name
    yield from enumerate(text.split("\n"), element.parts[0].line)


def _of_siblings(parent: str, tag: str, parts: list[_Content]) -> Iterator[Line]:
    texts = [" ".join(part.text.replace('"', " ").split()) for part in parts]
    cells = [f'"{text}"' if text else "" for text in texts]
    if tag == "td":
        yield parts[0].line, ";".join(cells)
    elif tag in ("p", "div") or any(map(_holds_a_list, texts)):
        yield from ((part.line, text) for part, text in zip(parts, texts, strict=True))
    elif tag != "th":
        name = "" if parent in _OF_TEXT else f"{parent} = "
        items = ", ".join(text.replace(",", " ") or '"?"' for text in texts)
        yield parts[0].line, f"{name}[{items}]" if len(parts) > 1 else f"{tag}: {texts[0]}"
