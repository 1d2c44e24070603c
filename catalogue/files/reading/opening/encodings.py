"""From bytes to lines, whatever the encoding and the line ends."""

import codecs
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, TextIO

from catalogue.files.reading.lists import Faulty
from catalogue.limits import MAX_LINE_CHARACTERS

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """Decode bytes that are not UTF-8. A wrong guess of the code page can spoil only names."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("catalogue-code-page", _as_windows_1252)


def encoding_of(head: bytes) -> str | None:
    """The encoding that a file's first bytes show; None if they are not text."""
    encoding = next((name for mark, name in _MARKS if head.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and head.count(0) > len(head) / 4:
        encoding = "utf-16-be" if head[::2].count(0) > head[1::2].count(0) else "utf-16-le"
    is_binary = _CONTROL.search(head.decode(encoding, "ignore")) or head.startswith(b"%PDF-")
    return None if is_binary else encoding


@contextmanager
def as_text(stream: IO[bytes], encoding: str) -> Iterator[TextIO]:
    """The stream from its start, as text with every line end made a newline."""
    stream.seek(0)
    errors = "catalogue-code-page" if encoding == "utf-8-sig" else "replace"
    text = io.TextIOWrapper(stream, encoding, errors)
    try:
        yield text
    finally:
        if not stream.closed:
            text.detach()


def lines_of(text: TextIO) -> Iterator[str]:
    """The lines, without their ends."""
    for line, content in enumerate(iter(lambda: text.readline(MAX_LINE_CHARACTERS + 1), ""), 1):
        if len(content) > MAX_LINE_CHARACTERS:
            raise Faulty(f"line {line} is past the limit of {MAX_LINE_CHARACTERS:,} characters")
        if "\0" in content:
            raise Faulty(f"line {line} holds binary data: is the file damaged?")
        yield content.removesuffix("\n")
