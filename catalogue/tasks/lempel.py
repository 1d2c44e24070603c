"""The propagation of a Lempel array, step by step."""

from dataclasses import dataclass

from catalogue.limits import check_range
from catalogue.maths.fields.lempel import Step, propagate
from catalogue.maths.fields.polynomials import parse_polynomial
from catalogue.maths.fields.tables import finite_field
from catalogue.tasks.answers.results import WithPermutation


@dataclass(frozen=True, repr=False)
class Propagation(WithPermutation):
    """One equation is solved for each orbit, except one that a trinomial gives for free."""

    q: int
    polynomial: str
    orbits: int
    equations_solved: int
    permutation: list[int]
    steps: list[Step]


def lempel(q: int, poly: str | None = None) -> Propagation:
    """The Lempel array of GF(q), on the Conway polynomial or on `poly`."""
    check_range("the field size", q, 3)
    field = finite_field(q, poly)
    coefficients = parse_polynomial(field.polynomial, field.p, field.m)
    steps = list(propagate(coefficients, field.p, field.powers.tolist()))
    solved = sum(step.rule == "solved" for step in steps)
    return Propagation(
        q, field.polynomial, steps[-1].orbit, solved, field.lempel[1:].tolist(), steps
    )
