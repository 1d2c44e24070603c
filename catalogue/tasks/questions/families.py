"""Checking the arguments of `family` and `families`."""

from catalogue.errors import InputError
from catalogue.limits import MAX_USERS, check_range, check_time_limit
from catalogue.parameters import named


def check_family(
    users: int | None, max_peak: int | None, time_limit: float = 1, seed: int = 0
) -> None:
    """Refuse both or neither of `users` and `max_peak`, and any value past a limit."""
    if (users is None) == (max_peak is None):
        raise InputError(
            f"give either {named('users')}, or {named('max_peak')} for as many users as fit"
        )
    check_range(named("users"), 1 if users is None else users, 1, MAX_USERS)
    check_range(named("max_peak"), max_peak or 0, 0)
    check_range(named("seed"), seed, 0)
    check_time_limit(time_limit)
