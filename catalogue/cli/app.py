"""The list of commands, and the one place where errors become exit codes."""

import os
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from itertools import islice, pairwise
from typing import Annotated, Any, NoReturn

import typer
from typer.core import TyperCommand, TyperGroup

from catalogue.cli import best, building, exchange, family, lookups, maths, near, serve, signals
from catalogue.cli.slips import rewrites, with_command_first
from catalogue.cli.streams import prepare_streams
from catalogue.cli.terminal import TERMINAL, TRACEBACK_SWITCH
from catalogue.errors import CatalogueError, NotFoundError
from catalogue.parameters import as_option, spelled
from catalogue.version import __version__
from catalogue.wording import shell_word, with_full_stop

_PASSWORD = re.compile(
    r"(--\S+=)?((\w+=\S*\s+)*(ssl)?password\s*=|[\w+]+://[^/]*:.*@|\S+://\S*password=)"
)
_SECRET = re.compile(r"(--db=)?.*(://|password)", re.IGNORECASE | re.DOTALL)
_UsageError: Any = typer.BadParameter.__base__  # Typer does not export it
_MOST_REWRITES = 20


class _PlainFlags:
    """Hides the <bool> that Typer would write beside each flag in the help."""

    def get_params(self, ctx: Any) -> list[Any]:
        parameters: list[Any] = super().get_params(ctx)  # type: ignore[misc]
        for parameter in parameters:
            if getattr(parameter, "is_flag", False):
                parameter.metavar = ""
        return parameters


class _Command(_PlainFlags, TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        try:
            return super().parse_args(ctx, list(args))
        except _UsageError as error:
            for words in islice(rewrites(ctx.info_name, args), _MOST_REWRITES):
                with suppress(_UsageError):
                    super().parse_args(self.context_class(self, ctx.parent), list(words))
                    _suggest(error, [ctx.info_name, *words])
            raise


class _Commands(_PlainFlags, TyperGroup):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        try:
            return super().parse_args(ctx, list(args))
        except _UsageError as error:
            if words := with_command_first(args, self.commands):
                _suggest(error, words, " Options go after the command.")
            raise


def _suggest(error: Any, words: list[str], rule: str = "") -> NoReturn:
    """Print Typer's error and the command that was likely meant, without any password, and exit."""
    safe = (f"{found[1] or ''}URL" if (found := _SECRET.match(word)) else word for word in words)
    cause, command = error.format_message().rstrip("."), " ".join(map(shell_word, safe))
    TERMINAL.error(f"{cause}.{rule} Did you mean `catalogue {command}`?")
    raise typer.Exit(2)


app = typer.Typer(
    name="catalogue",
    cls=_Commands,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode="markdown",
    context_settings={"help_option_names": ["-h", "--help"]},
)

_PANELS: dict[str, dict[str, Any]] = {
    "Build and check": {
        "populate": building.populate,
        "search": building.search,
        "migrate": building.migrate,
        "verify": building.verify,
    },
    "Look up": {
        "best": best.best,
        "list": lookups.list_arrays,
        "show": lookups.show,
        "stats": lookups.stats,
        "sql": lookups.sql,
        "serve": serve.serve,
    },
    "Import and export": {
        "identify": exchange.identify,
        "import": exchange.import_files,
        "sources": exchange.sources,
        "remove-source": exchange.remove_source,
        "export": exchange.export,
    },
    "Waveforms": {
        "family": family.family,
        "near": near.near,
        "sidelobes": signals.sidelobes,
        "correlate": signals.correlate,
        "waveform": signals.waveform,
        "plot": signals.plot,
    },
    "Mathematics": {"lempel": maths.lempel, "hops": maths.hops},
}


def _with_exit_codes(command: Callable[..., None]) -> Callable[..., None]:
    @wraps(command)
    def guarded(*arguments: Any, **options: Any) -> None:
        try:
            try:
                command(*arguments, **options)
            finally:
                TERMINAL.end_progress()
                sys.stdout.flush()
        except NotFoundError as answer:
            TERMINAL.warn(with_full_stop(spelled(answer.wording, as_option)))
            raise typer.Exit(1) from None
        except CatalogueError as error:
            TERMINAL.error(spelled(error.wording, as_option))
            raise typer.Exit(2) from None
        except KeyboardInterrupt:
            raise typer.Exit(130) from None
        except MemoryError:
            TERMINAL.error("the machine ran out of memory: ask for less at once")
            raise typer.Exit(2) from None
        except OSError as error:
            # Or Python would fail again when it flushes at exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
            if not isinstance(error, BrokenPipeError):  # `| head` closes the pipe on purpose
                where = f"{error.filename}: " if error.filename else ""
                TERMINAL.error(f"{where}{error.strerror or error}")
                raise typer.Exit(2) from None

    return guarded


for _panel, _commands in _PANELS.items():
    for _name, _command in _commands.items():
        app.command(_name, cls=_Command, rich_help_panel=_panel)(_with_exit_codes(_command))


def _print_version(asked: bool) -> None:
    if asked:
        print(f"costas-catalogue {__version__}")
        raise typer.Exit


@app.callback()
def _catalogue(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Pick frequency-hopping waveforms from a catalogue of Costas arrays.

    A Costas array of order n sends each of n tones once, so that its echo shows range and speed
    together. Start with `catalogue populate --max-q 500`, then try `catalogue best 100`.
    """


def run() -> None:
    """Run the command in sys.argv, and exit."""
    prepare_streams()
    if _has_stray_password(sys.argv[1:]):
        TERMINAL.error("a database's URL or settings go after --db, in quotes as one argument")
        sys.exit(2)
    try:
        # On Windows, Typer would expand $ and wildcards in every argument, even in SQL.
        app(prog_name="catalogue", windows_expand_args=False)
    except Exception as error:
        if not isinstance(error.__context__, KeyboardInterrupt):
            TERMINAL.error(
                f"an unexpected {type(error).__name__} occurred: {error}. Please report it, "
                f"with the output that {TRACEBACK_SWITCH}=1 gives"
            )
        sys.exit(2)


def _has_stray_password(arguments: list[str]) -> bool:
    """Whether a password stands outside --db. A message about that argument would print it."""
    return any(
        previous != "--db" and not argument.startswith("--db=") and _PASSWORD.match(argument)
        for previous, argument in pairwise(["", *arguments])
    )
