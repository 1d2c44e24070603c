"""The command, and slow work beside quick pages."""

import mimetypes
import os
import shlex
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from uvicorn.protocols.http.h11_impl import H11Protocol

from catalogue.cli import serve
from catalogue.web import jobs, limits
from catalogue.web.lanes import Lane
from tests.support.browsing import Visitor, visiting
from tests.support.running import (
    INTERRUPTED,
    answer,
    finish,
    interrupt,
    refusal,
    start,
    wait_for,
    workers_of,
)

pytestmark = pytest.mark.slow

# It takes its whole time limit, and so outlasts each test.
LONG_SEARCH = "/family/78?users=60&time-limit=30"


def test_ctrl_c_ends_it_in_the_middle_of_a_search(file_db, tmp_path):
    (scratch := tmp_path / "scratch").mkdir()
    python = shlex.quote(Path(sys.executable).as_posix())
    opener = f"{python} -c \"open('opened', 'w').write(__import__('sys').argv[1])\" %s"
    settings = {"TMPDIR": str(scratch), "BROWSER": opener, "CATALOGUE_DB": file_db}
    before = Path(file_db).stat().st_mtime_ns
    process = start("serve", "--port", 0, "--open", env=os.environ | settings)
    try:
        address = process.stdout.readline().strip()
        with Visitor(base_url=address, trust_env=False) as site, ThreadPoolExecutor() as threads:
            waiting = threads.submit(site.get, f"{LONG_SEARCH}&format=json", timeout=60)
            assert site.get(f"{LONG_SEARCH}&part=result").json() == {"state": "running"}
            assert "catalogue best 30 --limit 20\n" in site.get("/order/30").text
            wait_for(Path("opened").exists)
            workers = workers_of(process)
            interrupt(process)
            assert waiting.result().status_code == 503
        finish(process, INTERRUPTED)
    finally:
        process.kill()
    assert workers
    assert not any(worker.is_running() for worker in workers)
    assert (Path("opened").read_text(), os.listdir(scratch)) == (address, [])
    assert Path(file_db).stat().st_mtime_ns == before


def test_what_keeps_it_from_starting(file_db, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "in use" in refusal("serve", "--port", taken.getsockname()[1], "--db", file_db)
    assert "limit of 65,535" in refusal("serve", "--port", 70_000)
    assert "no name or address" in refusal("serve", "--host", "a..b", "--db", file_db)
    Path("notes.txt").write_text("not a database, though long enough to be one " * 9)
    assert "not a SQLite database" in refusal("serve", "--db", "notes.txt")
    monkeypatch.setattr(serve, "find_spec", lambda name: None)
    assert "web extra" in refusal("serve")


def test_a_reply_is_sent_without_waiting(file_db, monkeypatch):
    settings, made = [], H11Protocol.connection_made

    def connection_made(protocol, transport):
        made(protocol, transport)
        accepted = transport.get_extra_info("socket")
        settings.append(accepted.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY))

    monkeypatch.setattr(H11Protocol, "connection_made", connection_made)
    with visiting(file_db) as site:
        site.page("/order/30")
    assert list(map(bool, settings)) == [True]


@pytest.mark.parametrize("address", ["/static/pages.js", "/order/10/arrays.txt"])
def test_a_file_that_the_browser_has_is_not_sent_again(file_site, address):
    whole = file_site.get(address)
    tag = whole.headers["etag"]
    for known in (tag, f'"other", W/{tag}'):
        again = file_site.get(address, headers={"If-None-Match": known})
        assert (again.status_code, again.content, again.headers["etag"]) == (304, b"", tag)
    assert file_site.page(address, headers={"If-None-Match": '"other"'}) == whole.text


def test_the_system_does_not_decide_the_type_of_a_file(file_db):
    types = {"pages.js": "text/javascript", "layout.css": "text/css", "icon.svg": "image/svg+xml"}
    for name in types:
        mimetypes.add_type("text/plain", Path(name).suffix)  # as Windows' registry may
    with visiting(file_db) as site:
        for name, expected in types.items():
            assert site.get(f"/static/{name}").headers["content-type"].startswith(expected)


def test_slow_work_is_bounded(file_db, monkeypatch):
    with visiting(file_db) as site:
        monkeypatch.setattr(limits, "WAITING_JOBS", 1)
        assert site.get(f"{LONG_SEARCH}&part=result").status_code == 202
        assert "try again" in site.refusal(f"{LONG_SEARCH}&seed=1&wait", 429)
        assert "Order 30" in site.page("/order/30")

        # A search that nobody waits for gives way to the next, which meets a limit.
        monkeypatch.setattr(limits, "WAITING_JOBS", 2)
        monkeypatch.setattr(jobs, "_PATIENCE_IF_BUSY", 0.3)
        monkeypatch.setattr(limits, "JOB_SECONDS", 0.1)
        assert "limit of 0.1 s" in site.page(f"{LONG_SEARCH}&seed=2&format=json", 400)
        monkeypatch.setattr(limits, "JOB_SECONDS", 90)
        monkeypatch.setattr(limits, "JOB_BYTES", 2**20)
        assert "1 MiB of memory" in site.page(f"{LONG_SEARCH}&seed=3&wait")


def test_a_later_job_gives_way_when_memory_is_short(file_db, monkeypatch):
    monkeypatch.setattr(jobs, "_PATIENCE", 120)
    attempts, attempt = [], Lane._attempt
    monkeypatch.setattr(Lane, "_attempt", lambda *a: attempts.append(a[1].function) or attempt(*a))
    ranking = "/order/30?by=hits&limit=3"
    with visiting(file_db) as site:
        site.get(f"{LONG_SEARCH}&part=result")
        monkeypatch.setattr(limits, "TOTAL_BYTES", 1)
        assert site.get(f"{ranking}&part=table").status_code == 202
        assert attempts == ["family", "trade_off"]
        # The search runs on, until nobody waits for it. The ranking is then alone, and so may run.
        assert site.get(f"{LONG_SEARCH}&part=result").json() == {"state": "running"}
        site.get(f"{ranking}&part=table")
        monkeypatch.setattr(jobs, "_PATIENCE", 0.9)
        found = site.get(f"{ranking}&format=json").json()
    assert attempts == ["family", "trade_off", "trade_off"]
    assert found == answer("best", 30, "--by", "hits", "--limit", 3, "--db", file_db)


def test_old_results_make_room(file_site, monkeypatch):
    monkeypatch.setattr(limits, "KEPT_JOBS", 1)
    monkeypatch.setattr(jobs, "_BRIEFLY", 0.05)
    assert "data-part" not in file_site.page("/order/11?by=hits&wait")
    hops = iter(range(10, 1000))

    def is_forgotten():
        file_site.page(f"/order/12?by=hits&max-hop={next(hops)}&part=chart&format=json")
        return "data-part" in file_site.page("/order/11?by=hits")

    assert wait_for(is_forgotten)


def test_it_answers_while_populate_runs(own_db):
    with visiting(own_db) as site:
        assert "incomplete" in site.page("/order/126")
        process = start("populate", "--max-q", 131, "--jobs", 1, "--db", own_db)
        wait_for(lambda: "Order 30" in site.page("/order/30") and process.poll() is not None)
        finish(process)
        assert "every constructed array of order 126" in site.page("/order/126")
