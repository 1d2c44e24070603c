"""The reader's notes and warnings. A file gets a few lines, and a folder at most a screen."""

from catalogue.files.reading.account import AMID_TEXT, Account
from catalogue.files.reading.lists import RawList
from catalogue.wording import counted, listed, place_in_file

_FEW = 4  # lines of each kind


class FileNotes:
    """The notes on one file, collected from all three steps.

    `closest` describes the rejected list that came nearest to being an array.
    """

    def __init__(self, any_pattern: bool) -> None:
        self.says_none, self.closest = False, ""
        self.account = Account(any_pattern)
        self.unread: list[str] = []
        self.readings: dict[str, str] = {}

    def cannot_read(self, variable: str, cause: str) -> None:
        self.unread.append(f"variable {variable!r} ({cause})")

    def tell(self, where: RawList, how: str) -> None:
        """Note that a list was read in an unusual way. Each way is noted only once."""
        self.readings.setdefault(how, f"{place_in_file(where.group.part, where.line)} {how}")

    def losses(self, but_for_comments: bool = False) -> list[str]:
        """Describe what the file holds, or may hold, that is not in the result."""
        unread = [f"the reader could not read {listed(self.unread)}"] if self.unread else []
        sentences = self.account.sentences()
        return [s for s in sentences if s.endswith(AMID_TEXT) or not but_for_comments] + unread


class FolderNotes:
    """The notes on the files that were found in one folder or archive."""

    def __init__(self) -> None:
        self.warnings: list[str] = []
        # For each skipped file: whether it may hold an array after all, and the reason.
        self.skipped: list[tuple[bool, str]] = []

    def passed_over(self) -> list[str]:
        """Return the reasons for the first few skipped files, and a count of the rest.

        Files that may hold an array come first.
        """
        lines = [line for _, line in sorted(self.skipped, key=lambda file: not file[0])]
        most = min(2 * _FEW, max(_FEW, sum(is_notable for is_notable, _ in self.skipped)))
        rest = (
            f"The reader skipped {counted(len(lines) - most, 'more file')}: name one to be told "
            "why."
        )
        return [*lines[:most], rest] if len(lines) > most else lines

    def lines(self) -> list[str]:
        lines = self.warnings[:_FEW]
        if more := len(self.warnings[_FEW:]):
            lines.append(
                f"This leaves out {counted(more, 'more note')}: name a file to see its own."
            )
        return [*lines, *self.passed_over()]
