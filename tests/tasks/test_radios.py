"""Whole numbers for radios, and the waveforms of a whole family in one command."""

import json
import os
from pathlib import Path

import numpy as np
import pytest
import sigmf

import catalogue
from tests.support.arrays import A_RECIPE, FT8, A
from tests.support.running import NEGATIVE_ANSWER, answer, refusal, run, typed

SENDING = ["--chip-duration", "1us", "--sample-rate", "64MHz"]


def interleaved(samples):
    return np.column_stack((samples.real, samples.imag)).ravel().astype(float)


def files():
    return {path.name: path.read_bytes() for path in Path().iterdir() if path.is_file()}


@pytest.mark.parametrize(
    ("options", "part", "full_scale"),
    [
        ("x.ci16", "<i2", 32767),
        ("x.SC16", "<i2", 32767),
        ("x.cs16 --full-scale 2047", "<i2", 2047),
        ("x.sc16q11 --sample-type ci16", "<i2", 2047),
        ("x.ci8", "i1", 127),
        ("x.cs8 --full-scale 2", "i1", 2),
        ("x.bin --sample-type sc8", "i1", 127),
        ("x.sigmf-data --sample-type ci16_le", "<i2", 32767),
        ("x.sigmf-data --sample-type ci8 --full-scale 100", "i1", 100),
    ],
)
def test_whole_numbers(options, part, full_scale):
    name, *more = options.split()
    (made,) = answer("waveform", A_RECIPE, *SENDING, "-o", name, *more, "--filter", "f.sigmf")
    expected = np.rint(0.9 * full_scale * interleaved(catalogue.samples(A, "1us", "64MHz")))
    assert np.array_equal(np.fromfile(name, part), expected)
    assert made["sample_scale"] == 0.9 * full_scale
    assert sigmf.fromfile("f.sigmf").get_global_field("core:datatype") == "cf32_le"
    if "sigmf" in name:
        (recording := sigmf.fromfile("x.sigmf-meta")).validate()
        assert len(recording.read_samples()) == 640
        assert recording.get_global_field("costas:scale") == 0.9 * full_scale


def test_a_strong_echo_does_not_wrap():
    echo = {"speed": 33, "medium": 100, "carrier": 9}
    made = catalogue.waveform(FT8, 1, 64, "x.ci8", **echo)
    expected = made.sample_scale * interleaved(catalogue.samples(FT8, 1, 64, **echo))
    assert np.fromfile("x.ci8", "i1") == pytest.approx(expected, abs=0.5)
    assert abs(expected).max() == pytest.approx(0.9 * 127, abs=0.1)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("-o x.ci8 --full-scale 2047", "past the limit of 127"),
        ("-o x.ci16 --full-scale 0", "at least 2"),
        ("-o x.cf32 --full-scale 2047", "would hold floats"),
        ("-o x.sigmf --full-scale 2047", "would hold floats"),
        ("-o x.npy --sample-type ci16", "does not go with a .npy"),
        ("-o x.ci8 --sample-type ci16", "does not go with a .ci8"),
        ("-o x.sigmf --sample-type cu8", "cf32, ci16 or ci8"),
        ("-o x.bin", "add --sample-type"),
        ("-o x.ci16 --filter f.ci16", "stays in floats"),
        ("--filter f.sigmf --sample-type ci16", "stays in floats"),
        ("--layout rows", "belongs to a file"),
    ],
)
def test_bad_sample_types(options, cause):
    assert cause in refusal("waveform", A_RECIPE, *SENDING, *options.split())
    assert not files()


def test_a_family_leaves_in_one_command(file_db):
    family = catalogue.family(10, 3, db=file_db)
    chosen = run("family", 10, "--users", 3, "--format", "csv", "--db", file_db).stdout
    Path("family.csv").write_text(chosen, "utf-16")  # as PowerShell redirects
    names = "-o", "{label}.sigmf-meta", "--filter", "{x} {index:02}.npy"
    made = answer("waveform", "family.csv", *SENDING, *names)
    for index, (array, row) in enumerate(zip(family.arrays, made, strict=True), 1):
        meta, data, taps = row["files"]
        assert (meta, taps) == (f"{array.label}.sigmf-meta", f"{{x}} 0{index}.npy")
        assert json.loads(Path(meta).read_text())["global"]["costas:label"] == array.label
        assert np.array_equal(np.fromfile(data, "<c8"), catalogue.samples(array, "1us", "64MHz"))
        assert np.array_equal(np.load(taps), catalogue.coefficients(array, "1us", "64MHz"))
    assert [one.label for one in catalogue.waveforms(family, "1us")] == [r["label"] for r in made]
    assert "wrote 9 files" in run("waveform", "family.csv", *SENDING, *names).stderr


def test_all_are_written_or_none(monkeypatch):
    Path("some.txt").write_text(f"{typed(A)}\n{typed(FT8)}\n{typed(A)}\n")
    Path("bad.txt").write_text(f"{typed(A)}\n1,2,3,4\n")
    Path("1.npy").write_text("earlier")
    Path("3.cf32").mkdir()
    before, command = files(), ["waveform", "some.txt", *SENDING, "-o"]
    assert "put {label} or {index} in" in refusal(*command, "x.npy")
    assert "put {index} in" in refusal(*command, "{label}.npy")
    assert "3.cf32 cannot be written" in refusal(
        *command, "{index}.npy", "--filter", "{index}.cf32"
    )
    assert "would alias" in refusal(*command, "{index}.npy", "--sample-rate", "8MHz")
    assert "one array" in refusal(*command, "{index}.npy", "--schedule")
    assert "missing.csv" in refusal("waveform", "missing.csv", *SENDING)
    bad = "waveform", "bad.txt", *SENDING, "-o"
    assert "line 2 is not a Costas" in run(*bad, "{index}.npy", code=NEGATIVE_ANSWER).stderr
    assert "has no label" in refusal(*bad, "{label}.npy", "--any-pattern")
    move = Path.replace

    def in_use(draft, target):
        if target.name == "3.npy":
            raise PermissionError(13, "Access is denied")
        return move(draft, target)

    monkeypatch.setattr(Path, "replace", in_use)
    assert "3.npy cannot be written: Access is denied" in refusal(*command, "{index}.npy")
    assert files() == before


@pytest.mark.skipif(os.name != "posix", reason="Windows has no such limit to lower")
def test_more_files_than_may_be_open_at_once():
    import resource

    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    room = max(map(int, os.listdir("/dev/fd"))) + 20
    resource.setrlimit(resource.RLIMIT_NOFILE, (room, limits[1]))
    try:
        catalogue.waveforms([[1, 2]] * room, 1, 2, "{index}.ci8")
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, limits)
    assert len(files()) == room
