"""A call of the Python API as data. A page runs it, and prints it as Python and as a command."""

import inspect
from collections.abc import Iterator
from dataclasses import dataclass, field, is_dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple
from zipfile import ZipFile

import catalogue
from catalogue.documenting.signatures import given_fields
from catalogue.parameters import as_option, named
from catalogue.wording import shell_word

_COMMANDS = {
    "arrays": "list",
    "repeated_vector": "show",
    "stats": "stats --by order",
    "triangle": "show --triangle",
}


class Note(NamedTuple):
    text: str
    is_warning: bool


@dataclass
class Outcome(catalogue.Reporter):
    """A call's return value, with the notes and warnings that it reported."""

    value: Any = None
    notes: list[Note] = field(default_factory=list)

    def note(self, message: str) -> None:
        self.notes.append(Note(message, False))

    def warn(self, message: str) -> None:
        self.notes.append(Note(message, True))

    def spell_parameter(self, parameter: str, value: str | None) -> str:
        return named(parameter, value)  # the template spells it later


class Output(str):
    """The name of a file that a call writes. It is never taken from a request."""


class Call:
    """A function's name, its first argument (an order or an array), and its keyword arguments.

    Keywords that are None, or an empty list, filter or shape, are left out.
    """

    def __init__(self, function: str, subject: int | str | None = None, **options: Any) -> None:
        self.function, self.subject = function, subject
        self.options = {name: value for name, value in options.items() if _is_given(value)}

    @property
    def output(self) -> Output | None:
        return next((value for value in self.options.values() if isinstance(value, Output)), None)

    def run(self, db: str | None, folder: Path | None = None) -> Outcome:
        """Run the call. If it writes a file, the file goes into `folder`."""
        function, outcome = getattr(catalogue, self.function), Outcome()
        options = self.options | {"db": db}
        for name, value in self.options.items():
            if isinstance(value, Output) and folder:
                options[name] = folder / value
        # Pass tones and not text, because the API would look for a file of that name.
        if names := self.options.get("against"):
            options["against"] = [catalogue.pattern(name, db=db) for name in names]
        # The server limits its own processes, so a call must start none.
        for name, own in (("reporter", outcome), ("jobs", 1)):
            if name in inspect.signature(function).parameters:
                options[name] = own
        value = function(**options) if self.subject is None else function(self.subject, **options)
        if not self.output:  # a call that writes a file needs no return value
            outcome.value = list(value) if isinstance(value, Iterator) else value
        return outcome

    def _printed(self, db_name: str | None) -> dict[str, Any]:
        return self.options | ({"db": db_name} if db_name else {})

    def python(self, db_name: str | None = None) -> str:
        """Return the call as Python source.

        >>> Call("best", 30, where=catalogue.Filter(max_hop=20), limit=None).python("my.db")
        "catalogue.best(30, where=catalogue.Filter(max_hop=20), db='my.db')"
        """
        words = [] if self.subject is None else [repr(self.subject)]
        words += [f"{name}={_source(value)}" for name, value in self._printed(db_name).items()]
        call = f"catalogue.{self.function}({', '.join(words)})"
        return f"list({call})" if self.function == "arrays" else call

    def command(self, db_name: str | None = None) -> str:
        """Return the call as a command line.

        >>> Call("best", 30, where=catalogue.Filter(imported=False), window=(2, 3)).command("c")
        'catalogue best 30 --no-imported --window 2x3 --db c'
        """
        words = ["catalogue", *_COMMANDS.get(self.function, self.function).split()]
        if self.subject is not None:
            words.append(str(self.subject))
        for name, value in self._printed(db_name).items():
            words += _option_words(name, value)
        return " ".join(map(shell_word, words))


class ZippedCall(Call):
    """A call that writes several files. Its output is one archive that holds them all."""

    def __init__(self, archive: str, function: str, **options: Any) -> None:
        super().__init__(function, **options)
        self._archive = Output(archive)

    @property
    def output(self) -> Output:
        return self._archive

    def run(self, db: str | None, folder: Path | None = None) -> Outcome:
        assert folder
        with TemporaryDirectory(dir=folder) as loose, ZipFile(folder / self.output, "w") as archive:
            outcome = super().run(db, Path(loose))
            for file in sorted(Path(loose).iterdir()):
                archive.write(file, file.name)
        return outcome


def _is_given(value: Any) -> bool:
    return bool(given_fields(value)) if is_dataclass(value) else value not in (None, [])


def _source(value: Any) -> str:
    return f"catalogue.{value!r}" if is_dataclass(value) else repr(value)


def _option_words(name: str, value: Any) -> list[str]:
    if is_dataclass(value):
        return [word for pair in given_fields(value).items() for word in _option_words(*pair)]
    if isinstance(value, list):
        return [word for item in value for word in _option_words(name, item)]
    if isinstance(value, bool):
        return [as_option(name, str(value))]
    return [as_option(name), "x".join(map(str, value)) if isinstance(value, tuple) else str(value)]
