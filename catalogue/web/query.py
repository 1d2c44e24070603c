"""A request's parameters, which are named as the command line's options."""

from collections.abc import Collection, Iterable
from typing import Any
from urllib.parse import urlencode

import catalogue
from catalogue.errors import InputError
from catalogue.limits import MAX_ORDER, check_range, check_time_limit
from catalogue.parameters import as_option, named
from catalogue.tasks.questions import options
from catalogue.tasks.questions.values import whole
from catalogue.units import parse_duration, parse_window
from catalogue.web import limits, strangers


def in_an_address(parameter: str, value: str | None = None) -> str:
    """Spell a parameter as it appears after the ? of an address."""
    name = parameter.replace("_", "-")
    return name if value is None else f"{name}={value}"


def in_a_form(parameter: str, value: str | None) -> str:
    """Spell a parameter as the label of its field, if it has one. `db` is an option of `serve`."""
    if parameter not in options.OPTIONS or not (label := options.OPTIONS[parameter].label):
        return (as_option if parameter == "db" else in_an_address)(parameter, value)
    return f"“{label}”" if value is None else f"“{label}: {value}”"


OPTIONS = {in_an_address(name): option for name, option in options.OPTIONS.items()}
FILTERS = tuple(map(in_an_address, options.FILTERS))
SHAPE = tuple(map(in_an_address, options.SHAPE))
MOTION = tuple(map(in_an_address, options.MOTION))
# These parameters choose the form of the answer, so links do not pass them on.
MANNER = ("format", "part", "wait")

_FLAG_WORDS = {
    **dict.fromkeys(("", "1", "yes", "true", "on"), True),
    **dict.fromkeys(("0", "no", "false", "off"), False),
    "any": None,
}
_LARGEST_NUMBER = 10**9


def order_in(text: str) -> int:
    """Parse and check the order in an address."""
    check_range("the order", n := whole(text, "the order"), 1, MAX_ORDER)
    return n


class Query:
    """The parameters of one request.

    An empty value counts as absent, since a form also sends its empty fields. A flag is the
    exception, and is set by its bare name. If a single-valued parameter is repeated, the last value
    counts.
    """

    def __init__(self, pairs: Iterable[tuple[str, str]]) -> None:
        self._pairs = [(name, value.strip()) for name, value in pairs]
        self.ignored: list[str] = []

    def keep_only(self, known: Collection[str]) -> None:
        """Drop the parameters that the page does not know, but refuse one that looks mistyped.

        Tracking parameters are dropped silently. The others are listed in `ignored`, so that the
        page can mention them. JSON has no place for such a note, so it refuses them.
        """
        names = [*known, *MANNER]
        for name in dict.fromkeys(name for name, _ in self._pairs if name not in names):
            is_tracking = strangers.is_for_tracking(name)
            if strangers.is_a_slip(name, names) or (self.is_for_json and not is_tracking):
                takes = ", ".join([*known, "format"])
                raise InputError(f"this page has no parameter {name[:60]!r}: it takes {takes}")
            if not is_tracking:
                self.ignored.append(name[:60])
        self._pairs = [(name, value) for name, value in self._pairs if name in names]

    @property
    def is_for_json(self) -> bool:
        return self.text("format") == "json"

    def texts(self, name: str) -> list[str]:
        return [value for own, value in self._pairs if own == name and value]

    def text(self, name: str) -> str | None:
        return next(reversed(self.texts(name)), None)

    def items(self, name: str) -> list[str]:
        """Return a parameter's values, which may be repeated or separated by commas."""
        parts = (part.strip() for text in self.texts(name) for part in text.split(","))
        return list(dict.fromkeys(filter(None, parts)))

    def number(self, name: str, low: int = 0, high: int = _LARGEST_NUMBER) -> int | None:
        if (text := self.text(name)) is None:
            return None
        check_range(named(name), number := whole(text, named(name)), low, high)
        return number

    def flag(self, name: str) -> bool | None:
        """True for `name`, False for `name=no` or `no-name`, and None if neither is given."""
        said = set()
        for own, value in self._pairs:
            if own not in (name, f"no-{name}"):
                continue
            if value.lower() not in _FLAG_WORDS:
                raise InputError(f"{named(own)} must be yes or no, not {value[:60]!r}")
            word = _FLAG_WORDS[value.lower()]
            if own == name and word is not None:
                said.add(word)
            elif word:
                said.add(False)
        if len(said) > 1:
            raise InputError(f"{named(name)} is given as both yes and no")
        return said.pop() if said else None

    def choice(self, name: str) -> str:
        """Return a flag as "yes", "no" or "any" for a form. A wrong value gives "any"."""
        try:
            return {True: "yes", False: "no", None: "any"}[self.flag(name)]
        except InputError:
            return "any"

    def mentions(self, name: str) -> bool:
        """Whether the name is there at all, even with no value."""
        return any(own == name for own, _ in self._pairs)

    def has(self, *names: str) -> bool:
        return any(name in names and value not in ("", "any") for name, value in self._pairs)

    def link(self, keep: Collection[str] | None = None, **changes: Any) -> str:
        """Return this query from its `?` on, with some values changed.

        A change to None removes one.
        """
        pairs = [
            (name, value)
            for name, value in self._pairs
            if name not in changes and name not in MANNER and (keep is None or name in keep)
        ]
        pairs += [(name, value) for name, value in changes.items() if value is not None]
        return f"?{urlencode(pairs, safe=',:')}" if pairs else ""

    def given(self, *names: str) -> dict[str, Any]:
        """Return keyword arguments for those of the named options that have a value."""
        readers: dict[Any, Any] = {bool: self.flag, int: self.number, str: self.text}
        found = {}
        for name in (name.removeprefix("no-") for name in names):
            value = readers.get(OPTIONS[name].kind, self.items)(name)
            is_unset_flag = value is False and f"no-{name}" not in OPTIONS
            if value not in (None, []) and not is_unset_flag:
                found[name.replace("-", "_")] = value
        return found

    def window(self) -> tuple[int, int] | None:
        text = self.text("window")
        return None if text is None else parse_window(text)

    def time_limit(self) -> float | None:
        if (text := self.text("time-limit")) is None:
            return None
        check_time_limit(seconds := parse_duration(text, named("time_limit")))
        if seconds > limits.SEARCH_SECONDS:
            raise limits.PastLimit(
                f"{named('time_limit')} is past a page's limit of {limits.SEARCH_SECONDS} seconds"
            )
        return seconds

    def against(self, db: str | None) -> list[str]:
        """Return the names of the arrays and patterns in `against`. A form has one on each line."""
        lines = (line.strip() for text in self.texts("against") for line in text.splitlines())
        names, chips = list(filter(None, lines)), 0
        for count, name in enumerate(names, 1):
            try:
                chips += len(catalogue.pattern(name, db=db))
            except InputError as error:
                raise InputError(
                    f"{named('against')} takes arrays and patterns, but no file: {error.wording}"
                ) from None
            if count > limits.PATTERNS or chips > limits.PATTERN_CHIPS:
                raise limits.PastLimit(
                    f"{named('against')} is past a page's limit of {limits.PATTERNS} patterns, "
                    f"with {limits.PATTERN_CHIPS:,} chips in all"
                )
        return names
