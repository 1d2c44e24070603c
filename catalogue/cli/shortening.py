"""Making a long list of numbers fit the screen."""

from catalogue.cli.screen import width

FULL_HINT = "The output was shortened: --full shows everything, as does --format json."
SHORTEST_EXCERPT = 12
_LINES_OF_A_LIST = 3


def shortened(text: str, room: int) -> str:
    """Keep as many of the first and last words as fit in `room` characters.

    >>> shortened("1 2 4 8 5 10 9 7 3 6", 12)
    '1 2 4 ... 6'
    """
    if len(text) <= room:
        return text
    end = text[-max(room // 4, len(text.split()[-1]) + 1) :].partition(" ")[2]
    return f"{text[: room - len(end) - 4].rpartition(' ')[0]} ... {end}"


def in_a_few_lines(text: str, indent: int) -> str:
    longest_word = max(map(len, text.split()), default=0)
    return shortened(
        text, _LINES_OF_A_LIST * max(SHORTEST_EXCERPT, width() - indent - longest_word)
    )
