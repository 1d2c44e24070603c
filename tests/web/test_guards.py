"""Bad input, limits, and what the server never does."""

import re
from pathlib import Path
from urllib.parse import quote

import pytest

import catalogue
from catalogue.web import limits
from tests.support.arrays import A_RECIPE, UNKNOWN_LABEL, A
from tests.support.browsing import links, text_of, visiting
from tests.support.running import answer, typed

MARKUP = "\"'><script>alert(1)</script>{{7*7}}"
ARRAY = f"/array/{A_RECIPE}"

CAUSE_OF = {
    "/?q=hello": "names no array",
    "/?q=1,2,2": "2 occurs twice",
    "/?q=3140655": "5 occurs twice, 2 is missing. Each digit was read as one tone",
    "/?q=31406527891": "spaces or commas",
    "/?q=order 3140652": "order 3140652 is past the limit",
    "/?q=3 0": "not a permutation",
    "/array/30": "If you mean order 30",
    "/?q=77777": "past the limit of 10,000",
    "/order/0": "at least 1",
    "/order/28-36": "whole number",
    "/order/30?max-hop=x": "“Largest hop allowed” must be a whole number",
    "/order/30?max_hop=3": "no parameter 'max_hop'",
    "/order/30?limt=3": "no parameter 'limt'",
    "/order/30?hop=20": "no parameter 'hop'",
    "/order/30?amp;max-hop=20": "no parameter 'amp;max-hop'",
    "/family/30?num_users=3": "no parameter 'num_users'",
    "/order/30?db=other.db": "no parameter 'db'",
    "/order/30?plot=x.png": "no parameter 'plot'",
    "/order/30?by=beauty": "ranked by 'beauty'",
    "/order/30?sort=peak": "needs “Image for the peak”",
    "/order/30?symmetric=1&no-symmetric=1": "both yes and no",
    "/order/30?weighting=hann": "belong to “Rank by: sidelobe”",
    "/order/30?by=sidelobe&ramp=99": "half the pulse",
    "/order/30?by=interference": "needs “Neighbours”",
    "/order/30?by=hits&front&limit=3": "takes no “Rows on a page” or offset",
    "/order/30?source=nobody": "source is named 'nobody'",
    "/order/30?limit=501": "limit of 500",
    "/order/30?by=hits&offset=490": "only to place 500",
    "/order/78?by=sidelobe&chirp=9000": "limit of 45 seconds",
    "/order/30?format=xml": "html or json",
    "/order/30?part=nothing": "table, chart",
    "/order/30/arrays.csv?by=hits": "take first.csv",
    "/order/30/first.csv?by=hits&classes": "does not go with a ranking",
    f"/array/{UNKNOWN_LABEL}": "nknown label",
    "/array/W1exp:p=11,g=3": "not a primitive root",
    f"{ARRAY}?smoothing=0": "BT from 0.1",
    f"{ARRAY}?chirp=2kHz": "give “Chip duration”",
    f"{ARRAY}?max-doppler=fast": "in tone spacings",
    f"{ARRAY}?sample-rate=1kHz": "would alias",
    f"{ARRAY}/pulse.npy?chip-duration=1&sample-rate=1MHz": "limit of 8,000,000",
    "/array/W1exp:p=601,g=7/ambiguity.png": "limit of 300,000",
    "/array/W1exp:p=601,g=7?triangle": "up to order 500",
    "/family/27?users=2&sample-rate=1kHz": "would alias",
    "/family/27?users=0": "at least 1",
    "/family/27?users=101": "limit of 100",
    "/family/27?users=2&max-peak=2": "either “Users”",
    "/family/27?users=2&time-limit=31": "limit of 30 seconds",
    "/family/27?users=2&time-limit=nan": "number of seconds",
    "/family/27?users=2" + "&against=1,2" * 51: "limit of 50 patterns",
}


def test_bad_input_gets_a_page_that_names_the_cause(site):
    for address, cause in CAUSE_OF.items():
        assert cause in site.refusal(address), address
    assert site.get("/family/27?format=json").json() == {
        "error": "give either users, or max-peak for as many users as fit.",
        "parameter": "users",
    }
    assert 'name="max-hop" value="x"' in site.page("/order/30?max-hop=x", 400)


def test_what_other_sites_add_to_a_link_changes_nothing(file_site):
    added = "utm_source=a&utm_medium=b&fbclid=c&gclid=d&mc_eid=e&_hsenc=f&gad_source=1&ref=g&si=h"
    for address in ("/?", "/order/32?", "/order/9?max-hop=6&format=json&", "/family/9?"):
        assert file_site.page(address + added) == file_site.page(address)
    assert "utm_" not in file_site.page(f"{ARRAY}?{added}")
    assert file_site.page(f"/order/9/arrays.txt?{added}") == file_site.page("/order/9/arrays.txt")
    assert "does not know 'colour'" in text_of(file_site.page("/order/30?colour=red"))
    assert "no parameter 'colour'" in file_site.page("/order/30?colour=red&format=json", 400)


def test_other_addresses_and_methods(file_site):
    for address in ("/nothing", "/static/none.css", "/static/%2e%2e/app.py", f"{ARRAY}/x.db"):
        assert file_site.refusal(address, 404)
    refused = file_site.post("/order/30")
    assert (refused.status_code, refused.headers["allow"]) == (405, "GET, HEAD")
    assert file_site.head("/order/30").status_code == 200
    assert file_site.get("/favicon.ico", follow_redirects=True).status_code == 200


def test_an_address_past_the_limit(file_site, monkeypatch):
    monkeypatch.setattr(limits, "ADDRESS_CHARACTERS", 1000)
    assert "limit of 1,000 characters" in file_site.refusal("/?q=" + "1," * 500, 414)


def test_no_request_names_a_file(file_site):
    Path("arrays.txt").write_text(typed(A))
    Path("2,1").write_text(typed(A))
    for name in ("arrays.txt", str(Path("arrays.txt").resolve()), "-", "."):
        assert "no file" in file_site.refusal(f"/family/10?users=1&against={quote(name)}")
        assert "names no array" in file_site.refusal(f"/?q={quote(name)}")
    page = "/order/32?by=interference&against=2,1"  # an empty order is answered in this folder
    Path("2,1").write_text("no array")
    assert file_site.get(f"{page}&format=json").json() == []


def test_typed_text_stays_text(own_db):
    Path("mine.txt").write_text(typed(A))
    catalogue.import_files("mine.txt", source=MARKUP, db=own_db)
    with visiting(own_db) as site:
        for address, status in (
            (ARRAY, 200),
            ("/order/10?source=@", 200),
            ("/?q=@", 400),
            ("/?@=1", 200),
            ("/order/10?method=@", 400),
            (f"{ARRAY}?weighting=@", 400),
            ("/family/10?users=2&against=@", 400),
        ):
            page = site.page(address.replace("@", quote(MARKUP)), status)
            assert "<script>alert" not in page
            assert "<script>alert(1)</script>{{7*7}}" in text_of(page).replace("'\"'\"'", "'")


def test_nothing_comes_from_elsewhere_or_runs_inline(file_site):
    for address in ("/", "/order/30", ARRAY, "/family/30", "/nothing"):
        response = file_site.get(address)
        policy = response.headers["content-security-policy"]
        assert ("default-src 'none'" in policy, "unsafe" in policy) == (True, False)
        assert links(response.text, "http") + links(response.text, "//") == []
        assert not re.search(r"<script>|<style| style=| on\w+=", response.text)


def test_loopback_refuses_other_host_names(file_site):
    for host in ("localhost:1", "127.0.0.1", "[::1]:8000", "LOCALHOST"):
        assert "Order 30" in file_site.page("/order/30", headers={"Host": host})
    for host in ("example.invalid", "127.0.0.1.example.invalid:80", "localhost@example.invalid"):
        for address in ("/order/30", "/static/pages.js"):
            assert "host names" in file_site.refusal(address, headers={"Host": host})
    assert file_site.warnings == []


def test_another_host_warns_that_there_is_no_login(file_db):
    with visiting(file_db, "0.0.0.0") as site:
        assert "no login" in site.warnings[0]
        assert "Order 30" in site.page("/order/30", headers={"Host": "example.invalid"})


def test_no_page_shows_a_password(server, monkeypatch):
    catalogue.populate(11, db=(db := server.create()))
    with visiting(f"{db}?password=hunter2") as site:
        pages = [site.page(address) for address in ("/", "/order/10", "/order/90", ARRAY)]
        pages.append(site.page(f"/array/{UNKNOWN_LABEL}", 400))
        assert all("--db" in page or "no such class" in page for page in pages)
        server.execute(f"DROP DATABASE {db.rpartition('/')[2]}")
        pages.append(site.page("/order/10", 503))
        monkeypatch.setattr("catalogue.tasks.stats.Database", {}.__getitem__)
        pages.append(site.page("/order/10", 500))
    assert "KeyError" in site.warnings[0]
    assert not any("hunter2" in text for text in [*pages, *site.warnings])


def test_a_download_past_the_limit_offers_the_first_arrays(file_site, monkeypatch):
    monkeypatch.setattr(limits, "EXPORTED_DOTS", 30 * 100)
    assert "first.txt" in file_site.refusal("/order/30/arrays.txt")
    (address,) = links(file_site.page("/order/30"), "/order/30/first.txt")
    assert len(file_site.page(address).splitlines()) == 100


@pytest.mark.parametrize("limit", ["QUICK_ORDER", "QUICK_ARRAYS"])
def test_large_look_ups_follow_the_page(limit, file_site, monkeypatch):
    address = "/array/W1exp:p=103,g=5?" if limit == "QUICK_ORDER" else "/order/30?sort=label"
    expected = file_site.page(f"{address}&format=json")
    monkeypatch.setattr(limits, limit, 50)
    assert re.search(r'data-part="[^"]*part=(facts|table)"', file_site.page(address))
    assert file_site.page(f"{address}&format=json") == expected


def test_a_familys_parameters_are_not_those_of_a_filter(file_site, file_db):
    asked = "family", 6, "--max-peak", 2, "--db", file_db
    address = "/family/6?max-peak=2&time-limit=30s&synchronous=no"
    assert file_site.get(f"{address}&format=json").json()["users"] == answer(*asked)["users"]
    assert "--no-synchronous" not in file_site.page(address)
