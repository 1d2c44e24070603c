"""The arrays that a field gives, against brute force and against outside lists."""

import csv
from collections import defaultdict

import galois
import pytest

import catalogue
from catalogue.maths.constructions.methods import METHOD
from catalogue.maths.constructions.rules import construct
from catalogue.maths.constructions.trimming import trimmings
from catalogue.maths.fields.sizes import fed_orders, field_sizes
from catalogue.maths.fields.tables import finite_field
from catalogue.maths.measuring.build_field import build_field
from catalogue.maths.measuring.rows import construction_in
from tests.support import plain
from tests.support.arrays import ARRAYS_TO_500, CLASSES_TO_500, FIELDS_TO_500, LEAST_HOPS_AT_499
from tests.support.running import numbers_in, shared


@pytest.mark.parametrize("q", field_sizes(2, 19))
def test_each_rule_gives_what_brute_force_gives(q):
    welch = plain.welch_arrays(q) if galois.is_prime(q) else set()
    golomb = plain.golomb_arrays(galois.GF(q, compile="python-calculate"))
    base = golomb or {()}  # GF(2) has the empty array, to which dots can be added
    expected = {
        ("welch", "primary"): welch,
        ("golomb", "primary"): golomb,
        ("welch", "trimmed"): plain.trimmed(welch),
        ("golomb", "trimmed"): plain.trimmed(golomb),
        ("welch", "added"): plain.rickard_welch(welch),
        ("golomb", "added"): plain.rickard_golomb(base) | plain.bordered(base),
    }
    built, found = build_field(q), defaultdict(set)
    for row in built.rows:
        recipe = construction_in(q, row).recipe
        method = METHOD[recipe.method]
        found[method.family, method.kind].add(plain.canonical(construct(built.field, recipe)))
    assert found == {key: set(map(plain.canonical, fs)) for key, fs in expected.items() if fs}


def test_trimming_stays_within_the_orders_that_a_field_is_said_to_feed():
    for q in field_sizes(2, 300):
        assert {recipe.n for recipe in trimmings(finite_field(q))} <= set(fed_orders(q))


def test_the_classes_are_beards(db):
    for n in range(2, 71):
        listed = numbers_in(shared(f"reference/beard/Costas_essense_N={n}.txt").read_text())
        ours = {tuple(c.permutation) for c in catalogue.classes(catalogue.Filter(n), db=db)}
        theirs = set(map(plain.canonical, listed))
        assert ours == theirs if n >= 23 else ours <= theirs, n


@pytest.mark.slow
def test_the_whole_range(tmp_path):
    done = catalogue.populate(500, db=(location := tmp_path / "500.db"))
    assert (done.fields, done.classes, done.arrays) == (
        FIELDS_TO_500,
        CLASSES_TO_500,
        ARRAYS_TO_500,
    )
    assert location.stat().st_size < 320e6
    assert all(check.passed and check.cases for check in catalogue.verify(sample=10, db=location))
    assert catalogue.best(498, db=location)[0].max_hop == LEAST_HOPS_AT_499["W1exp"]
    chosen = catalogue.family(498, 6, time_limit=2, db=location)
    assert chosen.matrix[0][1] == plain.peak(*(array.permutation for array in chosen.arrays[:2]))
    ours = {o.n: (o.classes, o.arrays, o.min_hop) for o in catalogue.stats(db=location).orders}
    with shared("reference/orders.csv").open() as table:
        for row in csv.DictReader(table):
            n, *theirs = (int(value) if value else None for value in row.values())
            assert ours[n] == tuple(theirs)
