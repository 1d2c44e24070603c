"""What every kind of page has."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from starlette.exceptions import HTTPException

from catalogue.errors import InputError
from catalogue.web.calls import Call, Outcome
from catalogue.web.jobs import LaneName
from catalogue.web.query import Query


@dataclass(frozen=True)
class Part:
    """A call whose outcome a page shows. One with a `lane` is slow, and follows the page's text.

    Parts with the same call share one run of it, and each shows what it can `pick` from the value.
    `as_json` turns that into what the command line prints. A `refusal` says why it is not run.
    """

    call: Call
    lane: LaneName | None = None
    as_json: Callable[[Any], Any] | None = None
    refusal: InputError | None = None
    pick: Callable[[Any], Any] = lambda value: value


class File(NamedTuple):
    """A file that is small enough to be made in the server's own memory."""

    name: str
    content: bytes


class Derived(NamedTuple):
    """A download of what a part shows. From that, `make` gives the file or the part that writes it.

    The part is not run again, so the download always holds the arrays that the page showed.
    """

    part: Part
    make: Callable[[Any], File | Part]


def no_such_file(name: str) -> HTTPException:
    return HTTPException(404, f"this page has no file {name[:60]!r}")


class Page:
    """Making one checks its request. The first of its `parts` is the answer that JSON gives.

    Its template is `name`.html, and that of a part `name`/`part`.html. `state` stands for all that
    is stored and bears on its slow parts, so that none is kept past a change.
    """

    name: ClassVar[str]
    parameters: ClassVar[tuple[str, ...]]
    parts: dict[str, Part]
    address: str
    state = ""
    redirect: str | None = None

    def __init__(self, subject: str, query: Query, db: str | None) -> None:
        query.keep_only(self.parameters)
        self.query, self.db = query, db
        self._outcomes: dict[str, Outcome] = {}

    def run(self, call: Call) -> Outcome:
        """A quick call, made once for the page."""
        if (key := call.python()) not in self._outcomes:
            self._outcomes[key] = call.run(self.db)
        return self._outcomes[key]

    def file(self, name: str) -> Part | Derived:
        """What writes the file at the page's address, followed by this name."""
        raise no_such_file(name)

    @property
    def calls(self) -> list[Call]:
        """What repeats the page. A call that several parts share comes once."""
        return list(dict.fromkeys(part.call for part in self.parts.values()))
