"""What every kind of page has."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar

from starlette.exceptions import HTTPException

from catalogue.errors import InputError
from catalogue.web.calls import Call, Outcome
from catalogue.web.jobs import LaneName
from catalogue.web.query import Query


@dataclass(frozen=True)
class Part:
    """A call whose outcome a page shows. One with a `lane` is slow, and follows the page's text.

    `as_json` picks from its value what the command line prints. A `refusal` says why it is not run.
    """

    call: Call
    lane: LaneName | None = None
    as_json: Callable[[Any], Any] | None = None
    refusal: InputError | None = None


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
        query.check_names(self.parameters)
        self.query, self.db = query, db
        self._outcomes: dict[str, Outcome] = {}

    def run(self, call: Call) -> Outcome:
        """A quick call, made once for the page."""
        if (key := call.python()) not in self._outcomes:
            self._outcomes[key] = call.run(self.db)
        return self._outcomes[key]

    def file(self, name: str) -> Part:
        """What writes the file at the page's address, followed by this name."""
        raise HTTPException(404, f"this page has no file {name[:60]!r}")

    @property
    def calls(self) -> list[Call]:
        """What repeats the page."""
        return [part.call for part in self.parts.values()]
