"""What the words before a list say about it: its name, and how surely it is meant as an array."""

import re
from typing import NamedTuple

from catalogue.files.reading.lists import NESTED, ListGroup, Setting
from catalogue.files.reading.numbers import number
from catalogue.files.reading.parsing.text.cells import item_of

# What separates a name from its value. It does not match the formula =A1 or the range 1:4.
MARKER = re.compile(r":=|<-|=>|(?<![0-9:]):(?!:)|:(?![0-9:])(?<!::)|(?<=[^\s,;|&])=|= ")
WORD = re.compile(r"(?<![\w.])[^\W\d]\w*+")

_SIZES = re.compile(
    rf":\s*[\w.]*(?:\[[^]]*\]|<[^=]*>|{re.escape(NESTED)})+\s*(?==)|\[[^]]*\]|{re.escape(NESTED)}"
)
_KEY = re.compile(r"""(?<![\w.])([\w.]++)["']?\s*(?::?=|<-|:(?!:))""")
_CALLEE = re.compile(r"(?<![\w.:])(?:[\w.]|::)++!?$")
# Functions that build a list from their arguments. Other functions take sizes and options.
_MAKER = re.compile(
    r"array|list|tuple|vec|matrix|tensor|seq|bytes|(?:^|\W)(?:c|of)$", re.IGNORECASE
)
_CONTEXT = 300  # characters


class Place(NamedTuple):
    """The group and the name of a list.

    `is_assigned` says that the list was assigned to that name.
    """

    group: ListGroup
    name: str | None = None
    is_assigned: bool = False

    def apart(self, setting: Setting) -> "Place":
        """Return a place that has the same name, but belongs to a new group."""
        return self._replace(group=ListGroup(setting, self.group.part))

    def within(self, key: str) -> "Place":
        """Return the place of a value under a key. Values under numeric keys form one table."""
        name = f"{self.name}.{key}" if self.is_assigned else key
        if key.isdigit():
            return Place(self.group, name, True)
        return Place(ListGroup(Setting.EMBEDDED, self.group.part), name, True)


def assigned_name(text: str) -> str | None:
    """Return the last name that a text assigns to, without its sizes and type.

    >>> assigned_name("const int sync[2][7] ="), assigned_name("const SYNC: Vec<u8> =")
    ('sync', 'SYNC')
    """
    keys = _KEY.findall(_SIZES.sub(" ", str(item_of(f"_ {text[-_CONTEXT:]}"))))
    return keys[-1].strip(".") if keys else None


def name_in(text: str) -> str | None:
    """Return the name that the text assigns to, or else its last word."""
    key = assigned_name(text)
    return key if key and not key.isdigit() else next(reversed(WORD.findall(text)), None)


def last_word(text: str) -> str:
    """The name with which a text ends, if any."""
    found = _CALLEE.search(text[-_CONTEXT:].rstrip())
    return found[0] if found else ""


def key_before(text: str) -> tuple[str, str] | None:
    """The name and the rest of a statement like `tones = 3, 1, 4, 0`."""
    marker = MARKER.search(text)
    if marker is None or any(mark in text[: marker.start()] for mark in ",?"):
        return None
    key = assigned_name(text[: marker.end()])
    return (key, text[marker.end() :]) if key and not key.isdigit() else None


def place_after(before: str, opener: str, outer: Place) -> Place:
    """Return the place of a bracket or a string, judging by the text `before` it."""
    before = before[-_CONTEXT:]
    callee = _CALLEE.search(before) if opener in "([" else None
    is_call = callee is not None and not (_MAKER.search(callee[0]) or number(f"{callee[0]}(1)"))
    words = before[: callee.start()] if callee else before
    place = outer
    if (key := assigned_name(words)) and (outer.is_assigned or not key.isdigit()):
        place = outer.within(key)
    elif (word := name_in(words)) and outer.group.setting != Setting.ARGUMENTS:
        place = Place(ListGroup(Setting.EMBEDDED, outer.group.part), word)
    elif callee and outer.group.setting == Setting.TABLE:
        place = outer.apart(Setting.EMBEDDED)
    return place.apart(Setting.ARGUMENTS) if is_call else place
