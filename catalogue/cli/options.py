"""The options that several commands share."""

import glob
import os
import re
import sys
from collections.abc import Callable, Iterable
from functools import wraps
from inspect import Parameter, Signature, signature
from typing import Annotated, Any

import typer

import catalogue
from catalogue.cli.output import Format
from catalogue.errors import InputError
from catalogue.limits import MAX_ORDER
from catalogue.parameters import as_option
from catalogue.tasks.questions.options import FILTERS, MOTION, OPTIONS, SHAPE

CommandFunction = Callable[..., None]


def with_wildcards(words: list[str] | None) -> list[str]:
    """Expand * and ? to the matching files on Windows, where the shell does not."""
    expanded = []
    for word in words or ():
        matches: list[str] = []
        if sys.platform == "win32" and re.search(r"[*?]", word):
            pattern = os.path.expanduser(word).replace("[", "[[]")
            matches = sorted(glob.glob(pattern, recursive=True))
        expanded += matches or [word]
    return expanded


ARRAY_HELP = "Give a label, a recipe such as W1exp:p=11,g=2,c=0, or a permutation such as 2,1,3,4."
ArrayArgument = Annotated[str, typer.Argument(metavar="ARRAY", help=ARRAY_HELP)]
OrdersArgument = Annotated[
    str, typer.Argument(metavar="N", help="Give the order, or a range of orders such as 28-36.")
]
Style = Annotated[
    Format,
    typer.Option(
        "--format",
        metavar="FORMAT",
        case_sensitive=False,
        help="Print the result as a table, json or csv.",
    ),
]
Full = Annotated[bool, typer.Option("--full", help="Print everything, even if it is long.")]

ORDER_BOUNDS = ("order", "min_order", "max_order")
READING = ("select", "layout", "header", "no_header")
_GROUPS = {"where": FILTERS, "shape": SHAPE, "motion": MOTION}
_PANELS = dict.fromkeys(("where", *ORDER_BOUNDS), "Filters") | {"shape": "The pulse's shape"}
_PANELS |= dict.fromkeys(READING, "Reading files") | {"motion": "Targets that move"}
_SHORT = {"order": ["-n"], "output": ["-o"]}
_KEYWORD = Parameter.KEYWORD_ONLY


def option(name: str, help: str | None = None, panel: str | None = None) -> Any:
    """Return the Typer option for one row of `OPTIONS`."""
    return typer.Option(
        as_option(name),
        *_SHORT.get(name, ()),
        metavar=OPTIONS[name].metavar,
        help=help or OPTIONS[name].help,
        callback=with_wildcards if name == "against" else None,
        rich_help_panel=panel,
    )


def takes(*names: str, **own_help: str) -> Callable[[CommandFunction], CommandFunction]:
    """Add the named options and --db to a command. Those that the user gives arrive in `**asked`.

    Three names stand for groups of options. "where" adds the filters, which arrive as one Filter.
    "shape" adds the options of a pulse, which arrive as one Shape. "motion" adds the four options
    for moving targets.

    A keyword argument names an option too, and replaces its usual help text.
    """
    parameters = []
    grouped = {own for name in names for own in _GROUPS.get(name, ())}
    for name in dict.fromkeys((*names, *(own for own in own_help if own not in grouped), "db")):
        for own in _GROUPS.get(name, [name]):
            kind, row = OPTIONS[own].kind, option(own, own_help.get(own), _PANELS.get(name))
            annotation: Any = Annotated[kind | None, row]
            parameters.append(Parameter(own, _KEYWORD, default=None, annotation=annotation))

    def decorate(command: CommandFunction) -> CommandFunction:
        @wraps(command)
        def asking(**values: Any) -> None:
            asked = _keywords({own.name: values.pop(own.name) for own in parameters})
            if "where" in names:
                asked["where"] = catalogue.Filter(_orders(asked), **_taken(asked, FILTERS))
            if "shape" in names:
                asked["shape"] = catalogue.Shape(**_taken(asked, SHAPE))
            command(**values, **asked)

        *declared, _ = signature(command).parameters.values()
        shown = parameters + [own.replace(kind=_KEYWORD) for own in declared]
        asking.__signature__ = Signature(shown)  # type: ignore[attr-defined]
        asking.__annotations__ = {own.name: own.annotation for own in shown}
        return asking

    return decorate


def _keywords(values: dict[str, Any]) -> dict[str, Any]:
    """Turn the options that were given into keyword arguments. `no_x` becomes `x=False`."""
    given = {name: value for name, value in values.items() if value not in (None, [])}
    for name in [name.removeprefix("no_") for name in given if name.startswith("no_")]:
        if name in given:
            raise InputError(f"{as_option(name)} and {as_option(name, 'False')} exclude each other")
        given[name] = not given.pop(f"no_{name}")
    return given


def _taken(asked: dict[str, Any], names: Iterable[str]) -> dict[str, Any]:
    return {name: asked.pop(name) for name in names if name in asked}


def _orders(asked: dict[str, Any]) -> Any:
    bounds = _taken(asked, ORDER_BOUNDS)
    if bounds.keys() <= {"order"}:
        return bounds.get("order")
    if "order" in bounds:
        raise InputError("give either --order or --min-order and --max-order")
    return bounds.get("min_order", 1), bounds.get("max_order", MAX_ORDER)
