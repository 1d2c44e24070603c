"""The Lempel array of a field by propagation (Barua 2015).

f(i) = j means x^i + x^j = 1. Three identities turn one solved equation into a whole orbit.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from catalogue.documenting.docstrings import documented
from catalogue.maths.fields.polynomials import Polynomial


@documented
@dataclass(frozen=True)
class Step:
    """One value f(i) = j of a Lempel array, and how `lempel` found it.

    Attributes
    ----------
    orbit
        The number of the orbit that the value belongs to, from 1.
    i, j
        The slot and its tone.
    rule
        Whether the value was read off a trinomial, solved for, or given by one of the
        three identities.
    source
        The slot whose value that identity was applied to, or None.

    Examples
    --------
    >>> import catalogue
    >>> catalogue.lempel(8).steps[1]
    Step(orbit=1, i=3, j=1, rule='symmetry', source=1)
    """

    orbit: int
    i: int
    j: int
    rule: Literal["trinomial", "solved", "symmetry", "frobenius", "negation"]
    source: int | None


def one_minus(element: int, p: int) -> int:
    """1 - element, for an element written as a number in base p."""
    result, place = 0, 1
    while element or place == 1:
        element, digit = divmod(element, p)
        result += ((place == 1) - digit) % p * place
        place *= p
    return result


def propagate(polynomial: Polynomial, p: int, powers: Sequence[int]) -> Iterator[Step]:
    """Every value of the Lempel array, in the order in which it is found."""
    size = len(powers)
    log = {element: exponent for exponent, element in enumerate(powers)}
    log_of_minus_one = log[p - 1]
    known = {0}

    def seeds() -> Iterator[tuple[int, int, Literal["trinomial", "solved"]]]:
        terms = [(degree, c) for degree, c in enumerate(reversed(polynomial)) if c]
        if len(terms) == 3:
            # Divided by minus its constant term, the trinomial reads x^i + x^j = 1.
            (_, constant), *others = terms
            i, j = (degree + log[c] - log[p - constant] for degree, c in others)
            yield i % size, j % size, "trinomial"
        for i in range(1, size):
            if i not in known:
                yield i, log[one_minus(powers[i], p)], "solved"

    for orbit, (first, value, how) in enumerate(seeds(), 1):
        known.add(first)
        steps = [Step(orbit, first, value, how, None)]
        # This loop also visits the steps that it appends.
        for i, j in ((found.i, found.j) for found in steps):
            for step in (
                Step(orbit, j, i, "symmetry", i),
                Step(orbit, p * i % size, p * j % size, "frobenius", i),
                Step(orbit, -i % size, (j - i + log_of_minus_one) % size, "negation", i),
            ):
                if step.i not in known:
                    known.add(step.i)
                    steps.append(step)
        yield from steps
