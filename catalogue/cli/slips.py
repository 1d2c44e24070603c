"""Guessing what was meant when a command line cannot be parsed."""

import re
from collections.abc import Collection, Iterator
from itertools import groupby

# The option that a stray number most likely belongs to.
_OPTION_OF_A_NUMBER = {
    **dict.fromkeys(("list", "export"), "--order"),
    **dict.fromkeys(("populate", "hops"), "--max-q"),
    "family": "--users",
    "best": "--limit",
    "serve": "--port",
}
_TAKING_AN_ARRAY = ("show", "sidelobes", "waveform", "plot")
# Users may type one of these options where the command takes a positional argument.
_OPTION_FOR_AN_ARGUMENT = re.compile(r"(-n|--n|--order|--q|--array|--label|--recipe)(=|$)")
_NUMBER = re.compile(r"[\[(]?[0-9]{1,9}[,\])]?")


def with_command_first(words: list[str], commands: Collection[str]) -> list[str] | None:
    """Move the command in front of any options that came before it. Return None if none did."""
    place = next((place for place, word in enumerate(words) if word in commands), 0)
    return [*words[place:], *words[:place]] if place else None


def rewrites(command: str, words: list[str]) -> Iterator[list[str]]:
    """Yield corrected arguments, the likeliest first. The caller checks whether they parse.

    >>> next(rewrites("show", ["[2,", "1]", "--full"])), next(rewrites("best", ["--order=16"]))
    (['2,1', '--full'], ['16'])
    """
    if (joined := _with_numbers_joined(command, words)) != words:
        yield joined
    for place, word in reversed(list(enumerate(words))):
        before, after = words[:place], words[place + 1 :]
        if found := _OPTION_FOR_AN_ARGUMENT.match(word):
            yield [*before, *word[found.end() :].split(), *after]
        elif (option := _option_of(command, word)) and option not in words:
            yield [*before, option, word, *after]


def _with_numbers_joined(command: str, words: list[str]) -> list[str]:
    """Join consecutive numbers into the tones of one array, or into the two ends of a range."""
    joined: list[str] = []
    # If --users is missing, a second number is the number of users.
    lacks_users = command == "family" and "--users" not in words
    for are_numbers, group in groupby(words, lambda word: bool(_NUMBER.fullmatch(word))):
        run = [word.strip("[(,])") if are_numbers else word for word in group]
        if are_numbers and (command in _TAKING_AN_ARRAY or joined[-1:] == ["--against"]):
            run = [",".join(run)]
        elif are_numbers and not joined and not lacks_users and _is_a_range(run):
            run = ["-".join(run)]
        joined += run
    return joined


def _is_a_range(numbers: list[str]) -> bool:
    return len(numbers) == 2 and int(numbers[0]) < int(numbers[1])


def _option_of(command: str, word: str) -> str | None:
    if re.search(r"://|\.(db|sqlite3?)$", word):
        return "--db"
    if re.search(r"\.[a-z][\w-]*$", word):
        return "--output"
    return _OPTION_OF_A_NUMBER.get(command) if word[:1].isdigit() else None
