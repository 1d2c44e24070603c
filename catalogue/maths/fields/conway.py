"""Primitive and Conway polynomials, and the powers of their root, by SymPy."""

from functools import cache
from itertools import product

from sympy import ZZ, primefactors, primitive_root
from sympy.polys.galoistools import gf_compose_mod, gf_irreducible_p, gf_pow_mod, gf_rem

from catalogue.maths.fields.polynomials import Polynomial


def _power_of_x(exponent: int, polynomial: Polynomial, p: int) -> list[int]:
    modulus = list(polynomial)
    return list(gf_pow_mod(gf_rem([1, 0], modulus, p, ZZ), exponent, modulus, p, ZZ))


def is_irreducible(polynomial: Polynomial, p: int) -> bool:
    """Whether the polynomial has no proper factor over GF(p)."""
    return bool(gf_irreducible_p(list(polynomial), p, ZZ))


def is_primitive(polynomial: Polynomial, p: int) -> bool:
    """Whether x has order p^m - 1 modulo the polynomial, which is then irreducible too."""
    order = p ** (len(polynomial) - 1) - 1
    return _power_of_x(order, polynomial, p) == [1] and all(
        _power_of_x(order // factor, polynomial, p) != [1] for factor in primefactors(order)
    )


@cache
def conway_polynomial(p: int, m: int) -> Polynomial:
    """Return the Conway polynomial of GF(p^m).

    It is the first primitive polynomial for which the norm of its root to each subfield is a root
    of that subfield's Conway polynomial. "First" refers to Conway's order, which alternates the
    signs of the coefficients.

    >>> conway_polynomial(2, 4)
    (1, 0, 0, 1, 1)
    """
    generator = int(primitive_root(p))

    def agrees_with_subfield(polynomial: Polynomial, degree: int) -> bool:
        norm = _power_of_x((p**m - 1) // (p**degree - 1), polynomial, p)
        return not gf_compose_mod(list(conway_polynomial(p, degree)), norm, list(polynomial), p, ZZ)

    # The norm down to GF(p) fixes the constant term.
    candidates = (
        tuple((-1) ** i * word % p for i, word in enumerate((1, *middle, generator)))
        for middle in product(range(p), repeat=m - 1)
    )
    return next(
        polynomial
        for polynomial in candidates
        if all(agrees_with_subfield(polynomial, m // r) for r in primefactors(m) if r < m)
        and is_primitive(polynomial, p)
    )


def powers_of_root(polynomial: Polynomial, p: int) -> list[int]:
    """x^0, x^1, ..., x^(q-2) modulo a primitive polynomial, each read as a number in base p."""
    m = len(polynomial) - 1
    element, powers = [1], []
    for _ in range(p**m - 1):
        powers.append(sum(int(digit) * p**i for i, digit in enumerate(reversed(element))))
        element = gf_rem([*element, 0], list(polynomial), p, ZZ)
    return powers
