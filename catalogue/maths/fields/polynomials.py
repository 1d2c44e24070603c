"""Polynomials over GF(p) as text, and as coefficients with the highest degree first."""

import re
from typing import TypeAlias

from catalogue.errors import InputError

Polynomial: TypeAlias = tuple[int, ...]

_TERM = re.compile(r"([+-])([0-9]{1,9})?(?:\*?(x)(?:\^([0-9]{1,9}))?)?")


def format_polynomial(coefficients: Polynomial) -> str:
    """The usual spelling, without spaces.

    >>> format_polynomial((1, 0, 2, 1))
    'x^3+2x+1'
    """
    terms = []
    for degree, coefficient in reversed(list(enumerate(reversed(coefficients)))):
        power = {0: "", 1: "x"}.get(degree, f"x^{degree}")
        if coefficient:
            terms.append(power if coefficient == 1 and power else f"{coefficient}{power}")
    return "+".join(terms)


def parse_polynomial(text: str, p: int, m: int) -> Polynomial:
    """The coefficients of a monic polynomial of degree m over GF(p).

    >>> parse_polynomial("x**2 - x - 1", 3, 2)
    (1, 2, 2)
    """
    by_degree: dict[int, int] = {}
    spelled = "".join(text.lower().replace("**", "^").split())
    for term in re.findall(r"[+-][^+-]*", spelled if spelled[:1] in "+-" else "+" + spelled):
        found = _TERM.fullmatch(term)
        if not found or not (found[2] or found[3]):
            raise InputError(f"the polynomial {text!r} cannot be read: write it like x^5+x^3+1")
        degree = int(found[4] or 1) if found[3] else 0
        by_degree[degree] = (by_degree.get(degree, 0) + int(found[1] + (found[2] or "1"))) % p
    if max((d for d, c in by_degree.items() if c), default=0) != m or by_degree[m] != 1:
        raise InputError(f"GF({p**m}) needs a monic polynomial of degree {m}, not {text!r}")
    return tuple(by_degree.get(degree, 0) for degree in range(m, -1, -1))
