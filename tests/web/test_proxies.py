"""The pages under a proxy's path."""

import html
import re
from urllib.parse import urljoin

import pytest

from tests.support.arrays import A_RECIPE, FT8_DIGITS
from tests.support.browsing import visiting
from tests.support.running import refusal

PATH = "/user/ada%40lab/proxy/8000/"
HUB = f"https://hub.invalid{PATH}"
PAGES = (
    "",
    "help",
    "order/30",
    "order/30?by=hits&part=table",
    "order/32",
    f"array/{A_RECIPE}",
    "family/10?users=2&wait",
    "order/30/nothing.txt",
    "no/such/page/here",
)


def test_every_link_and_redirect_stays_under_the_path(file_site):
    for address in PAGES:
        found = re.findall(r'(?:href|src|action|data-part)="([^"]*)"', file_site.get(address).text)
        targets = [urljoin(HUB + address, html.unescape(link)) for link in found]
        assert targets, address
        assert [target for target in targets if not target.startswith(HUB)] == []
        if "part=" not in address:
            assert {HUB, f"{HUB}static/layout.css"} <= set(targets)
    for address, expected in (
        ("?q=30", "order/30"),
        ("order/30/?by=hits", "order/30?by=hits"),
        ("favicon.ico", "static/icon.svg"),
    ):
        assert urljoin(HUB + address, file_site.get(address).headers["location"]) == HUB + expected


@pytest.mark.parametrize("sent", ["/", PATH], ids=["path removed", "path kept"])
def test_the_base_url_admits_the_proxy_and_no_other_host(sent, file_db):
    with visiting(file_db, base_url=HUB) as site:
        response = site.get(f"{sent}array/{FT8_DIGITS}", headers={"Host": "hub.invalid"})
        assert (response.status_code, 'href="../order/7"' in response.text) == (200, True)
        assert site.get(f"{sent}static/pages.js").status_code == 200
        assert "--base-url" in site.refusal(sent, headers={"Host": "other.invalid"})


def test_the_home_page_works_without_the_slash_at_its_end(file_site, file_db):
    def style_sheet(response):
        return urljoin(HUB[:-1], re.search(r'stylesheet" href="([^"]*)', response.text)[1])

    told = file_site.get("/", headers={"X-Forwarded-Prefix": PATH[:-1]})
    with visiting(file_db, base_url=HUB) as site:
        responses = told, site.get("/"), site.get(PATH[:-1])
    assert set(map(style_sheet, responses)) == {f"{HUB}static/layout.css"}
    for bad in ("//other.invalid", '/"><b>'):
        assert (
            file_site.get("/", headers={"X-Forwarded-Prefix": bad}).text == file_site.get("/").text
        )


def test_a_base_url_that_is_no_address():
    assert "--base-url is the address" in refusal("serve", "--base-url", "hub.invalid/x")
