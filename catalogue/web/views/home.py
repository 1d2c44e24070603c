"""The box, and the chart of the orders."""

import re
from urllib.parse import quote

import catalogue
from catalogue.limits import MAX_ORDER
from catalogue.tasks.answers.columns import columns_of, rows_of
from catalogue.web.calls import Call
from catalogue.web.page import Page, Part
from catalogue.web.query import Query, order_in


def array_address(name: str) -> str:
    return f"/array/{quote(name, safe=':=,')}"


class HomePage(Page):
    name = "home"
    parameters = ("q",)
    address = "/"
    filling = Call("populate", max_q=500)

    def __init__(self, subject: str, query: Query, db: str | None) -> None:
        super().__init__(subject, query, db)
        if typed := query.text("q"):
            self.redirect = _address_of(typed, db) + query.link((), format=query.text("format"))
        as_rows = rows_of(columns_of(catalogue.Coverage))
        self.parts = {"orders": Part(Call("stats"), as_json=lambda stats: as_rows(stats.orders))}

    @property
    def stats(self) -> catalogue.Stats | None:
        """None if there is nothing to show."""
        try:
            found: catalogue.Stats = self.run(self.parts["orders"].call).value
        except catalogue.NoCatalogueError:
            return None
        return found if found.totals.arrays else None


def _address_of(typed: str, db: str | None) -> str:
    """Digits that run together are an order if they can be, and else a permutation like 3140652."""
    digits = re.fullmatch(r"(?i:order\s*|n\s*=\s*)?([-+]?[0-9]{1,30})", typed)
    if digits and not _is_permutation(digits[1]):
        return f"/order/{order_in(digits[1])}"
    permutation = catalogue.permutation(typed, db=db)
    if re.fullmatch(r"[A-Za-z][\w*-]*(\s*:[\w\s*=,^+-]*=[\w\s*^+-]+)?", typed):
        return array_address("".join(typed.split()))
    return array_address(",".join(map(str, permutation)))


def _is_permutation(digits: str) -> bool:
    if len(digits) < 2 or (int(digits) <= MAX_ORDER and digits[0] != "0"):
        return False
    return "".join(sorted(digits)) in "0123456789" and min(digits) in "01"
