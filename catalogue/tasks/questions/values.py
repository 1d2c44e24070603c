"""Converting a caller's values to plain Python values, with a function for each kind.

Each function takes the value, and the words that name its parameter in an error message.
"""

import os
import reprlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from numbers import Rational, Real
from typing import Annotated, Any, TypeAlias

import numpy as np

from catalogue.errors import InputError
from catalogue.limits import MAX_ITEMS, Orders, orders_in
from catalogue.maths.arrays.definitions import Ints
from catalogue.parameters import named
from catalogue.units import as_meant, parse_number, parse_orders, parse_window

Seconds: TypeAlias = Annotated[float, "seconds"]
Panel: TypeAlias = Annotated[Any, "Matplotlib's Axes"]
FilePath: TypeAlias = str | os.PathLike[str]
# A label, a recipe, a typed permutation, or the numbers themselves, from 0 or from 1.
ArrayName: TypeAlias = str | Sequence[int] | Ints
# An array or a pattern, or a file of arrays.
ArrayOrFile: TypeAlias = ArrayName | os.PathLike[str]
# One array, pattern or file, or several of them.
ArrayNames: TypeAlias = ArrayOrFile | Sequence[ArrayOrFile]

# A result, a mapping or a table stands for arrays through the first of these names that it has.
_ARRAY_KEYS = ("permutation", "label", "recipe", "class_label", "arrays")
_DEEPEST = 4


def plain(value: Any, name: str, depth: int = 0) -> Any:
    """Convert a value to numbers, text, paths or lists of those. Return anything else unchanged."""
    if value is None or type(value) in (int, float, str, bool) or isinstance(value, os.PathLike):
        return value
    if isinstance(value, np.ndarray) and value.ndim == 0 and value is not np.ma.masked:
        value = value[()]
    if isinstance(value, str | bytes | timedelta | Decimal | Real | np.generic):
        return _scalar(value)
    if depth > _DEEPEST:
        raise InputError(f"{name} holds lists within lists, too deep for arrays")
    # Iterating over a DataFrame would give its column names, so it is converted instead.
    to_numpy = getattr(value, "to_numpy", None)
    keys = getattr(value, "columns", ()) if to_numpy else ()
    if isinstance(value, Mapping):
        keys = value
    for key in _ARRAY_KEYS:
        if (held := value[key] if key in keys else getattr(value, key, None)) is not None:
            return plain(held, name, depth + 1)
    if isinstance(value, Mapping) or not isinstance(value, Iterable):
        return value
    items = to_numpy() if to_numpy else value
    items = items.tolist() if hasattr(items, "tolist") else list(islice(items, MAX_ITEMS + 1))
    if not isinstance(items, list):
        return items
    if len(items) > MAX_ITEMS:
        raise InputError(f"{name} is past the limit of {MAX_ITEMS:,} items")
    return [item if type(item) is int else plain(item, name, depth + 1) for item in items]


def _scalar(value: Any) -> Any:
    match value:
        case str():
            return str.__str__(value)
        case bytes():  # HDF5 gives text as bytes
            return value.decode() if value.isascii() and value.decode().isprintable() else [*value]
        case timedelta():
            return f"{value / timedelta(microseconds=1)}us"
        case np.timedelta64():
            has_length = np.datetime_data(value.dtype)[0] not in ("generic", "Y", "M")
            return f"{value / np.timedelta64(1, 'us')}us" if has_length else str(value.dtype)
        case np.floating() if np.isfinite(value) and value.itemsize < 8 and value % 1:
            return float(as_meant(str(value), float(np.finfo(value.dtype).eps)))
        case Rational():
            ratio = Fraction(int(value.numerator), int(value.denominator))
            return ratio.numerator if ratio.denominator == 1 else ratio
        case Decimal() | Real():
            return float(value)
    return value.item()


def refusal(name: str, kind: str, value: object) -> InputError:
    """Return the error for a value that is not of this kind."""
    return InputError(f"{name} must be {kind}, not {reprlib.repr(value)}")


def of_type(kinds: Any, words: str) -> Callable[[Any, str], Any]:
    """Return a conversion that only checks the type of the plain value."""

    def convert(value: Any, name: str) -> Any:
        if not isinstance(found := plain(value, name), kinds) or isinstance(found, bool):
            # The value is not repeated, since it may hold a password.
            kind = "None" if value is None else f"a {type(value).__name__}"
            raise InputError(f"{name} must be {words}, not {kind}")
        return found

    return convert


text = of_type(str, "text")
path = of_type(str | os.PathLike, "a path or its name")
quantity = of_type(str | int | float | Fraction, "a number, or text with a unit")


def whole(value: Any, name: str) -> int:
    if (number := parse_number(plain(value, name))) is None or number.denominator != 1:
        raise refusal(name, "a whole number", value)
    return int(number)


def flag(value: Any, name: str) -> bool:
    if not isinstance(found := plain(value, name), int | float | None) or found not in (0, 1, None):
        raise refusal(name, "True or False", value)
    return bool(found)


def panel(value: Any, name: str) -> Any:
    if not hasattr(value, "imshow") or not hasattr(value, "transAxes"):
        raise refusal(name, "one of Matplotlib's Axes", value)
    return value


def several(convert: Callable[[Any, str], Any]) -> Callable[[Any, str], Any]:
    """Return a conversion for one value or several. In text, commas may separate them."""

    def convert_each(value: Any, name: str) -> Any:
        found = [] if value is None else plain(value, name)
        if not isinstance(found, list) and "," not in str(found):
            return convert(found, name)
        items: list[Any] = []
        for item in found if isinstance(found, list) else [found]:
            items += item.split(",") if isinstance(item, str) else [item]
        converted = [convert(item, name) for item in items]
        return converted if isinstance(value, list) else tuple(converted)

    return convert_each


def one_by_one(arguments: Iterable[Any], name: str) -> Iterator[Any]:
    """Flatten the arguments of a `*parameter`. A list of files or of names stands for its items."""
    for given in arguments:
        if isinstance(given, list) and not given:
            raise InputError(f"{named(name)} is empty", parameter=name)
        if isinstance(given, list) and any(map(_is_a_name, given)):
            yield from one_by_one(given, name)
        else:
            yield given


def _is_a_name(item: object) -> bool:
    return isinstance(item, str | os.PathLike) and parse_number(item) is None


def window(value: Any, name: str) -> tuple[int, int]:
    if isinstance(found := plain(value, name), str):
        return parse_window(found)
    if isinstance(value, Set) or not isinstance(found, list) or len(found) != 2:
        raise refusal(name, "slots by tones, such as (2, 3)", value)
    return whole(found[0], name), whole(found[1], name)


def orders(value: Any, name: str) -> Orders:
    """Convert to one order or the two ends of a range. A longer list of orders must have no gap."""
    found = plain(value, name)
    if isinstance(found, list):
        listed = [whole(n, name) for n in found]
        if len(listed) != 2 or isinstance(value, range | Set):
            listed = sorted(set(listed))
            if not listed or listed[-1] - listed[0] != len(listed) - 1:
                raise refusal(name, "one number, the two ends of a range, or a whole range", value)
        found = listed[0], listed[-1]
    else:
        found = parse_orders(found) if isinstance(found, str) else whole(found, name)
    orders_in(found)
    return found


def arrays(value: Any, name: str) -> list[Any]:
    """Convert to a list of names, paths and lists of tones. A column of numbers is one array."""
    if isinstance(value, Set) and not all(
        isinstance(item, Iterable | os.PathLike) for item in value
    ):
        raise refusal(name, "in an order, which a set lacks", value)
    return [] if value is None else _arrays_in(plain(value, name), name)


def _arrays_in(found: Any, name: str) -> list[Any]:
    if isinstance(found, str | os.PathLike):
        return [found]
    if not isinstance(found, list):
        hint = f". For an array of order {found}, call best({found})" if type(found) is int else ""
        kinds = "a label, a recipe, a sequence of numbers or a result"
        raise InputError(f"{name} takes {kinds}, not {reprlib.repr(found)}{hint}")
    items = [item[0] if isinstance(item, list) and len(item) == 1 else item for item in found]
    if len(items) > 1 and all(isinstance(item, str) for item in items) and _spell_one_array(items):
        return [list(map(int, items))]
    if not items or any(isinstance(item, str | os.PathLike | list) for item in items):
        return [one for item in found for one in _arrays_in(item, name)]
    return [[n if type(n) is int else whole(n, f"each tone of {name}") for n in items]]


def _spell_one_array(words: list[Any]) -> bool:
    """Whether the words are the numbers of one permutation, as `line.split()` would give them."""
    first = int("0" not in words)
    return set(words) == set(map(str, range(first, first + len(words))))


def array(value: Any, name: str) -> str | list[int]:
    if len(found := arrays(value, name)) != 1 or isinstance(found[0], os.PathLike):
        raise refusal(name, "one array", value)
    return found[0]
