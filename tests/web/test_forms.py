"""Every field of every form, sent as a browser without JavaScript sends it.

The answer must be that of the command line with the option of the same name.
"""

import io
import re
import shutil
from pathlib import Path
from zipfile import ZipFile

import pytest

import catalogue
from tests.support.arrays import A_RECIPE, FT8_DIGITS
from tests.support.browsing import visiting
from tests.support.running import answer, run

pytestmark = pytest.mark.slow

ARRAY = f"/array/{A_RECIPE}"
SONAR = "chip-duration=10ms carrier=12kHz medium=water"
SHAPES = ("weighting=hann", "smoothing=1", "ramp=2", "chirp=1/2", "spacing=2")
MOTIONS = ("max-doppler=0.25", f"{SONAR} max-speed=0.2")
# Each sets one field, together with those that it needs.
OF_AN_ORDER = (
    *(
        "max-hop=5",
        "method=W1log",
        "symmetric=yes",
        "q=13",
        "imported=yes",
        "source=mine",
        "limit=3",
    ),
    *("relation=transpose min-peak=5", "relation=vertical_flip max-peak=2"),
    *("by=hits window=3x4", f"by=interference against={FT8_DIGITS}"),
    *(f"by=sidelobe {fields}" for fields in (*SHAPES, *MOTIONS)),
)
OF_A_FAMILY = (
    *("users=3", "max-peak=2", "users=3 max-hop=5", f"users=2 against={FT8_DIGITS}"),
    *("users=3 synchronous=1", "users=3 no-imported=1", "users=3 time-limit=20s seed=7"),
)
OF_A_FAMILYS_WAVEFORMS = (
    "chip-duration=1ms sample-rate=96kHz carrier=20kHz spacing=2kHz chirp=1kHz smoothing=1 ramp=2"
)
OF_SIDELOBES = (*SHAPES, *MOTIONS)
OF_A_RECORDING = (
    f"{SONAR} sample-rate=5kHz speed=1",
    "chip-duration=1ms sample-rate=48kHz pulses=2 period=20ms",
)


def untouched(page):
    """The fields of the last form, with the values that they are sent with at first."""
    form = re.findall(r"<form.*?</form>", page, re.S)[-1]
    fields = dict(re.findall(r'<input id="[^"]*" name="([^"]*)"(?: value="([^"]*)")?', form))
    fields |= re.findall(r'<select [^>]*name="([^"]*)">\s*<option value="([^"]*)"', form)
    fields |= dict.fromkeys(re.findall(r'<textarea [^>]*name="([^"]*)"', form), "")
    return fields | dict.fromkeys(re.findall(r'"checkbox" name="([^"]*)"', form))


def filled(fields):
    return dict(field.split("=") for field in fields.split())


def options(fields):
    is_flag = ("symmetric", "imported", "no-imported", "synchronous")
    return [f"--{k}" if k in is_flag else f"--{k}={v}" for k, v in filled(fields).items()]


def send(site, address, fields, file="", **manner):
    values = untouched(site.page(address)) | filled(fields) | manner
    response = site.get(address + file, params={k: v for k, v in values.items() if v is not None})
    assert response.status_code == 200, response.text
    return response


@pytest.fixture(scope="module")
def db(file_db, tmp_path_factory):
    """With an array of order 10 that no field builds, so that the filters on that matter."""
    folder = tmp_path_factory.mktemp("forms")
    (folder / "mine.txt").write_text("1 3 4 9 8 6 10 7 2 5")
    own = shutil.copy(file_db, folder / "own.db")
    assert catalogue.import_files(folder / "mine.txt", source="mine", db=own).classes_added == 1
    return str(own)


@pytest.fixture(scope="module")
def site(db):
    with visiting(db) as visitor:
        yield visitor


def test_the_form_of_an_order(site, db):
    assert untouched(site.page("/order/10")).keys() == filled(" ".join(OF_AN_ORDER)).keys()
    answers = []
    for fields in ("", *OF_AN_ORDER):
        answers.append(send(site, "/order/10", fields, format="json").json())
        assert answers[-1] == answer("best", 10, *options(fields), "--db", db), fields
    assert all(answers.count(one) == 1 for one in answers)  # so each field has made a difference


def test_the_form_of_a_family(site, db):
    every = filled(" ".join((*OF_A_FAMILY, OF_A_FAMILYS_WAVEFORMS)))
    assert untouched(site.page("/family/10")).keys() == every.keys()
    answers = []
    for fields in ("", *OF_A_FAMILY):
        answers.append(send(site, "/family/10", fields, format="json").json())
        assert answers[-1] == answer("family", 10, *options(fields or "users=4"), "--db", db)
    assert all(answers.count(one) == 1 for one in answers)
    assert "--time-limit 20" in send(site, "/family/10", OF_A_FAMILY[-1]).text

    label = answers[0]["arrays"][0]["label"]
    run("waveform", label, *options(OF_A_FAMILYS_WAVEFORMS), "-o", "one.wav", "--db", db)
    taken = send(site, "/family/10", OF_A_FAMILYS_WAVEFORMS, "/waveforms.wav.zip").content
    assert ZipFile(io.BytesIO(taken)).read(f"{label}.wav") == Path("one.wav").read_bytes()


def test_the_form_of_an_array(site):
    every = filled(" ".join((*OF_SIDELOBES, *OF_A_RECORDING)))
    assert untouched(site.page(ARRAY)).keys() == every.keys()
    for fields in OF_SIDELOBES:
        found = send(site, ARRAY, fields, part="sidelobes", format="json").json()
        assert found == answer("sidelobes", A_RECIPE, *options(fields)), fields
    for fields in OF_A_RECORDING:
        run("waveform", A_RECIPE, *options(fields), "-o", "pulse.npy")
        assert send(site, ARRAY, fields, "/pulse.npy").content == Path("pulse.npy").read_bytes()


def test_the_form_of_the_home_page(site, db):
    assert untouched(site.page("/")).keys() == {"order", "users"}
    for users, expected in (("3", 3), ("", 4)):
        address = site.get("/", params={"order": "10", "users": users}).headers["location"]
        found = site.get(f"{address}&format=json").json()
        assert found == answer("family", 10, "--users", expected, "--db", db)
