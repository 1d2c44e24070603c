"""The unit of reading: a list with all its items, and its place in the file.

A parser never drops an item that it does not understand. It passes the item on as text, and
`judging/items.py` decides what that means.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple, TypeAlias

from catalogue.errors import InputError

# A number, or the text of anything else. An empty cell is "".
Item: TypeAlias = float | str
Line: TypeAlias = tuple[int, str]  # its number and its text

NESTED = "(\u2026)"  # the item that stands for a list within a list
FIRST, LAST = 0, -1


class Unreadable(InputError):
    """The file's format is not one that we read. In a folder, such a file is passed over."""


class Faulty(Unreadable):
    """We read this format, but not this file.

    It may hold arrays, so notes on a folder name it first.
    """


class Setting(Enum):
    """What surrounds a list, which tells how surely it is meant as an array."""

    DECLARED = auto()  # the file or the user says that it is one
    TABLE = auto()  # it has a line to itself
    EMBEDDED = auto()  # it is one of the values in a program, a report or a workspace
    ARGUMENTS = auto()  # it is passed to a function


class Ends(Enum):
    """What may stand at the ends of a list besides its items."""

    BARE = auto()  # nothing, as within brackets
    CELLS = auto()  # a cell with a name or a remark, or words in the same cell as a number
    WORDS = auto()  # words, separated by spaces like the numbers


@dataclass(frozen=True, eq=False)
class ListGroup:
    """Lists that stand together with no words between them, and so are judged together.

    `part` names a sheet or a variable of a binary file, and `member` names its file within an
    archive. `titles` are the headings of its columns.
    """

    setting: Setting
    part: str | None = None
    member: str | None = None
    titles: Sequence[str] = ()

    @property
    def stands_alone(self) -> bool:
        """Whether the lists are the file's main content, and not values within something else."""
        return self.setting in (Setting.TABLE, Setting.DECLARED)


class RawList(NamedTuple):
    """The items of one pair of brackets, line or matrix row. With no items it marks a gap.

    - `name` is the list's variable or key, and `label` is the text of a cell beside it.
    - `blank_ends` holds FIRST or LAST if an empty cell lies beyond that end.
    - `is_full` says that such rows normally have no empty cell, so one may hide an item.
    - For a lone number, `digits` is its spelling and `slot` is its place in its column.
    - `fault` says why the list is incomplete.
    """

    line: int
    items: Sequence[Item]
    group: ListGroup
    name: str | None = None
    ends: Ends = Ends.BARE
    blank_ends: tuple[int, ...] = ()
    is_full: bool = False
    digits: str | None = None
    slot: int | None = None
    fault: str | None = None
    label: str = ""


# A function that takes a line number and the text of a string or cell, and yields its lists.
OfString: TypeAlias = Callable[[int, str], Iterator[RawList]]
