import galois
import pytest

from catalogue import InputError
from catalogue.maths.fields.conway import conway_polynomial
from catalogue.maths.fields.sizes import field_sizes, prime_power
from catalogue.maths.fields.tables import finite_field


def test_field_sizes_are_the_prime_powers():
    assert field_sizes(2, 5000) == [q for q in range(2, 5001) if galois.is_prime_power(q)]


def test_conway_polynomials_equal_the_published_ones():
    # galois.conway_poly reads this table, and then spends seconds compiling each prime field.
    table = galois._databases.ConwayPolyDatabase()
    for p, m in map(prime_power, field_sizes(2, 10_000)):
        ours = {d: c for d, c in enumerate(reversed(conway_polynomial(p, m))) if c}
        assert ours == dict(zip(*table.fetch(p, m), strict=True))


@pytest.mark.parametrize(
    ("q", "poly"),
    [*((q, None) for q in (2, 3, 4, 9, 16, 27, 31, 49, 81, 125, 256)), (32, "x^5+x^3+1")],
)
def test_tables_equal_those_of_galois(q, poly):
    theirs = galois.GF(q, irreducible_poly=poly, compile="python-calculate")
    ours = finite_field(q, poly)
    x = theirs(ours.p) if ours.m > 1 else theirs.primitive_element
    assert ours.powers.tolist() == [int(x**i) for i in range(q - 1)]
    assert all(x**i + x ** int(ours.lempel[i]) == 1 for i in range(1, q - 1))
    assert ours.primitive_roots.tolist() == theirs.primitive_elements.tolist()
    if ours.m > 1:
        assert ours.polynomial == str(theirs.irreducible_poly).replace(" ", "")


@pytest.mark.parametrize(
    ("q", "poly", "cause"),
    [
        (12, None, "11 and 13"),
        (1, None, "at least 2"),
        (10**30, None, "limit"),
        (16, "x^4+x^3+x^2+x+1", "does not generate"),
        (16, "x^4+1", "reducible"),
        (16, "x^3+x+1", "degree 4"),
        (16, "__import__('os')", "cannot be read"),
        (16, "", "cannot be read|degree 4"),
    ],
)
def test_bad_fields_are_refused(q, poly, cause):
    with pytest.raises(InputError, match=cause):
        finite_field(q, poly)
