"""Judging the parameters that a page does not know.

Mail and social sites add their own parameters to a link, and that must not break it. But a typing
error in one of ours must be refused, or the page would answer another question than was meant.
"""

import re
from collections.abc import Collection
from difflib import get_close_matches

from catalogue.tasks.questions.options import OPTIONS

# Tracking parameters such as utm_source, fbclid, _hsenc and trackingId. None of ours match.
_FOR_TRACKING = re.compile(r".*_.*|.*[iI][dD]|amp|igsh|ref|si|trk")
# Tracking parameters also use these words of ours, as in utm_medium.
_COMMON_WORDS = {"source", "medium"}
_LEAST_LIKENESS = 0.7


def _words(name: str) -> list[str]:
    return re.findall(r"[a-z0-9]+", name.lower())


def is_a_slip(name: str, known: Collection[str]) -> bool:
    """Tell whether the name looks like a misspelt `known` one, or another option of a command.

    >>> names = "max_hop", "hop", "limt", "db", "utm_source", "colour"
    >>> [name for name in names if is_a_slip(name, ["max-hop", "limit", "source"])]
    ['max_hop', 'hop', 'limt', 'db']
    """
    words = _words(name)
    known_words = {word for own in known for word in _words(own)} - _COMMON_WORDS
    if "_".join(words) in OPTIONS or known_words.intersection(words):
        return True
    spelled = "-".join(words)
    alike = [own for own in known if own[0] == spelled[:1]]
    return bool(get_close_matches(spelled, alike, cutoff=_LEAST_LIKENESS))


def is_for_tracking(name: str) -> bool:
    """Whether the name looks like one that a site adds to a link. Call `is_a_slip` first."""
    return bool(_FOR_TRACKING.fullmatch(name))
