"""The propagation of a Lempel array, step by step."""

from dataclasses import dataclass

from catalogue.documenting.docstrings import documented
from catalogue.limits import check_range
from catalogue.maths.fields.lempel import Step, propagate
from catalogue.maths.fields.polynomials import parse_polynomial
from catalogue.maths.fields.tables import finite_field
from catalogue.tasks.answers.results import WithPermutation


@documented
@dataclass(frozen=True, repr=False)
class Propagation(WithPermutation):
    """A Lempel array and how it was found, as `lempel` returns it.

    Attributes
    ----------
    q
        The size of the field.
    polynomial
    orbits
        The number of orbits. One value of an orbit gives all its others.
    equations_solved
        One for each orbit, except an orbit that a trinomial gives for free.
    permutation
    steps
        How each value was found, in the order of the work.

    Examples
    --------
    >>> import catalogue
    >>> found = catalogue.lempel(32)
    >>> found.orbits, len(found.steps)
    (1, 30)
    """

    q: int
    polynomial: str
    orbits: int
    equations_solved: int
    permutation: list[int]
    steps: list[Step]


def lempel(q: int, poly: str | None = None) -> Propagation:
    """Build the Lempel array of a field by propagation, and record each step.

    The array f is defined by x^i + x^f(i) = 1. Once one value is known, three
    identities give others, so only a few equations must be solved.

    Parameters
    ----------
    q
        The size of the field: a prime or a power of one, from 3 to 10,000.
    poly
        A primitive polynomial such as "x^5+x^3+1". None means the Conway polynomial.

    Returns
    -------
    Propagation
        The array, and how each of its values was found.

    Raises
    ------
    InputError

    Examples
    --------
    >>> import catalogue
    >>> catalogue.lempel(8).permutation
    [3, 6, 1, 5, 4, 2]
    """
    check_range("the field size", q, 3)
    field = finite_field(q, poly)
    coefficients = parse_polynomial(field.polynomial, field.p, field.m)
    steps = list(propagate(coefficients, field.p, field.powers.tolist()))
    solved = sum(step.rule == "solved" for step in steps)
    return Propagation(
        q, field.polynomial, steps[-1].orbit, solved, field.lempel[1:].tolist(), steps
    )
