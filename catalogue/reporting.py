"""How a task tells its caller what goes on."""

import logging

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


LOGGED = Reporter()
