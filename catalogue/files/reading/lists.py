"""The unit of reading: a list with all its items, and where it stands.

A format never drops an item that it does not understand. It hands it on as text, and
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
    """A file is not of a kind that is read. In a folder it is passed over."""


class Faulty(Unreadable):
    """Its kind is read, but this file cannot be. It may hide arrays, so a folder names it first."""


class Setting(Enum):
    """What surrounds a list, which tells how surely it is meant as an array."""

    DECLARED = auto()  # the file or the user says that it is one
    TABLE = auto()  # it has a line to itself
    EMBEDDED = auto()  # it is one of the values in a program, a report or a workspace
    ARGUMENTS = auto()  # it is passed to a function


class Ends(Enum):
    """What else than items may stand at the ends of a list."""

    BARE = auto()  # nothing, as within brackets
    CELLS = auto()  # the cell of a name or a remark, or words that touch the number in a cell
    WORDS = auto()  # words, parted by spaces as the numbers are


@dataclass(frozen=True, eq=False)
class Group:
    """Lists that stand together, with no words between them. They are judged together.

    `part` names a sheet or a variable of a binary file, and `member` its file within an archive.
    `titles` head its columns.
    """

    setting: Setting
    part: str | None = None
    member: str | None = None
    titles: Sequence[str] = ()

    @property
    def stands_alone(self) -> bool:
        """Whether its lists are the file's matter, and not values within something else."""
        return self.setting in (Setting.TABLE, Setting.DECLARED)


class Listed(NamedTuple):
    """What brackets, a line or a row of a matrix holds. With no items it is a gap.

    `name` is its variable, key or label, and `blank_ends` those of FIRST and LAST that have an
    empty cell beyond them; if the row `is_full` as a rule, that may hide an item. Of a lone number,
    `digits` is the spelling and `slot` the place in its column. `fault` says why the list is not
    all there, and `label` is the text of a cell beside it.
    """

    line: int
    items: Sequence[Item]
    group: Group
    name: str | None = None
    ends: Ends = Ends.BARE
    blank_ends: tuple[int, ...] = ()
    is_full: bool = False
    digits: str | None = None
    slot: int | None = None
    fault: str | None = None
    label: str = ""


# What gives the lists within a string or a cell, from its line and its text.
OfString: TypeAlias = Callable[[int, str], Iterator[Listed]]
