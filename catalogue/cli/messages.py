"""Wrapping messages for a terminal, which would otherwise break a line in the middle of a word."""

import re
import textwrap

COMMAND_INDENT = "  "
# A suggested command and the punctuation after it. A command after "as" is only a mention.
_SUGGESTED = re.compile(r"(?<!\bas )`((?:catalogue|dask|echo|pip) .*?)`([.,;:?]?)(?: +|$)")


def printable(text: str) -> str:
    """Escape the control characters in a user's text, so that it cannot control the terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


def wrapped(text: str, width: int, first_indent: str = "", indent: str = "") -> str:
    """Wrap the text at spaces. A word that is longer than a line stays whole."""
    wrapper = textwrap.TextWrapper(width, first_indent, indent, break_on_hyphens=False)
    wrapper.break_long_words = False
    return wrapper.fill(text)


def laid_out(message: str, width: int) -> str:
    """Wrap a message, and put each suggested command on a line of its own for copying.

    >>> print(laid_out("Order 32 is incomplete. Run `catalogue populate --q 37` to fill it.", 20))
    Order 32 is
    incomplete. Run
      catalogue populate --q 37
    to fill it.
    """
    lines = []
    for text in message.split("\n"):
        done = 0
        for found in _SUGGESTED.finditer(text):
            before, ends_a_sentence = text[done : found.start()].rstrip(), found[2] in (".", "?")
            if before and (ends_a_sentence or found.end() == len(text)):
                before = before.rstrip(":") + ":"
            lines += [wrapped(before, width), COMMAND_INDENT + found[1]]
            done = found.end()
        lines.append(wrapped(text[done:], width))
    return "\n".join(filter(None, lines))
