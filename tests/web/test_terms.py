"""What a newcomer is told."""

import re
from itertools import pairwise

import pytest

from catalogue.maths.constructions.methods import IMPORTED, METHODS
from catalogue.tasks.answers.figures import FIGURES
from catalogue.web.explaining import explained, question_mark, terms_in
from catalogue.web.terms import TERMS
from tests.support.arrays import A_LABEL, A_RECIPE, FT8, FT8_DIGITS
from tests.support.browsing import element, text_of
from tests.support.running import typed

TERMS_OF = {
    "/": {"hop", "peak", "family", "w1exp"},
    "/order/30?wait": {"costas-array", "hop", "far-sidelobe", "w1exp", "construction"},
    "/order/30?part=chart": {"front", "far-sidelobe"},
    f"/array/{A_RECIPE}": {"costas-array", "hop", "peak", "class", "w1exp"},
    "/family/27?users=4&wait": {"costas-array", "peak", "hop", "g2"},
    "/order/30?max-hop=x": {"hop"},
}


@pytest.mark.parametrize("address", TERMS_OF)
def test_each_term_of_a_page_opens_its_definition(address, file_site):
    page = file_site.get(address).text
    opened = set(re.findall(r'popovertarget="([^"]*)"', page))
    defined = re.findall(r'<div popover id="([^"]*)".*?<p>(.*?)</p>', page)
    assert sorted(opened) == sorted(name for name, _ in defined)
    texts = {name.partition("term-")[2]: text_of(text) for name, text in defined}
    assert texts.keys() >= TERMS_OF[address]
    assert all(text == TERMS[key].typeset for key, text in texts.items())


def test_help_lists_every_term(file_site):
    page = file_site.page("/help")
    for key, term in TERMS.items():
        assert text_of(element(page, "div", key)) == term.title + term.typeset
    assert "no JSON" in file_site.page("/help?format=json", 400)


def test_every_method_and_figure_has_a_term():
    for name in (*(method.keyword for method in METHODS), IMPORTED):
        assert text_of(re.fullmatch("<button.*</button>", explained(name))[0]) == name
    titles = [terms_in(question_mark(figure.title))[0].title for figure in FIGURES]
    assert titles == ["Hop", *(figure.title for figure in FIGURES[1:])]
    phrases = [words.lower() for term in TERMS.values() for words in (term.title, *term.phrases)]
    assert len(phrases) == len(set(phrases))


@pytest.mark.parametrize(
    ("name", "is_from_zero"),
    [(FT8_DIGITS, True), ("[3 1 4 0 6 5 2]", True), (typed(FT8), False), (A_LABEL, False)],
)
def test_a_page_says_that_it_is_costas_and_whether_one_was_added(name, is_from_zero, file_site):
    page = text_of(file_site.page("/", params={"q": name}, follow_redirects=True))
    assert "This is a Costas array." in page
    added = "1 was added to each: 3 1 4 0 6 5 2 is written here as 4 2 5 1 7 6 3."
    assert (added in page, "1 was added" in page) == (is_from_zero, is_from_zero)


def test_the_hops_point_as_the_dots_go(file_site):
    page = file_site.page(f"/array/{FT8_DIGITS}")
    dots = re.search(r'class="dot"[^>]* d="([^"]*)"', page)[1]
    rows = list(map(int, re.findall(r" (\d+)h0", dots)))
    bars = re.search(r'<svg class="bars".*?<path d="([^"]*)"', page, re.S)[1]
    downwards = list(map(int, re.findall(r"v(-?\d+)", bars)))
    assert downwards == [after - before for before, after in pairwise(rows)]
    numbers = re.findall(r'<text class="y"[^>]* y="([\d.]+)%">([^<]*)', page)
    from_the_top = [text for _, text in sorted(numbers[:7], key=lambda pair: float(pair[0]))]
    assert from_the_top == list("1234567")
    assert [text for _, text in numbers[7:]] == ["\u22126", "0", "+6"]


def test_a_peak_is_also_given_in_decibels(file_site):
    assert "of 27 chips, or \u221222.6 dB" in file_site.page("/family/27?users=4&wait")
    table = file_site.page("/order/10?relation=vertical_flip&method=W1exp&limit=1")
    assert "5 \u22126.0 dB" in text_of(table)
