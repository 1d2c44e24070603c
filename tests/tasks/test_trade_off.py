"""The points behind a front, and the dry run of a ranking."""

import pytest

import catalogue
from catalogue import Filter, Shape
from tests.support.arrays import FT8_DIGITS

QUESTIONS = [
    {"by": "sidelobe"},
    {"by": "sidelobe", "shape": Shape(weighting="hamming")},
    {"by": "sidelobe", "shape": Shape(chirp=1)},
    {"by": "hits", "window": (3, 4)},
    {"by": "wrap-hop"},
    {"by": "interference", "against": [FT8_DIGITS, "4,7,5,12"]},
]


@pytest.mark.parametrize("question", QUESTIONS, ids=str)
@pytest.mark.parametrize(
    "where", [Filter(), Filter(relation="transpose", max_peak=3)], ids=["all", "some"]
)
def test_the_points_are_the_figures_of_the_ranking(question, where, file_db):
    found = catalogue.trade_off(14, where, **question, db=file_db)
    ranked = catalogue.best(14, where, **question, limit=1000, db=file_db)
    figures = {array.label: (array.max_hop, getattr(array, found.figure)) for array in ranked}
    front = catalogue.best(14, where, **question, front=True, db=file_db)
    assert list(map(vars, found.front)) == list(map(vars, front))  # == would skip the figure
    assert {point.label: (point.max_hop, point.value) for point in found.points}.items() <= (
        figures.items()
    )
    assert {(point.max_hop, point.value) for point in found.points} == set(figures.values())
    assert found.total_points == len(found.points)
    both = catalogue.trade_off(14, where, **question, limit=9, db=file_db)
    assert list(map(vars, both.best + both.front)) == list(map(vars, ranked[:9] + front))
    assert found.best == []
    assert catalogue.plan_best(14, where, **question, db=file_db).arrays == len(ranked)


def test_a_large_order_gives_the_points_of_least_label(db):
    found = catalogue.trade_off(58, by="wrap-hop", db=db)
    arrays = list(catalogue.arrays(Filter(58), sort="label", db=db))
    most_points = 600
    assert (len(found.points), found.total_points) == (most_points, len(arrays) // 4)
    assert [point.label for point in found.points] == [
        array.label for array in arrays[::4][:most_points]
    ]


def test_orders_with_nothing_to_measure(db):
    assert catalogue.trade_off(32, db=db).points == []
    assert [point.value for point in catalogue.trade_off(1, db=db).points] == [None]
    assert catalogue.plan_best(32, by="sidelobe", db=db) == catalogue.BestPlan(0, 0)


def test_a_dry_run_refuses_what_the_ranking_would(file_db):
    for question, cause in (
        ({"by": "beauty"}, "cannot be ranked by"),
        ({"by": "sidelobe", "shape": Shape(ramp=9)}, "half the pulse"),
        ({"where": Filter(source="nobody")}, "no source is named"),
    ):
        with pytest.raises(catalogue.InputError, match=cause):
            catalogue.plan_best(10, **question, db=file_db)
