"""The package's exceptions. Each message names the cause, and the remedy if there is one."""

from catalogue.parameters import in_python, parameters_in, spelled
from catalogue.wording import with_full_stop


class CatalogueError(Exception):
    """The base of all of them.

    `parameter` is the name of the parameter to change, or None if the error is about no single one.
    `wording` is the message before a face has spelled the parameters in it.
    """

    def __init__(self, wording: object = "", *more: object, parameter: str | None = None) -> None:
        self.wording = str(wording)
        self.parameter = parameter or next(iter(parameters_in(self.wording)), None)
        super().__init__(spelled(self.wording, in_python), *more)

    def __str__(self) -> str:
        return with_full_stop(super().__str__())


class InputError(CatalogueError, ValueError):
    """An argument or a file is wrong, or lies past a stated limit."""


class DatabaseError(CatalogueError):
    """The database is missing, foreign, damaged, newer, full or out of reach."""


class NoCatalogueError(DatabaseError):
    """Nothing has been stored there yet."""


class WorkerError(CatalogueError):
    """Worker processes keep dying, or the cluster cannot be used."""


class LabelCollisionError(CatalogueError):
    """Two different classes have the same digest."""

    def __init__(self, class_label: str) -> None:
        super().__init__(class_label)
        self.wording = str(self)

    def __str__(self) -> str:
        return (
            f"two different classes have the label {self.args[0]}, and were not merged. "
            "Run `catalogue verify`; if it passes, this is a true collision: please report it."
        )


class NotFoundError(CatalogueError, LookupError):
    """The question is sound and the answer is no."""
