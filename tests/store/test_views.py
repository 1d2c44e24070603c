"""The public views, read with the engine's plain driver."""

import pytest

import catalogue
from tests.support import plain
from tests.support.databases import connect, execute, permutations

CONTRACT = {
    "fields": "q p m polynomial classes arrays",
    "classes": "class_label n size min_hop method q is_symmetric is_lempel",
    "arrays": "label class_label n orientation max_hop method q is_symmetric is_lempel",
    "constructions": "class_label n method q recipe",
    "flip_correlations": "label class_label n relation other_label peak at_origin",
    "dots": "label class_label n slot frequency",
    "permutations": "label class_label n permutation",
    "orders": "n classes arrays min_hop",
    "searches": "n max_hop is_finished arrays pieces_done pieces",
    "sources": "class_label n source",
}
CONTRACT["array_metrics"] = CONTRACT["arrays"] + "".join(
    f" {relation}_peak {relation}_at_origin" for relation in plain.images((1,))
)


@pytest.mark.parametrize("view", CONTRACT)
def test_columns(db, view):
    with connect(db) as connection:
        columns = [c[0] for c in connection.execute(f"SELECT * FROM {view} LIMIT 1").description]
    assert columns == CONTRACT[view].split()


@pytest.mark.slow
def test_dots_and_arrays_equal_the_look_ups(db):
    dots = permutations(db, "n <= 31 OR n IN (47, 52, 53, 62)")
    columns = "label, class_label, n, orientation, max_hop, method, q, is_symmetric, is_lempel"
    rows = {row[0]: row for row in execute(db, f"SELECT {columns} FROM arrays WHERE n <= 62")}
    listed = {array.label: array for array in catalogue.arrays(catalogue.Filter((1, 62)), db=db)}
    assert len(set(dots.values())) == len(dots)
    cells = execute(db, "SELECT label, permutation FROM permutations WHERE n <= 31 OR n = 53")
    assert dict(cells) == {
        k: " ".join(map(str, f)) for k, f in dots.items() if len(f) in (*range(32), 53)
    }
    assert dots == {label: tuple(listed[label].permutation) for label in dots}
    assert rows == {
        label: tuple(getattr(array, key) for key in columns.split(", "))
        for label, array in listed.items()
    }


def test_hops_and_correlations_equal_direct_counts(db):
    where = "n <= 15 OR n IN (23, 31)"
    dots = permutations(db, where)
    hops = dict(execute(db, f"SELECT label, max_hop FROM arrays WHERE {where}"))
    assert hops == {label: plain.hop(f) for label, f in dots.items()}
    query = "SELECT label, relation, other_label, peak, at_origin FROM flip_correlations"
    rows = execute(db, f"{query} WHERE {where}")
    assert len({row[:2] for row in rows}) == len(rows) == 7 * len(dots)
    for label, relation, other, peak, at_origin in rows:
        f, g = dots[label], dots[other]
        assert g == plain.images(f)[relation]
        assert (peak, at_origin) == (plain.peak(f, g), plain.at_origin(f, g))
    for relation in plain.images((1,)):
        query = f"SELECT label, {relation}_peak, {relation}_at_origin FROM array_metrics"
        expected = {(row[0], *row[3:]) for row in rows if row[1] == relation}
        assert set(execute(db, f"{query} WHERE {where}")) == expected
    for label, size, hop in execute(
        db, f"SELECT class_label, size, min_hop FROM classes WHERE {where}"
    ):
        members = plain.members(dots[f"{label}-0"])
        assert (size, hop) == (len(members), min(map(plain.hop, members)))
        assert dots[f"{label}-0"] == min(members)


def test_symmetric_is_not_the_same_as_lempel(db):
    dots = permutations(db, "n = 14")
    rows = execute(db, "SELECT label, is_lempel FROM arrays WHERE q = 16 AND method = 'G2'")
    assert sum(plain.images(dots[label])["transpose"] == dots[label] for label, _ in rows) == 4
    lempel = {dots[label] for label, is_lempel in rows if is_lempel}
    assert lempel == {tuple(catalogue.permutation(f"Lempel:q=16,a={a}")) for a in (1, 7)}
