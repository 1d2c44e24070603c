"""The door: the wrapper that converts the arguments of every public function to plain values.

`Filter` and `Shape` convert their fields here too. A parameter's type annotation selects its
conversion. So the code behind the door never sees a NumPy number, a Series or a generator.
"""

import inspect
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import fields
from functools import cache, wraps
from types import NoneType
from typing import IO, Any, get_args

from catalogue.documenting.docstrings import completed
from catalogue.documenting.signatures import alternatives, with_short_types
from catalogue.errors import InputError
from catalogue.limits import Orders
from catalogue.parameters import named
from catalogue.reporting import LOGGED, Reporter, Spelled
from catalogue.tasks.questions import values
from catalogue.tasks.questions.values import FilePath, several, whole
from catalogue.units import Quantity, parse_duration, parse_number

_CONVERSIONS: dict[Any, Callable[[Any, str], Any]] = {
    int: whole,
    bool: values.flag,
    str: values.text,
    FilePath: values.path,
    FilePath | IO[bytes]: lambda out, name: (
        out if hasattr(out, "write") else values.path(out, name)
    ),
    Quantity: values.quantity,
    values.Seconds: lambda time, name: parse_duration(values.plain(time, name), name),
    values.Panel: values.panel,
    Orders: values.orders,
    tuple[int, int]: values.window,
    int | Iterable[int]: several(whole),
    str | Sequence[str]: several(values.text),
    values.ArrayName: values.array,
    values.ArrayNames: values.arrays,
    values.ArrayOrFile: values.plain,  # `identify` reports what is wrong with a row
    Reporter: lambda reporter, _: LOGGED if reporter is None else Spelled(reporter),
}
# The names by which `help` shows types. An alias that contains another comes before it.
_ALIASES = {
    "ArrayNames": values.ArrayNames,
    "ArrayOrFile": values.ArrayOrFile,
    "ArrayName": values.ArrayName,
    "FilePath": FilePath,
    "Orders": Orders,
    "Quantity": Quantity,
    "Seconds": values.Seconds,
    "Axes": values.Panel,
}
# These are positional on the command line, so messages use words for them and not an option.
_WORDS = dict.fromkeys(("n", "order", "orders"), "the order")
_WORDS |= dict.fromkeys(("array", "first", "second", "other", "inputs"), "the array")


def _kinds(annotation: Any) -> frozenset[Any]:
    return frozenset(alternatives(annotation)) - {NoneType}


@cache
def conversion_for(annotation: Any) -> Callable[[Any, str], Any]:
    """Return the conversion for an annotation. A class such as `Filter` has its own, named `of`."""
    kinds = _kinds(annotation)
    for kind in kinds:
        if hasattr(kind, "of"):
            return kind.of
    return {_kinds(own): convert for own, convert in _CONVERSIONS.items()}[kinds]


def converted(parameter: str, annotation: Any, value: Any) -> Any:
    """Convert one argument to its plain value. Any error names the parameter."""
    is_optional, name = NoneType in get_args(annotation), _WORDS.get(parameter, named(parameter))
    if value is None and is_optional:
        return None
    try:
        if _kinds(annotation) == {int} and parameter.startswith(("max_", "min_")):
            return _bound(
                values.plain(value, name), name, parameter.startswith("max_"), is_optional
            )
        return conversion_for(annotation)(value, name)
    except InputError as error:
        error.parameter = error.parameter or parameter
        raise


def _bound(bound: Any, name: str, is_upper: bool, is_optional: bool) -> int | None:
    """Convert a bound. A fraction such as n / 2 is rounded inwards, and infinity means no bound."""
    if is_optional and str(bound) == ("inf" if is_upper else "-inf"):
        return None
    if isinstance(bound, str) or (number := parse_number(bound)) is None:
        return whole(bound, name)
    return math.floor(number) if is_upper else math.ceil(number)


def convert_fields(question: Any) -> None:
    """Replace each field of a frozen dataclass with its plain value."""
    for field in fields(question):
        value = converted(field.name, field.type, getattr(question, field.name))
        object.__setattr__(question, field.name, value)


def behind_the_door(function: Callable[..., Any]) -> Callable[..., Any]:
    """Return the public form of a function, which converts its arguments before the call."""
    signature = inspect.signature(function)

    @wraps(function)
    def converting(*arguments: Any, **keywords: Any) -> Any:
        try:
            call = signature.bind(*arguments, **keywords)
        except TypeError as error:
            raise TypeError(f"{function.__name__}() {error}") from None
        for name, value in call.arguments.items():
            parameter = signature.parameters[name]
            if parameter.kind == parameter.VAR_POSITIONAL:
                given = [converted(name, values.ArrayOrFile, v) for v in value]
                each = values.one_by_one(given, name)
                call.arguments[name] = [converted(name, parameter.annotation, v) for v in each]
            else:
                call.arguments[name] = converted(name, parameter.annotation, value)
        return function(*call.args, **call.kwargs)

    shown = with_short_types(signature, _ALIASES)
    converting.__signature__ = shown  # type: ignore[attr-defined]
    converting.__doc__ = completed(function.__doc__, shown)
    converting.__module__ = "catalogue"  # where pickle will look for it
    return converting
