"""Standard error: notes, warnings, errors and the progress bar."""

import os
import sys
import time
import traceback
from contextlib import suppress
from typing import TYPE_CHECKING

from rich.console import Console
from rich.text import Text

from catalogue.cli.messages import COMMAND_INDENT, laid_out, printable
from catalogue.cli.styles import FAILURE, WARNING, Marks, can_draw, marked
from catalogue.parameters import as_option
from catalogue.reporting import Reporter
from catalogue.wording import with_full_stop

if TYPE_CHECKING:
    from rich.progress import Progress

TRACEBACK_SWITCH = "CATALOGUE_TRACEBACK"

_SECONDS_BETWEEN_LINES = 10


class Terminal(Reporter):
    """The command line's Reporter.

    It draws a bar on a terminal, and prints lines into a log file.
    """

    def __init__(self) -> None:
        self._console = Console(stderr=True, highlight=False)
        self._bar: Progress | None = None
        self._next_line_at: float | None = None

    def _say(self, message: str, marks: Marks) -> None:
        """Print a message. In a file or a pipe it stays on one line, so that grep finds it."""
        with suppress(OSError):  # a failed output is reported when the command ends
            sys.stdout.flush()
        message = printable(message)
        if self._console.is_terminal:
            message = laid_out(message, self._console.width)
        marks = {**marks, rf"(?m)^{COMMAND_INDENT}.*": "bold default"}
        self._console.print(
            marked(message, marks if can_draw(self._console) else {}), soft_wrap=True
        )

    def note(self, message: str) -> None:
        self._say(message, {})

    def warn(self, message: str) -> None:
        self._say(message, {".+": WARNING})

    def error(self, message: str) -> None:
        """Print an error. If CATALOGUE_TRACEBACK is set, print its traceback first."""
        if os.environ.get(TRACEBACK_SWITCH, "0") not in ("", "0") and sys.exception():
            self._console.print(Text(printable(traceback.format_exc())), soft_wrap=True)
        self._say(f"Error: {with_full_stop(message)}", {"^Error:": FAILURE})

    def spell_parameter(self, parameter: str, value: str | None) -> str:
        return as_option(parameter, value)

    def progress(self, activity: str, done: float, total: float) -> None:
        if self._console.is_terminal and not self._console.is_dumb_terminal:
            bar = self._bar or self._start_bar()
            bar.update(bar.task_ids[0], description=activity, completed=done, total=total or None)
            return
        now = time.monotonic()
        if self._next_line_at is not None and now >= self._next_line_at:
            self.note(f"{activity} ({done / total:.0%})" if total else activity)
        if self._next_line_at is None or now >= self._next_line_at:
            self._next_line_at = now + _SECONDS_BETWEEN_LINES

    def _start_bar(self) -> "Progress":
        from rich import progress

        self._bar = progress.Progress(
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(30),
            progress.TaskProgressColumn(),
            progress.TimeElapsedColumn(),
            progress.TextColumn("left:"),
            progress.TimeRemainingColumn(),
            console=self._console,
            transient=True,
            redirect_stdout=False,
            refresh_per_second=4,
        )
        self._bar.add_task("", total=None)
        self._bar.start()
        return self._bar

    def end_progress(self) -> None:
        """Remove the progress bar. Call this before printing results."""
        if self._bar:
            self._bar.stop()
        self._bar = self._next_line_at = None


TERMINAL = Terminal()
