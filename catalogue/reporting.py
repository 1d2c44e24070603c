"""How a task tells its caller what goes on."""

import logging

from catalogue.parameters import in_python, spelled

_log = logging.getLogger("catalogue")


class Reporter:
    """Receives notes and progress. This one logs them; the command line draws them."""

    def note(self, message: str) -> None:
        """Something worth knowing."""
        _log.info(message)

    def warn(self, message: str) -> None:
        """Something that changes how the answer should be read."""
        _log.warning(message)

    def progress(self, activity: str, done: float, total: float) -> None:
        """`done` of `total` units of work are finished."""

    def spell_parameter(self, parameter: str, value: str | None) -> str:
        """How notes and warnings name a parameter, or that parameter set to a value."""
        return in_python(parameter, value)


class Spelled(Reporter):
    """Passes messages on, with their parameters spelled as their receiver wants them."""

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
