"""The pages in a real Chromium, which fails on any error in its console."""

import os
import shutil

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

import catalogue

pytestmark = pytest.mark.slow

PHONE = {"width": 360, "height": 740}
PATIENCE_MS = 120_000
# Every field has a label, every picture a text, and nothing is wider than the screen.
FAULTS = """() => [
  ...[...document.querySelectorAll("input, select, textarea")].filter((x) => !x.labels.length),
  ...document.querySelectorAll("img:not([alt]), svg:not([aria-label], [aria-hidden])"),
  ...[document.documentElement].filter((x) => x.scrollWidth > x.clientWidth),
].map((x) => x.outerHTML.slice(0, 80))"""


@pytest.fixture
def tab():
    if not (program := shutil.which("chromium") or shutil.which("chromium-browser")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        page, errors = playwright.chromium.launch(executable_path=program).new_page(), []
        page.set_default_timeout(PATIENCE_MS)
        page.on("console", lambda said: errors.append(said.text) if said.type == "error" else None)
        page.on("pageerror", lambda error: errors.append(error))
        yield page
    assert errors == []


def settle(tab):
    expect(tab.locator("[data-part]")).to_have_count(0)
    assert tab.evaluate(FAULTS) == []


def test_from_the_box_to_a_download(tab, file_site, file_db):
    tab.set_viewport_size(PHONE)
    tab.goto(str(file_site.base_url))
    settle(tab)
    tab.get_by_label("An order, a label").fill("30")
    tab.keyboard.press("Enter")
    expect(tab.get_by_role("heading", level=1)).to_have_text("Order 30")

    expect(tab.get_by_label("Receiver's weighting")).to_be_hidden()
    tab.get_by_label("Rank by").select_option("sidelobe")
    tab.get_by_label("Receiver's weighting").fill("hamming")
    tab.get_by_role("button", name="Show").click()
    tab.wait_for_url("**/order/30?by=sidelobe&weighting=hamming")
    settle(tab)

    shape = catalogue.Shape(weighting="hamming")
    *_, quietest = catalogue.best(30, by="sidelobe", shape=shape, front=True, db=file_db)
    tab.locator("a.front").last.click()
    expect(tab.locator("#label")).to_have_text(quietest.label)
    settle(tab)
    expect(tab.locator("#sidelobes")).to_contain_text("\u221227.10 dB")
    for picture in tab.locator(".drawn img").all():
        assert picture.evaluate("(x) => x.decode().then(() => x.naturalWidth)") > 0
    seconds = tab.locator("audio").evaluate("(x) => x.play().then(() => x.duration)")
    assert seconds == pytest.approx(30 * 0.06)
    with tab.expect_download() as download:
        tab.get_by_role("link", name="NumPy").first.press("Enter")
    assert download.value.suggested_filename == f"{quietest.label}.npy"
    pulse = catalogue.samples(quietest.permutation, "1us", "120MHz")
    assert np.array_equal(np.load(download.value.path()), pulse)

    tab.goto(str(file_site.base_url.join("/family/27")))
    tab.get_by_role("button", name="Choose").click()
    expect(tab.locator("table.heat td[class^=shade]")).to_have_count(4 * 3)
    settle(tab)
    tab.get_by_label("Largest peak allowed").fill("2")
    tab.get_by_role("button", name="Choose").click()
    expect(tab.locator(".verdict")).to_contain_text("users fit within peak 2")


def test_axe_finds_nothing_in_light_or_dark(tab, file_site):
    options = {"rules": {"label-content-name-mismatch": {"enabled": True}}}
    for address in ("/", "/help", "/order/6", "/array/1,3,2,4?triangle", "/family/10?users=9"):
        tab.goto(str(file_site.base_url.join(address)))
        settle(tab)
        papers = set()
        for scheme in ("light", "dark"):
            tab.emulate_media(color_scheme=scheme)
            papers.add(tab.evaluate("getComputedStyle(document.body).backgroundColor"))
            found = Axe().run(tab, options=options)
            assert found.violations_count == 0, (address, scheme, found.generate_report())
        assert len(papers) == 2


def test_a_term_opens_without_javascript(tab, file_site):
    plain = tab.context.browser.new_page(java_script_enabled=False)
    plain.goto(str(file_site.base_url.join("/order/10")))
    definition = plain.get_by_text("Welch's exponential construction")
    expect(definition).to_be_hidden()
    plain.get_by_role("button", name="W1exp").first.click()
    expect(definition).to_be_visible()
