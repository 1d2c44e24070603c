"""The one door through which values reach the public functions."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from catalogue.reporting import Spelled


def behind_the_door(function: Callable[..., Any]) -> Callable[..., Any]:
    """The function as users call it."""

    @wraps(function)
    def converting(*arguments: Any, **keywords: Any) -> Any:
        if "reporter" in keywords:
            keywords["reporter"] = Spelled(keywords["reporter"])
        return function(*arguments, **keywords)

    converting.__module__ = "catalogue"  # where pickle will look for it
    return converting
