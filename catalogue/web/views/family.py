"""Arrays for several transmitters."""

import catalogue
from catalogue.parameters import named
from catalogue.tasks.answers.columns import family_object
from catalogue.tasks.questions.families import check_family
from catalogue.web import limits
from catalogue.web.calls import Call
from catalogue.web.page import Page, Part
from catalogue.web.query import Query, order_in
from catalogue.web.views.order import state_of

DEFAULT_USERS = 4


class FamilyPage(Page):
    """Without `users` or `max-peak` it is only the form, so that a link starts no search."""

    name = "family"
    parameters = (
        *("users", "max-peak", "max-hop", "against"),
        *("synchronous", "no-imported", "time-limit", "seed"),
    )

    def __init__(self, subject: str, query: Query, db: str | None) -> None:
        super().__init__(subject, query, db)
        self.n = order_in(subject)
        self.address = f"/family/{self.n}"
        users, max_peak = query.number("users"), query.number("max-peak")
        self.is_asked = (users, max_peak) != (None, None)
        if self.is_asked or query.text("format") == "json":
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
