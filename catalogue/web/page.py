"""The base class of the pages, and the parts and files that a page consists of."""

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
    """A call whose outcome a page shows. A part with a `lane` is slow, and loads after the text.

    Parts with the same call share one run of it. `pick` selects what this part shows of the value,
    and `as_json` converts that to the command line's JSON. A part with a `refusal` is not run.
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
    """A download that is made from the value of a part.

    `make` takes that value, and returns a File or the Part that writes one. The first part is not
    run again, so the download always holds the arrays that the page showed.
    """

    part: Part
    make: Callable[[Any], File | Part]


def no_such_file(name: str) -> HTTPException:
    return HTTPException(404, f"this page has no file {name[:60]!r}")


class Page:
    """One page. The constructor checks the request. The first of the `parts` is the JSON answer.

    The page's template is `name`.html, and a part's template is `name`/`part`.html. `state`
    describes the stored data that the slow parts depend on. When it changes, kept results are not
    used again.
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
        """Run a quick call. Each call runs only once for the page."""
        if (key := call.python()) not in self._outcomes:
            self._outcomes[key] = call.run(self.db)
        return self._outcomes[key]

    def file(self, name: str) -> Part | Derived:
        """Return what makes the file with this name, which lies below the page's address."""
        raise no_such_file(name)

    @property
    def calls(self) -> list[Call]:
        """The calls that reproduce the page, each listed once."""
        return list(dict.fromkeys(part.call for part in self.parts.values()))
