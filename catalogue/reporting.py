"""How a task sends notes, warnings and progress to its caller."""

import logging

from catalogue.parameters import in_python, spelled

_log = logging.getLogger("catalogue")


class Reporter:
    """The receiver of notes, warnings and progress.

    This class sends notes and warnings to the logger "catalogue", and ignores progress.
    To receive them yourself, override its methods and pass an instance as `reporter`.

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> class Printer(catalogue.Reporter):
    ...     def warn(self, message):
    ...         print("Warning:", message)
    >>> _ = catalogue.best(10, offset=500, db="small.db", reporter=Printer())
    Warning: There is nothing after the first 500: lower offset.
    """

    def note(self, message: str) -> None:
        """Receive a remark that does not change the answer."""
        _log.info(message)

    def warn(self, message: str) -> None:
        """Receive a warning that changes how the answer should be read."""
        _log.warning(message)

    def progress(self, activity: str, done: float, total: float) -> None:
        """Receive the news that `done` of `total` units are finished. A total of 0 is unknown."""

    def spell_parameter(self, parameter: str, value: str | None) -> str:
        """Return the words with which messages name a parameter, and its value if one is given."""
        return in_python(parameter, value)


class Spelled(Reporter):
    """Wraps a caller's reporter, and spells the parameters in each message as that one asks."""

    def __init__(self, receiver: Reporter) -> None:
        self._receiver = receiver

    def __repr__(self) -> str:
        return f"{type(self._receiver).__name__}()"  # as the default of `reporter` in a signature

    def note(self, message: str) -> None:
        self._receiver.note(spelled(message, self.spell_parameter))

    def warn(self, message: str) -> None:
        self._receiver.warn(spelled(message, self.spell_parameter))

    def progress(self, activity: str, done: float, total: float) -> None:
        self._receiver.progress(activity, done, total)

    def spell_parameter(self, parameter: str, value: str | None) -> str:
        # A receiver need not derive from Reporter.
        return getattr(self._receiver, "spell_parameter", in_python)(parameter, value)


LOGGED: Reporter = Spelled(Reporter())
