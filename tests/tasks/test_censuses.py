"""What is published of the least hop, and how `best` tells of it."""

import re
import shlex

import pytest

import catalogue
from catalogue.maths.constructions.counts import LEAST_HOPS, LOWER_THAN_CONSTRUCTED
from catalogue.maths.search.search import search_piece
from tests.support import plain
from tests.support.browsing import text_of, visiting
from tests.support.running import answer, numbers_in, run


def test_the_constructions_or_the_listed_arrays_reach_each_hop(file_db):
    assert set(range(1, 30)) - set(LEAST_HOPS) == {22}
    for n, hop in LEAST_HOPS.items():
        constructed = catalogue.coverage(n, db=file_db).min_hop
        if n in LOWER_THAN_CONSTRUCTED:
            (f,) = numbers_in(LOWER_THAN_CONSTRUCTED[n])
            assert (len(f), plain.is_costas(f), plain.hop(f)) == (n, True, hop)
            assert hop < constructed
        else:
            assert hop == constructed


@pytest.mark.parametrize("n", range(2, 17))
def test_a_search_finds_nothing_that_hops_less(n):
    assert len(search_piece(n, LEAST_HOPS[n] - 1)) == 0


def test_best_gives_the_better_array_and_the_way_to_add_it(own_db):
    (found,) = answer("best", 20, "--db", own_db)
    assert (found["max_hop"], found["known_min_hop"], found["among"]) == (14, 12, "constructed")
    said = run("best", 20, "--db", own_db).stderr
    array, command = re.search(
        r"`echo ([0-9 ]+) \| catalogue (import - --source \w+)", said
    ).groups()
    run(*shlex.split(command), "--db", own_db, input=array)
    (found,) = answer("best", 20, "--db", own_db)
    assert (found["max_hop"], found["among"], found["proof"]) == (12, "constructed", None)
    assert "no Costas array hops less at order 20" in run("best", 20, "--db", own_db).stderr


def test_no_more_is_said_than_is_known(file_db):
    known = {n: catalogue.best(n, db=file_db)[0].known_min_hop for n in (19, 22, 30, 36)}
    assert known == {19: 11, 22: None, 30: None, 36: 18}  # which meets the lower bound
    for words in ("22", "30", "20 --max-hop 16", "20 --by hits", "19 --offset 4"):
        assert "censuses" not in run("best", *words.split(), "--db", file_db).stderr
    assert "at orders 16 and 19." in run("best", "16-20", "--db", file_db).stderr
    catalogue.populate(q=[31])
    assert "hop 14, which one of the missing fields builds" in run("best", 28).stderr


def test_the_orders_page_says_the_same(file_db):
    with visiting(file_db) as site:
        assert LOWER_THAN_CONSTRUCTED[20] in text_of(site.get("/order/20").text)
        assert "no Costas array hops less" in text_of(site.get("/order/19?by=hits").text)
