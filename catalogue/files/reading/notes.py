"""What the reader says besides its arrays: a few lines for a file, and a screen for a folder."""

from catalogue.parameters import named
from catalogue.reporting import Reporter
from catalogue.wording import counted, listed, place_in_file

_PLACES_NAMED = 5
_LINES_OF_EACH_KIND = 4


class _Few:
    """The first few of many things, and how many there are."""

    def __init__(self, most: int) -> None:
        self.first: list[str | int] = []
        self.count, self._most = 0, most
        self._last: str | int | None = None

    def add(self, thing: str | int) -> None:
        if thing != self._last and thing not in self.first:
            self.count += 1
            if len(self.first) < self._most:
                self.first.append(thing)
        self._last = thing

    @property
    def more(self) -> int:
        return self.count - len(self.first)

    def __str__(self) -> str:
        return listed([*self.first, f"{self.more:,} more"] if self.more else self.first)


class FileNotes:
    """What the three steps have to say about one file."""

    def __init__(self) -> None:
        self.says_none = False
        self.suspects, self.unread = _Few(_PLACES_NAMED), _Few(_PLACES_NAMED)
        self._skipped = _Few(_PLACES_NAMED)
        self._readings: dict[str, str] = {}

    def skip(self, place: str | int) -> None:
        """Numbers on this line, or in this sheet or variable, were passed over."""
        self._skipped.add(place)

    def cannot_read(self, variable: str, cause: str) -> None:
        self.unread.add(f"variable {variable!r} ({cause})")

    def tell(self, part: str | None, line: int, how: str) -> None:
        """Something was not read plainly. Each way is told once."""
        self._readings.setdefault(how, f"{place_in_file(part, line)} {how}.")

    @property
    def has_skipped(self) -> bool:
        return self._skipped.count > 0

    def warnings(self) -> list[str]:
        """All that changes how the file's arrays should be taken."""
        unread = [f"could not read {self.unread}."] if self.unread.count else []
        return [*self._readings.values(), *unread]

    def summary(self) -> str:
        """The one note on all that was passed over."""
        places = self._skipped
        start = "on line" if places.count == 1 else "on lines"
        if all(isinstance(place, int) for place in places.first):
            places.first.sort()
        else:
            start = "in"
        note = f"numbers {start} {places} were read as text, not arrays."
        if self.suspects.count:
            note += f" Nearly an array, but not Costas: {self.suspects}."
            note += f" {named('select')} reads one as it is."
        return note


class FolderNotes:
    """The notes on the files that were found in one folder or archive."""

    def __init__(self) -> None:
        self._warnings, self._notable = _Few(_LINES_OF_EACH_KIND), _Few(_LINES_OF_EACH_KIND)
        self._others = _Few(_LINES_OF_EACH_KIND)

    def warn(self, message: str) -> None:
        self._warnings.add(message)

    def pass_over(self, file: str, reason: str, is_notable: bool) -> None:
        """A notable file may hold an array after all, and is named before the others."""
        (self._notable if is_notable else self._others).add(f"{file}: {reason}")

    def passed_over(self) -> list[str]:
        """The first of the files with their reasons, and the number of the others."""
        named = [*self._notable.first, *self._others.first][:_LINES_OF_EACH_KIND]
        lines = [f"Skipped {file}." for file in named]
        if more := self._notable.count + self._others.count - len(named):
            lines.append(f"Skipped {counted(more, 'more file')}: name one to be told why.")
        return lines

    def report(self, reporter: Reporter) -> None:
        lines = list(map(str, self._warnings.first))
        if self._warnings.more:
            lines.append(
                f"{counted(self._warnings.more, 'more note')}: name a file to see its own."
            )
        for line in (*lines, *self.passed_over()):
            reporter.warn(line)
