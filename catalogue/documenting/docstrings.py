"""Completing the NumPy-style docstrings of the public functions and classes.

In the source, an entry under Parameters, Attributes or Raises is a name with its description below
it. A name without a description takes the one in `shared_texts.py`, and several such names can
share a line. Types and defaults are not written in the source, but added from the signature.
"""

import inspect
import re
from collections.abc import Mapping
from dataclasses import fields
from itertools import pairwise
from typing import Any, TypeVar

from catalogue.documenting.shared_texts import SHARED_TEXTS
from catalogue.documenting.signatures import type_name, with_short_types
from catalogue.limits import Orders
from catalogue.units import Quantity

Record = TypeVar("Record", bound=type)

_ENTRY = re.compile(r"\*?\w")
_INDENT = "    "
_ALIASES_OF_FIELDS = {"Orders": Orders, "Quantity": Quantity}


def completed(docstring: str | None, signature: inspect.Signature) -> str | None:
    """Return a docstring with the shared texts, the types and the defaults filled in."""
    types = {}
    for name, parameter in signature.parameters.items():
        types[name] = parameter.annotation
        if parameter.default is not parameter.empty:
            types[name] += f", default {parameter.default!r}"
    return _filled_in(docstring, types)


def documented(record: Record) -> Record:
    """Complete a dataclass's docstring, and shorten the types in its signature.

    A class that users construct lists Parameters, and a result lists Attributes.
    """
    constructor = vars(record)["__init__"]
    constructor.__signature__ = with_short_types(inspect.signature(constructor), _ALIASES_OF_FIELDS)
    if "Parameters\n" in (record.__doc__ or ""):
        record.__doc__ = completed(record.__doc__, constructor.__signature__)
    else:
        record.__doc__ = _filled_in(record.__doc__, _types_of_fields(record))
    return record


def _types_of_fields(record: Any) -> dict[str, str]:
    return {field.name: type_name(field.type, _ALIASES_OF_FIELDS) for field in fields(record)}


def _filled_in(docstring: str | None, types: Mapping[str, str]) -> str | None:
    """Add its type to each entry, and the shared text to each entry that has no description."""
    if docstring is None:  # Python was started with -OO
        return None
    lines, section = [], ""
    for line, following in pairwise([*inspect.cleandoc(docstring).split("\n"), ""]):
        if following.startswith("---"):
            section = line
        if section not in SHARED_TEXTS or line == section or not _ENTRY.match(line):
            lines.append(line)
        elif following.startswith(_INDENT):
            lines.append(_heading(line.split(", "), types))
        else:
            for name in line.split(", "):
                shared = SHARED_TEXTS[section][name].strip().split("\n")
                lines += [_heading([name], types), *(_INDENT + text.strip() for text in shared)]
    return "\n".join(lines)


def _heading(names: list[str], types: Mapping[str, str]) -> str:
    """Write the first line of an entry. An exception has no type.

    >>> _heading(["u", "v"], {"u": "int", "v": "int"}), _heading(["InputError"], {})
    ('u, v : int', 'InputError')
    """
    known = dict.fromkeys(types.get(name.lstrip("*"), "") for name in names)
    return " : ".join(filter(None, [", ".join(names), " and ".join(known)]))
