"""Signatures that show each type by its short name.

Python replaces a type alias by all that it stands for, which can fill a screen.
"""

from collections.abc import Mapping
from dataclasses import fields
from inspect import Signature
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin


class _TypeName(str):
    """A name that a signature prints without quotes."""

    def __repr__(self) -> str:
        return str(self)


def with_short_types(signature: Signature, aliases: Mapping[str, Any]) -> Signature:
    """Return the signature with a name in place of each type."""

    def short(annotation: Any) -> Any:
        if annotation is Signature.empty:
            return annotation
        return _TypeName(type_name(annotation, aliases))

    parameters = [
        own.replace(annotation=short(own.annotation)) for own in signature.parameters.values()
    ]
    return Signature(parameters, return_annotation=short(signature.return_annotation))


def type_name(annotation: Any, aliases: Mapping[str, Any]) -> str:
    """Write a type as the source does. An alias that contains another must be listed before it.

    >>> type_name(list[str] | int | tuple[int, int] | None, {"Orders": int | tuple[int, int]})
    'Orders | list[str] | None'
    """
    names, left = [], alternatives(annotation)
    for name, alias in aliases.items():
        if all(kind in left for kind in alternatives(alias)):
            names.append(name)
            left = [kind for kind in left if kind not in alternatives(alias)]
    return " | ".join([*names, *(_single_name(kind, aliases) for kind in left)])


def alternatives(annotation: Any) -> list[Any]:
    """Return the members of a union. Any other type is its only alternative."""
    is_union = get_origin(annotation) in (Union, UnionType)
    return list(get_args(annotation)) if is_union else [annotation]


def _single_name(kind: Any, aliases: Mapping[str, Any]) -> str:
    origin, arguments = get_origin(kind), get_args(kind)
    if kind in (None, NoneType):
        return "None"
    if kind is Ellipsis:
        return "..."
    if origin is None:
        return kind if isinstance(kind, str) else kind.__name__
    if origin is Literal:
        return f"Literal[{', '.join(map(repr, arguments))}]"
    if origin.__name__ == "ndarray":
        (number,) = get_args(arguments[-1])  # the arguments are the shape and the dtype
        return f"NDArray[{number.__name__}]"
    return f"{origin.__name__}[{', '.join(type_name(own, aliases) for own in arguments)}]"


def as_a_call(question: Any) -> str:
    """Write a dataclass as the call that makes it, without the fields that have their defaults."""
    keywords = (f"{name}={value!r}" for name, value in given_fields(question).items())
    return f"{type(question).__name__}({', '.join(keywords)})"


def given_fields(question: Any) -> dict[str, Any]:
    """Return the fields of a dataclass that differ from their defaults."""
    values = {field: getattr(question, field.name) for field in fields(question)}
    return {field.name: value for field, value in values.items() if value != field.default}
