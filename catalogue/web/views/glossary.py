"""/help: every term that the pages explain."""

from catalogue.web.page import Page
from catalogue.web.query import Query


class GlossaryPage(Page):
    name = "glossary"
    parameters = ()
    address = "/help"

    def __init__(self, subject: str, query: Query, db: str | None) -> None:
        super().__init__(subject, query, db)
        self.parts = {}
