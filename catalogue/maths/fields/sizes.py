"""Which finite fields exist, and which orders their constructions reach.

Look-ups need these answers and cannot wait for SymPy to load, so this module uses trial division.
"""

from functools import cache
from math import isqrt

from catalogue.errors import InputError
from catalogue.limits import MAX_Q, check_range

# Trimming takes at most three dots off a Golomb array, except in the smallest fields.
_DEEPEST_CUT = 5
LAST_SMALL_FIELD = 9


@cache
def prime_power(q: int) -> tuple[int, int] | None:
    """(p, m) with q = p^m, or None.

    >>> prime_power(81), prime_power(12)
    ((3, 4), None)
    """
    if q < 2:
        return None
    p = next((d for d in range(2, isqrt(q) + 1) if q % d == 0), q)
    return next(((p, m) for m in range(1, q.bit_length()) if p**m == q), None)


def least_primitive_root(p: int) -> int:
    """The generator of a prime field, which is the root of its Conway polynomial.

    >>> least_primitive_root(2), least_primitive_root(41)
    (1, 6)
    """
    divisors = [d for d in range(1, p - 1) if (p - 1) % d == 0]
    return next(g for g in range(1, p) if all(pow(g, d, p) != 1 for d in divisors))


def field_sizes(low: int, high: int) -> list[int]:
    """The prime powers from low to high inclusive."""
    return [q for q in range(low, high + 1) if prime_power(q)]


def check_field_size(q: int, limit: int = MAX_Q) -> tuple[int, int]:
    """(p, m) with q = p^m, or an error that names the nearest sizes."""
    check_range("the field size", q, 2, limit)
    if found := prime_power(q):
        return found
    below, above = field_sizes(q - 100, q)[-1], field_sizes(q, q + 100)[0]
    raise InputError(f"{q} is not a prime power: the nearest field sizes are {below} and {above}")


def feeding_fields(n: int) -> list[int]:
    """The fields whose constructions can have order n.

    >>> feeding_fields(27), feeding_fields(90)
    ([27, 29, 31, 32], [])
    """
    return field_sizes(n, max(n + _DEEPEST_CUT, LAST_SMALL_FIELD))


def fed_orders(q: int) -> range:
    """The orders that the constructions in GF(q) can reach."""
    return range(1 if q <= LAST_SMALL_FIELD else q - _DEEPEST_CUT, q + 1)


def always_constructible(n: int) -> bool:
    """Whether W1exp, G2 or G3 gives order n. Those three never fail in a field that has them."""
    return n >= 1 and (
        prime_power(n + 1) == (n + 1, 1) or bool(prime_power(n + 2) or prime_power(n + 3))
    )
