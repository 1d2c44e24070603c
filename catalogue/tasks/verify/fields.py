"""Checking the stored field tables, and the published results on Lempel arrays."""

import numpy as np
import sqlalchemy as sa

from catalogue.limits import MAX_Q
from catalogue.maths.fields.lempel import one_minus
from catalogue.maths.fields.sizes import prime_power
from catalogue.maths.fields.tables import Field, finite_field
from catalogue.store.fields import field_rows, power_table
from catalogue.tasks.lempel import lempel
from catalogue.tasks.verify.checks import Checks

_ORBITS = {16: 2, 32: 1, 256: 8, 499: 84}
_PUBLISHED = {
    (16, "x^4+x+1"): "4 8 14 1 10 13 9 2 7 5 12 11 6 3",
    (
        32,
        "x^5+x^3+1",
    ): "14 28 5 25 3 10 16 19 24 6 23 20 30 1 22 7 18 17 8 12 27 15 11 9 4 29 21 2 26 13",
}


def check_fields(checks: Checks, connection: sa.Connection) -> dict[int, Field]:
    """Check the field tables.

    Return the fields built afresh, so that other checks can trust them.
    """
    fields = {}
    for row in field_rows(connection):
        q, name = row["q"], f"GF({row['q']})"
        if not (q <= MAX_Q and prime_power(q)):
            checks.record("field tables are the Conway fields'", False, name)
            continue
        field = fields[q] = finite_field(q)
        table, period = power_table(connection, q), q - 1
        columns = np.arange(period), field.powers, field.lempel, field.inverses[:period]
        is_conway = all(row[key] == getattr(field, key) for key in ("p", "m", "polynomial"))
        is_conway &= table == list(map(tuple, np.column_stack(columns).tolist()))
        checks.record("field tables are the Conway fields'", is_conway, name)
        power = {exponent: element for exponent, element, _, _ in table}
        f = {exponent: lempel for exponent, _, lempel, _ in table}
        h = 0 if field.p == 2 else period // 2
        solved = symmetric = True
        for i in range(1, period):
            j = f.get(i, 0)
            solved &= power.get(j) == one_minus(abs(power.get(i, 0)), field.p)
            symmetric &= (f.get(j), f.get(field.p * i % period), f.get(period - i)) == (
                i,
                field.p * j % period,
                (j - i + h) % period,
            )
        checks.record("Lempel tables solve x^i + x^f(i) = 1", solved, name, cases=period - 1)
        checks.record("Lempel tables obey the three identities", symmetric, name, cases=period - 1)
    for q, orbits in _ORBITS.items():
        checks.record("propagation: published orbit counts", lempel(q).orbits == orbits, f"GF({q})")
    for (q, poly), published in _PUBLISHED.items():
        agrees = lempel(q, poly).permutation == list(map(int, published.split()))
        checks.record("propagation: published arrays", agrees, poly)
    return fields
