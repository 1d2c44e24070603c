"""The theorems on hops and correlations, checked on every class."""

from collections.abc import Mapping

import sqlalchemy as sa

from catalogue.maths.arrays.definitions import max_hop
from catalogue.maths.constructions.rules import welch
from catalogue.maths.fields.tables import Field
from catalogue.store import audit
from catalogue.store.audit import ClassSummary
from catalogue.tasks.verify.checks import Checks

_SHARED = "W1exp: one hop for every c, and for g and 1/g"
_LEAST = "W1exp(p,2,c) attains the lower bound"
_FORMULA = "W1exp: hop is (g-1)u if g <= u+v+1 or v = 1"
_MINIMA = "least hops of GF(499): 398, 442, 436"


def check_rules(checks: Checks, connection: sa.Connection, groups: list[ClassSummary]) -> None:
    """Check the theorems that can be tested on a single row."""
    for rule in audit.RULES:
        checks.count(rule.name, sum(group.classes for group in groups if rule.covers(group)))
    for rule, label in audit.broken_rules(connection):
        checks.fail(rule.name, label)


def check_welch_hops(
    checks: Checks,
    connection: sa.Connection,
    groups: list[ClassSummary],
    fields: Mapping[int, Field],
) -> None:
    """Check the theorems on the hops of W1exp arrays, and the published minima for GF(499)."""
    for name in (_SHARED, _LEAST, _FORMULA, _MINIMA):
        checks.count(name)
    for group in groups:
        p = group.q or 0
        if group.method != "W1exp" or p not in fields or p < 3 or not 0 < group.g < p:
            continue
        roots = {group.g, pow(group.g, p - 2, p)}
        expected = [(_SHARED, max_hop(welch(fields[p], g, 0))) for g in roots]
        if 2 in roots:
            expected.append((_LEAST, (p - 1) // 2))
        for g in roots:
            u, v = divmod(p, g)
            if g <= u + v + 1 or v == 1:
                expected.append((_FORMULA, (g - 1) * u))
        for name, hop in set(expected):
            checks.count(name, group.classes)
            if not group.least_hop == group.greatest_hop == hop:
                for label in audit.welch_labels_unlike(connection, p, group.g, hop):
                    checks.fail(name, label)
    if 499 in fields:
        exponential, golomb = (
            [g for g in groups if (g.method, g.q) == (m, 499)] for m in ("W1exp", "G2")
        )
        least = [
            min((group.least_hop for group in exponential), default=0),
            min((group.least_other_hop for group in exponential), default=0),
            min((min(group.least_hop, group.least_other_hop) for group in golomb), default=0),
        ]
        checks.record(_MINIMA, least == [398, 442, 436], "GF(499)", cases=3)
