"""Naming a parameter in a message, so that each interface can spell it in its own way.

A message holds `named("max_hop")`. Python shows that as max_hop, the command line as --max-hop,
and a page as the label of its field.
"""

import re
from collections.abc import Callable
from typing import TypeAlias

# A function that takes a parameter's name and an optional value, and returns the words for them.
Spelling: TypeAlias = Callable[[str, str | None], str]

# No argument or file name can hold a null character, so users' text is never taken for a mark.
_MARK = re.compile("\0([a-z_]+)(?:=([^\0]*))?\0")


def named(parameter: str, value: object = None) -> str:
    """Return the mark that stands in a message for a parameter, with an optional value."""
    parameter = parameter.replace("-", "_")
    return f"\0{parameter}\0" if value is None else f"\0{parameter}={value}\0"


def parameters_in(message: str) -> list[str]:
    """Return the names of the parameters that the message marks, in their order."""
    return [mark[1] for mark in _MARK.finditer(message)]


def spelled(message: str, spelling: Spelling) -> str:
    """Replace each mark in the message with the words that `spelling` gives for it.

    >>> advice = f"raise {named('max_hop')}, or add {named('by', 'hits')}"
    >>> spelled(advice, in_python), spelled(advice, as_option)
    ("raise max_hop, or add by='hits'", 'raise --max-hop, or add --by hits')
    """
    return _MARK.sub(lambda mark: spelling(mark[1], mark[2]), message)


def in_python(parameter: str, value: str | None) -> str:
    """Spell a parameter as a Python keyword argument."""
    if value is None:
        return parameter
    is_literal = value in ("True", "False") or re.fullmatch(r"[0-9.]+", value)
    return f"{parameter}={value if is_literal else repr(value)}"


def as_option(parameter: str, value: str | None = None) -> str:
    """Spell a parameter as a command-line option. True and False become flags."""
    option = parameter.replace("_", "-")
    if value == "False":
        return f"--no-{option}"
    return f"--{option}" if value in (None, "True") else f"--{option} {value}"
