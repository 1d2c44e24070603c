"""What the reader says besides its arrays: a few lines for a file, and a screen for a folder."""

from catalogue.files.reading.account import AMID_TEXT, Account
from catalogue.files.reading.lists import Listed
from catalogue.wording import counted, listed, place_in_file

_FEW = 4  # lines of each kind


class FileNotes:
    """What the three steps have to say about one file.

    `closest` describes the list that came nearest to being an array, of those that are none.
    """

    def __init__(self, any_pattern: bool) -> None:
        self.says_none, self.closest = False, ""
        self.account = Account(any_pattern)
        self.unread: list[str] = []
        self.readings: dict[str, str] = {}

    def cannot_read(self, variable: str, cause: str) -> None:
        self.unread.append(f"variable {variable!r} ({cause})")

    def tell(self, where: Listed, how: str) -> None:
        """Something was not read plainly. Each way is told once."""
        self.readings.setdefault(how, f"{place_in_file(where.group.part, where.line)} {how}")

    def losses(self, but_for_comments: bool = False) -> list[str]:
        """What the file holds, or may hold, besides the rows of the result."""
        unread = [f"could not read {listed(self.unread)}"] if self.unread else []
        sentences = self.account.sentences()
        return [s for s in sentences if s.endswith(AMID_TEXT) or not but_for_comments] + unread


class FolderNotes:
    """The notes on the files that were found in one folder or archive."""

    def __init__(self) -> None:
        self.warnings: list[str] = []
        self.skipped: list[tuple[bool, str]] = []  # whether it may hold an array after all, and why

    def passed_over(self) -> list[str]:
        """The reasons of the first few, those that may hold an array first, and a count."""
        lines = [line for _, line in sorted(self.skipped, key=lambda file: not file[0])]
        most = min(2 * _FEW, max(_FEW, sum(is_notable for is_notable, _ in self.skipped)))
        rest = f"Skipped {counted(len(lines) - most, 'more file')}: name one to be told why."
        return [*lines[:most], rest] if len(lines) > most else lines

    def lines(self) -> list[str]:
        lines = self.warnings[:_FEW]
        if more := len(self.warnings[_FEW:]):
            lines.append(f"{counted(more, 'more note')}: name a file to see its own.")
        return [*lines, *self.passed_over()]
