"""What each page shows, and that the command line and Python say the same."""

import io
import re
import shlex
import wave
from itertools import cycle
from pathlib import Path
from zipfile import ZipFile

import numpy as np
import pytest
from scipy.io import loadmat

import catalogue
from catalogue import Filter
from catalogue.web import limits
from catalogue.web.lanes import Lane
from tests.support import plain
from tests.support.arrays import A_LABEL, A_RECIPE, FT8, FT8_DIGITS, SPORADIC, A
from tests.support.browsing import code_lines, element, labels_in, links, text_of, visiting
from tests.support.running import NEGATIVE_ANSWER, answer, run, typed

UNSTORED = "W1exp:p=101,g=2,c=0"

COMMAND_OF = {
    "/?": "stats --by order",
    "/order/30?": "best 30",
    "/order/32?": "best 32",
    "/order/30?limit=3&offset=2&max-hop=22&no-symmetric": (
        "best 30 --limit 3 --offset 2 --max-hop 22 --no-symmetric"
    ),
    "/order/10?method=W1log,G2&q=11&relation=transpose&max-peak=4&imported=no": (
        "best 10 --method W1log,G2 --q 11 --relation transpose --max-peak 4 --no-imported"
    ),
    "/order/30?by=hits&window=5x5&front=1": "best 30 --by hits --window 5x5 --front",
    "/order/16?by=sidelobe&weighting=hamming&limit=2": (
        "best 16 --by sidelobe --weighting hamming --limit 2"
    ),
    "/order/10?by=peak-sidelobe&max-speed=4kn&medium=air&carrier=9kHz&chip-duration=2ms&limit=1": (
        "best 10 --by peak-sidelobe --max-speed 4kn --medium air --carrier 9kHz --chip-duration 2ms"
    ),
    "/order/30?sort=label&limit=9": "list --order 30 --sort label --limit 9",
    f"/array/{A_LABEL}?": f"show {A_LABEL}",
    f"/array/{UNSTORED}?triangle": f"show {UNSTORED} --triangle",
    f"/array/{FT8_DIGITS}?": f"show {FT8_DIGITS}",
    f"/family/27?users=3&max-hop=22&against={FT8_DIGITS}%0D%0A4,7,5,12&seed=2": (
        f"family 27 --users 3 --max-hop 22 --against {FT8_DIGITS} --against 4,7,5,12 --seed 2"
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("address", "engine"), list(zip(COMMAND_OF, cycle(["postgresql", "sqlite"])))
)
def test_json_and_the_printed_command_answer_as_the_command_line(address, site, db):
    code = NEGATIVE_ANSWER if address == "/order/32?" else 0
    expected = run(*COMMAND_OF[address].split(), "--db", db, "--format", "json", code=code).stdout
    assert site.page(f"{address}&format=json") == expected
    page = site.page(address)
    (as_json,) = [link for link in links(page) if "format=json" in link]
    printed = code_lines(page, "commands")[int("triangle" in address)]
    assert run(*shlex.split(printed)[1:], "--format", "json", code=code).stdout == site.page(
        as_json
    )


def test_the_printed_code_makes_the_files_of_an_array(file_site, tmp_path):
    page = file_site.page(f"/array/{FT8_DIGITS}?smoothing=2&chirp=1/2&weighting=hann")
    (pulse,), (sound,) = (links(page, f"/array/{FT8_DIGITS}/{x}") for x in ("pulse.sigmf", "sound"))
    for line in code_lines(page, "commands")[-2:]:
        run(*shlex.split(line)[1:])
    written = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert set(written.values()) == {file_site.get(link).content for link in (pulse, sound)}
    for path in written:
        path.unlink()
    exec("\n".join(line for line in code_lines(page, "python") if "plot(" not in line))
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == written


def test_a_pulse_for_targets_that_move(file_site):
    moving = {"max_speed": "2", "medium": "water", "carrier": "12kHz"}
    query = "max-speed=2&medium=water&carrier=12kHz&chip-duration=10ms&sample-rate=4kHz&speed=-1"
    page = file_site.page(f"/array/{A_RECIPE}?{query}")
    (bank,), (echo,) = (links(page, f"/array/{A_RECIPE}/{x}.npy") for x in ("filter", "pulse"))
    for link, expected in (
        (bank, catalogue.coefficients(A, "10ms", "4kHz", **moving)),
        (echo, catalogue.samples(A, "10ms", "4kHz", speed=-1, **moving)),
    ):
        assert np.array_equal(np.load(io.BytesIO(file_site.get(link).content)), expected)
    figures = text_of(file_site.page(f"/array/{A_RECIPE}?{query}&part=sidelobes"))
    assert "up to 2 m/s either way" in figures
    assert "m/s in speed" in figures
    shifted = file_site.get(f"/array/{A_RECIPE}/filter.npy?max-doppler=0.5").content
    assert len(np.load(io.BytesIO(shifted))) == 21
    assert "needs “Medium”" in text_of(
        file_site.get(f"/array/{A_RECIPE}?max-speed=2&carrier=12kHz&chip-duration=10ms").text
    )


@pytest.mark.parametrize(
    ("text", "address"),
    [
        (" 30 ", "/order/30"),
        ("\uff13\uff10", "/order/30"),
        ("order 132", "/order/132"),
        ("0132", "/array/0,1,3,2"),
        (FT8_DIGITS, "/array/3,1,4,0,6,5,2"),
        ("[3, 1, 4, 0,\n6, 5, 2]", "/array/3,1,4,0,6,5,2"),
        ("4251763", f"/array/{typed(FT8)}"),
        ("x = [2 1 3 4];", "/array/2,1,3,4"),
        (A_LABEL, f"/array/{A_LABEL}"),
        ("W1exp: p=11, g=2", "/array/W1exp:p=11,g=2"),
        ("G2:q=32,a=1,b=1,poly=x^5+x^3+1", "/array/G2:q=32,a=1,b=1,poly=x%5E5%2Bx%5E3%2B1"),
    ],
)
def test_the_box_leads_to_an_order_or_an_array(text, address, file_site):
    assert file_site.get("/", params={"q": text}).headers["location"] == f".{address}"
    assert "<h1" in file_site.page(address)


def test_every_order_is_a_link_with_its_figures(site, db):
    tiles = dict(re.findall(r'<li><a href="([^"]*)"[^>]*>(.*?)</a>', site.page("/")))
    for order in catalogue.stats(db=db).orders:
        words = f"least hop {order.min_hop}" if order.arrays else "no arrays"
        assert re.fullmatch(rf"Order {order.n}: .*{words}.*", text_of(tiles[f"/order/{order.n}"]))


def test_paging_and_sorting_reach_every_array(site, db):
    page, seen = site.page("/order/30?max-hop=20&limit=70"), []
    by_label = next(link for link in links(page) if "sort=label" in link)
    while True:
        seen += labels_in(element(page, "section", "arrays"))
        if not (later := re.search(r'<a href="[^"]*#arrays" rel="next"', page)):
            break
        page = site.page(links(later[0])[0])
    assert seen == [array.label for array in catalogue.arrays(Filter(30, max_hop=20), db=db)]
    assert labels_in(element(site.page(by_label), "section", "arrays")) == sorted(seen)[:70]


def test_the_chart_links_every_point_and_marks_the_front(site, db):
    assert 'data-part="/order/27?part=chart"' in site.page("/order/27")
    chart = element(site.page("/order/27?wait"), "section", "trade-off")
    front = catalogue.best(27, by="sidelobe", front=True, db=db)
    assert re.findall(r'class="front" href="/array/([^"]*)"', chart) == [a.label for a in front]
    assert len(links(chart, "/array/")) == catalogue.coverage(27, db=db).arrays // 4
    assert "\u221227.69" in chart
    assert "data-part" not in site.page("/order/27")


def test_downloads_are_those_of_export(site, db):
    page = site.page("/order/28?max-hop=20")
    addresses = links(element(page, "section", "downloads"))
    for address, kind in zip(addresses, ("text", "csv", "json", "npy", "mat", "h"), strict=True):
        catalogue.export(expected := io.BytesIO(), Filter(28, max_hop=20), format=kind, db=db)
        assert site.get(address).content == expected.getvalue()
    every = site.page("/order/28/arrays.txt").splitlines()
    assert site.page("/order/28/arrays.txt?offset=3").splitlines() == every[3:]


def test_a_ranking_is_measured_once_for_all_its_pages_and_files(file_site, file_db, monkeypatch):
    calls, run_job = [], Lane.run
    monkeypatch.setattr(Lane, "run", lambda *given: calls.append(given[1]) or run_job(*given))
    question, ranked = "by=sidelobe&max-hop=28", ("--by", "sidelobe", "--max-hop", 28)
    best = catalogue.best(30, Filter(max_hop=28), by="sidelobe", limit=500, db=file_db)
    page = file_site.page(f"/order/30?{question}&wait")
    top = text_of(re.search(r'<div class="verdict">.*?</div>', page, re.S)[0])
    assert f"{best[0].verdict.text[1:]} {best[0].label} has it" in top
    for offset in (0, 20, 480):
        later = file_site.page(f"/order/30?{question}&offset={offset}")
        shown = labels_in(element(later, "section", "arrays"))
        assert shown == [array.label for array in best[offset : offset + 20]]

    text, csv, json, npy, *_ = map(file_site.get, links(page, "/order/30/first"))
    permutations = [array.permutation for array in best]
    assert np.loadtxt(io.BytesIO(text.content)).tolist() == permutations
    assert np.load(io.BytesIO(npy.content)).tolist() == permutations
    for kind, file in (("csv", csv), ("json", json)):
        printed = run("best", 30, *ranked, "--limit", 500, "--format", kind, "--db", file_db)
        assert file.text == printed.stdout
    assert file_site.page(f"/order/30/first.csv?{question}") == csv.text
    some = file_site.page(f"/order/30/first.txt?{question}&offset=3&limit=2&zero-based")
    assert (np.loadtxt(io.StringIO(some)) + 1).tolist() == permutations[3:5]
    assert len(calls) == 1


def test_a_slow_ranking_goes_deeper_only_when_it_must(file_site, file_db, monkeypatch):
    question = {"by": "sidelobe", "max_doppler": 0.1, "db": file_db}
    seconds = catalogue.plan_best(16, limit=40, **question).expected_seconds
    monkeypatch.setattr(limits, "RANKING_SECONDS", seconds)
    best = [array.permutation for array in catalogue.best(16, limit=100, **question)]
    for offset, depth in ((20, 40), (40, 100)):
        page = file_site.page(f"/order/16?by=sidelobe&max-doppler=0.1&offset={offset}")
        assert f"The first {depth} of" in page
        taken = file_site.page(links(page, "/order/16/first.txt")[0])
        assert np.loadtxt(io.StringIO(taken)).tolist() == best[:depth]


def test_the_front_is_a_download_too(file_site, file_db):
    (address,) = links(file_site.page("/order/30?by=hits&front"), "/order/30/arrays.csv")
    printed = run("best", 30, "--by", "hits", "--front", "--format", "csv", "--db", file_db)
    assert file_site.page(address) == printed.stdout


def test_an_order_with_no_arrays_has_neighbours_and_a_near_miss(file_site):
    page = file_site.page("/order/32?wait")
    assert "No known construction reaches order 32" in page
    assert {"/order/30", "/order/31", "/order/34", "/order/35"} <= set(links(page))
    address = links(page, "/array/")[-1]
    assert plain.peak_and_repeats(list(map(int, address[len("/array/") :].split(",")))) == (2, 2)
    assert "Not a Costas array" in file_site.page(address)
    far = file_site.page("/order/996")
    assert ("incomplete" in far, "near miss" in far) == (True, False)


def test_an_array_shows_its_dots_class_and_constructions(site):
    page = site.page(f"/array/{A_LABEL}")
    drawn = re.findall(r'class="dot"[^>]* d="([^"]*)"', page)
    permutations = [tuple(map(int, re.findall(r" (\d+)h0", path))) for path in drawn]
    assert (permutations[0], set(permutations)) == (A, plain.members(A))
    peaks = [plain.peak(A, member) for member in permutations[2:]]
    assert list(map(int, re.findall(r"<span>peak (\d+),", page))) == peaks
    assert "peak 5, \u22126.0 dB" in page
    assert f"/array/{A_RECIPE}" in links(page)


@pytest.mark.parametrize("name", [UNSTORED, typed(SPORADIC), "1", "2,1"])
def test_the_members_of_any_class_have_pages(name, file_site):
    addresses = re.findall(r'<a class="card" href="([^"]*)"', file_site.page(f"/array/{name}"))
    pages = map(file_site.page, addresses)
    found = [re.search(r'id="label">(.*?)<', page)[1] for page in pages]
    assert found == list(catalogue.members(name))


@pytest.mark.slow
def test_a_shaped_pulse_has_its_figures_pictures_and_files(file_site):
    page = file_site.page(f"/array/{FT8_DIGITS}?chip-duration=160ms&smoothing=2&ramp=0.125&wait")
    assert "Far sidelobe\u221217.53 dB" in text_of(page)
    pictures = re.findall(r'<img src="(/array/[^"]*)" alt="[^"]{20}', page)
    assert [file_site.get(text_of(src)).content[1:4] for src in pictures] == [b"PNG"] * 3
    shape = catalogue.Shape(smoothing=2, ramp=0.125)
    for stem, made in (("pulse", catalogue.samples), ("filter", catalogue.coefficients)):
        (address,) = links(page, f"/array/{FT8_DIGITS}/{stem}.npy")
        taken = np.load(io.BytesIO(file_site.get(address).content))
        assert np.array_equal(taken, made(FT8, "160ms", "175Hz", shape=shape))


@pytest.mark.parametrize(
    ("query", "centre"),
    [
        ("", 484),
        ("chip-duration=1us&spacing=2MHz", 559),
        ("chip-duration=0.2", 425),
        ("carrier=1500Hz&chip-duration=160ms", 1500),
        ("carrier=15kHz&chip-duration=1ms", 15_000),
        ("carrier=1kHz", 1000),
        ("carrier=60Hz", 60),
        ("carrier=10GHz", 484),
    ],
)
def test_the_sound_plays_the_tones_in_their_order(query, centre, file_site):
    response = file_site.get(f"/array/{A_LABEL}/sound.wav?{query}", headers={"Range": "bytes=0-"})
    assert (response.status_code, response.headers["content-type"]) == (206, "audio/wav")
    with wave.open(io.BytesIO(response.content)) as sound:
        chips = np.frombuffer(sound.readframes(-1), "<i2").reshape(len(A), -1)
        rate = sound.getframerate()
    hertz = np.abs(np.fft.rfft(chips, rate)).argmax(axis=1)
    assert tuple(hertz.argsort().argsort() + 1) == A
    assert hertz.mean() == pytest.approx(centre, abs=1)
    if centre < 1000 and "60Hz" not in query:  # it is not on a carrier of its own
        assert 400 <= hertz.min() < hertz.max() < 1000
    page = file_site.page(f"/array/{A_LABEL}?{query}")
    assert ("could not be heard" in page) == ("GHz" in query)


def test_a_permutation_that_is_not_costas_shows_the_repeated_vector(file_site):
    page = file_site.page("/array/1,3,2,4")
    assert "The vector (1,2) repeats, from slots 1 and 3." in page
    assert 'class="marked" d="M1 1L2 3M3 2L4 4"' in page
    assert "--any-pattern" in code_lines(page, "commands")[1]
    assert "(1,2) repeats" in file_site.page("/array/1,3,2,4?format=json", 404)


def test_a_family_has_its_arrays_and_a_heat_map(site, db):
    assert "data-part" not in site.page("/family/27")
    page, found = site.page("/family/27?users=4&wait"), catalogue.family(27, 4, db=db)
    assert labels_in(page) == [array.label for array in found.arrays]
    pairs = [peak for i, row in enumerate(found.matrix) for j, peak in enumerate(row) if i != j]
    assert list(map(int, re.findall(r'<td class="shade\d">(\d+)', page))) == pairs
    assert found.verdict.text.splitlines()[0] in text_of(page)
    assert "too few for 9 users" in site.page("/family/31?users=9&wait")
    assert "too few for 9 users" in site.page("/family/31?users=9&format=json", 404)


def test_a_family_can_be_taken_away(file_site, file_db, monkeypatch):
    sending = "chip-duration=10ms&sample-rate=48kHz&carrier=12kHz&smoothing=2"
    page = file_site.page(f"/family/27?users=3&against={FT8_DIGITS}&{sending}&wait")
    asked = "family", 27, "--users", 3, "--against", FT8_DIGITS, "--db", file_db
    permutations = [array["permutation"] for array in answer(*asked)["arrays"]]
    assert all(" ".join(map(str, f)) in text_of(page) for f in permutations)
    text, csv, json, npy, mat, header = map(file_site.get, links(page, "/family/27/arrays"))
    assert csv.text == run(*asked, "--format", "csv").stdout
    assert [row["permutation"] for row in json.json()] == permutations
    assert np.loadtxt(io.BytesIO(text.content)).tolist() == permutations
    assert np.load(io.BytesIO(npy.content)).tolist() == permutations
    assert loadmat(io.BytesIO(mat.content))["costas_27"].tolist() == permutations
    assert "COSTAS_27_COUNT 3" in header.text

    Path("family.csv").write_text(csv.text)
    options = f"--{sending}".replace("&", " --").split()
    endings = "sigmf-meta", "cf32", "npy", "mat", "wav", "ci16", "ci8"
    for ending, address in zip(endings, links(page, "/family/27/waveforms"), strict=True):
        (folder := Path(ending)).mkdir()
        run("waveform", "family.csv", *options, "-o", folder / f"{{label}}.{ending}")
        with ZipFile(io.BytesIO(file_site.get(address).content)) as archive:
            taken = {name: archive.read(name) for name in archive.namelist()}
        assert taken == {file.name: file.read_bytes() for file in folder.iterdir()}
    monkeypatch.setattr(limits, "ARCHIVED_SAMPLES", 1000)
    assert "limit of 1,000" in file_site.refusal(address)
    assert "too few for 9 users" in file_site.refusal("/family/31/arrays.txt?users=9", 404)


def test_a_large_heat_map_is_numbered(file_site, monkeypatch):
    users = 40
    address = f"/family/10?users={users}&time-limit=0.1&wait"
    assert file_site.page(address).count('<td class="shade') == users * (users - 1)
    monkeypatch.setattr(limits, "HEAT_MAP_ROWS", 32)
    strokes, axes = re.search(
        r'(<svg class="heat".*?</svg>)(.*?)</svg>', file_site.page(address), re.S
    ).groups()
    assert sum(map(int, re.findall(r"\dh(\d+)", strokes))) == users * (users - 1)
    assert {"1", "20"} <= set(re.findall(r'class="x"[^>]*>(\d+)', axes))


def test_an_empty_catalogue_says_how_to_fill_it_and_then_follows_it(empty):
    with visiting(empty) as site:
        (command,) = re.findall(r"<code>(catalogue populate[^<]*)", site.page("/"))
        assert "populate --max-q 500" in site.refusal("/order/10", 404)
        assert A_LABEL in site.page(f"/array/{A_RECIPE}")
        run(*shlex.split(text_of(command).replace("--max-q 500", "--max-q 11"))[1:])
        question = "/order/10?by=wrap-hop&format=json"
        assert '"among": "stored"' in site.page(question)
        catalogue.populate(16, db=empty)
        assert '"among": "constructed"' in site.page(question)
