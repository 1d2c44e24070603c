"""How a task sends notes, warnings and progress to its caller."""

import logging

from catalogue.parameters import in_python, spelled

_log = logging.getLogger("catalogue")


class Reporter:
    """Receives notes and progress. This one logs them; the command line draws them."""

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
