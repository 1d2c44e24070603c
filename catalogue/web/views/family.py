"""The page that chooses arrays for several transmitters."""

from functools import cached_property, partial

import catalogue
from catalogue.parameters import named
from catalogue.tasks.answers.columns import family_object, family_rows
from catalogue.tasks.questions.families import check_family
from catalogue.web import limits
from catalogue.web.calls import Call
from catalogue.web.page import Derived, File, Page, Part, no_such_file
from catalogue.web.query import Query, order_in
from catalogue.web.views.downloads import FORMATS, arrays_file
from catalogue.web.views.order import state_of
from catalogue.web.views.pulse import FILES, RADIO_FILES, Pulse

DEFAULT_USERS = 4
# These describe the waveforms to download, and do not change the family.
TRANSMITTED = ("chip-duration", "sample-rate", "carrier", "spacing", "smoothing", "ramp", "chirp")


class FamilyPage(Page):
    """A family's page. Without `users` or `max-peak` it shows only the form, and starts no search.

    Both fields start empty, because without JavaScript one could not be cleared when the other is
    filled in. If the form is sent with both empty, it asks for the default number of users.
    """

    name = "family"
    parameters = (
        *("users", "max-peak", "max-hop", "against"),
        *("synchronous", "no-imported", "time-limit", "seed", "zero-based"),
        *TRANSMITTED,
    )

    def __init__(self, subject: str, query: Query, db: str | None) -> None:
        super().__init__(subject, query, db)
        self.n = order_in(subject)
        self.address = f"/family/{self.n}"
        users, max_peak = query.number("users"), query.number("max-peak")
        if (users, max_peak) == (None, None) and query.mentions("users"):
            users = DEFAULT_USERS
        self.is_asked = (users, max_peak) != (None, None)
        if self.is_asked or query.is_for_json:
            check_family(users, max_peak)
        if users and users > limits.USERS:
            raise limits.PastLimit(f"{named('users')} is past a page's limit of {limits.USERS}")
        call = Call(
            "family",
            self.n,
            users=users if self.is_asked else DEFAULT_USERS,
            **query.given("max-peak", "max-hop", "synchronous", "no-imported", "seed"),
            against=query.against(db),
            time_limit=query.time_limit(),
        )
        self.coverage = catalogue.coverage(self.n, db=db)
        self.state = state_of([self.coverage], None, db)
        self.parts = {"result": Part(call, "searches", family_object)}
        if query.has(*TRANSMITTED):
            _ = self.pulse  # refuses a wrong value now, and not after the search

    @cached_property
    def pulse(self) -> Pulse:
        """A stand-in pulse of rising tones.

        It has the duration and band of every array of the order.
        """
        rising = ",".join(map(str, range(1, self.n + 1)))
        return Pulse(rising, self.n, False, self.query, self.db)

    def archive_address(self, extension: str) -> str:
        name = "waveforms.zip" if extension == "sigmf" else f"waveforms.{extension}.zip"
        return f"{self.address}/{name}{self.query.link()}"

    def file(self, name: str) -> Derived:
        """Return a download. Without `users` or `max-peak` it has the default number of users."""
        result = self.parts["result"]
        match name.split("."):
            case ["arrays", extension] if extension in FORMATS:
                return Derived(result, partial(self._arrays, extension))
            case ["waveforms", "zip"]:
                return Derived(result, partial(self.pulse.archive, extension="sigmf"))
            case ["waveforms", extension, "zip"] if extension in FILES | RADIO_FILES:
                return Derived(result, partial(self.pulse.archive, extension=extension))
        raise no_such_file(name)

    def _arrays(self, extension: str, family: catalogue.Family) -> File:
        zero_based = bool(self.query.flag("zero-based"))
        return arrays_file(f"family-{self.n}", extension, family_rows(family), zero_based)
