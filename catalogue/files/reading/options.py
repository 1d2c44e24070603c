"""The options with which a user says how to read a file."""

from dataclasses import dataclass

from catalogue.errors import InputError

LAYOUTS = ("rows", "columns", "pairs", "tones", "digits")


@dataclass(frozen=True)
class ReadingOptions:
    """How to read a file. An option that is None is decided by the file's content.

    `select` names a variable, key, column or sheet. With `any_pattern`, every list is wanted and
    not only the arrays.
    """

    select: str | None = None
    layout: str | None = None
    header: bool | None = None
    any_pattern: bool = False

    def __post_init__(self) -> None:
        if self.layout not in (None, *LAYOUTS):
            message = f"{self.layout!r} is an unknown layout: choose from {', '.join(LAYOUTS)}"
            raise InputError(message, parameter="layout")

    def selects(self, name: str | None) -> bool:
        """Whether `select` is this name, or one of the steps of a path such as `runs.codes{2}`."""
        if name is None or self.select is None:
            return False
        steps = name.lower().replace("{", ".{").replace("(", ".(")
        wanted = self.select.lower().replace("{", ".{").replace("(", ".(")
        return f".{wanted}." in f".{steps}."


BY_CONTENT = ReadingOptions()
