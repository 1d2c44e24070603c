"""The home page: the search box, the form for a family, and the chart of the orders."""

import re
from urllib.parse import quote

import catalogue
from catalogue.errors import InputError
from catalogue.limits import MAX_DIGITS_RUN_TOGETHER, MAX_ORDER
from catalogue.tasks.answers.columns import columns_of, rows_of
from catalogue.tasks.questions.array_names import counts_from_zero
from catalogue.web.calls import Call
from catalogue.web.page import Page, Part
from catalogue.web.query import Query, order_in


def array_address(name: str) -> str:
    return f"/array/{quote(name, safe=':=,')}"


class HomePage(Page):
    name = "home"
    parameters = ("q", "order", "users")
    address = "/"
    filling = Call("populate", max_q=500)

    def __init__(self, subject: str, query: Query, db: str | None) -> None:
        super().__init__(subject, query, db)
        if typed := query.text("q"):
            self.redirect = _address_of(typed, db) + query.link((), format=query.text("format"))
        elif order := query.text("order"):
            self.redirect = f"/family/{order_in(order)}{query.link(['users'])}"
        as_rows = rows_of(columns_of(catalogue.Coverage))
        self.parts = {"orders": Part(Call("stats"), as_json=lambda stats: as_rows(stats.orders))}

    @property
    def stats(self) -> catalogue.Stats | None:
        """The catalogue's statistics, or None if it has no arrays."""
        try:
            found: catalogue.Stats = self.run(self.parts["orders"].call).value
        except catalogue.NoCatalogueError:
            return None
        return found if found.totals.arrays else None


def _address_of(typed: str, db: str | None) -> str:
    if (n := _order_meant(typed)) is not None:
        return f"/order/{n}"
    try:
        permutation = catalogue.permutation(typed, db=db)
    except InputError as error:
        if not typed.isdecimal():
            raise
        raise InputError(f"{error.wording.rstrip('.?')}. {_as_an_order(typed)}") from None
    if re.fullmatch(r"[A-Za-z][\w*-]*(\s*:[\w\s*=,^+-]*=[\w\s*^+-]+)?", typed):
        return array_address("".join(typed.split()))
    # Keep the user's counting from 0 in the address, so that the page can mention it.
    added = int(counts_from_zero(typed))
    return array_address(",".join(str(tone - added) for tone in permutation))


def _order_meant(typed: str) -> int | None:
    """Return the order that the text names, or None if it names an array such as 3140652."""
    found = re.fullmatch(r"(?i:order\s*|n\s*=\s*)?([-+]?\d{1,30})", typed)
    if found is None:
        return None
    number = int(found[1])
    if typed.isdecimal() and (number > MAX_ORDER or _are_tones_from_zero(typed)):
        return None
    return order_in(str(number))


def _are_tones_from_zero(digits: str) -> bool:
    """Whether the digits are a permutation that starts with 0, such as 0132."""
    tones = list(map(int, digits))
    return len(tones) > 1 and tones[0] == 0 and sorted(tones) == list(range(len(tones)))


def _as_an_order(digits: str) -> str:
    """Return advice for digits that are neither a permutation nor an order."""
    if len(digits) <= len(str(MAX_ORDER)):
        return f"As an order, it is past the limit of {MAX_ORDER:,}"
    if len(digits) > MAX_DIGITS_RUN_TOGETHER:
        return f"Put spaces or commas between more than {MAX_DIGITS_RUN_TOGETHER} tones"
    return "Each digit was read as one tone"
