"""Laying out words for a terminal, which would itself break a long line in the middle of a word."""

import re
import textwrap

COMMAND_INDENT = "  "
# A command to run, with any mark that follows it. After "as" it is only mentioned.
_SUGGESTED = re.compile(r"(?<!\bas )`((?:catalogue|dask|echo) .*?)`([.,;:?]?)(?: +|$)")


def printable(text: str) -> str:
    """Users' text with its control characters spelled out, so that it cannot drive the terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


def wrapped(text: str, width: int, first_indent: str = "", indent: str = "") -> str:
    """The text in lines that end at spaces. A word that is longer than a line stays whole."""
    wrapper = textwrap.TextWrapper(width, first_indent, indent, break_on_hyphens=False)
    wrapper.break_long_words = False
    return wrapper.fill(text)


def laid_out(message: str, width: int) -> str:
    """A message wrapped at spaces. A command that it suggests stands whole on a line of its own,
    so that it can be copied.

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
