"""Tables, colours and messages, on a terminal that can draw and on one that cannot."""

import os
import re
from contextlib import suppress

import pytest
from rich.style import Style
from rich.text import Text

import catalogue
from catalogue.cli import styles
from catalogue.cli.messages import laid_out
from tests.support import plain
from tests.support.arrays import FT8_DIGITS
from tests.support.running import answer, run, start

RULE, DOT = "\u2500", "\u25cf"
FLIPS = ("horizontal_flip", "vertical_flip", "half_turn")


@pytest.fixture
def drawn(file_db, monkeypatch):
    """What a command prints on a terminal with colours."""
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr("rich.console.detect_legacy_windows", lambda: False)
    return lambda command: run(*command.split(), "--db", file_db).stdout


def in_style(printed, style):
    """The pieces of text that have this style."""
    codes = Text.from_ansi(Style.parse(style).render("x")).spans[0].style
    text = Text.from_ansi(printed)
    return [text.plain[span.start : span.end].strip() for span in text.spans if span.style == codes]


@pytest.mark.parametrize("columns", [80, 120])
@pytest.mark.parametrize(
    "command",
    ["best 28-31", "best 16 --limit 9", "list -n 26-28 --limit 0", "list -n 10 --classes"],
)
def test_the_flips_have_their_peaks_under_their_names(command, columns, file_db, monkeypatch):
    monkeypatch.setenv("COLUMNS", str(columns))
    lines = run(*command.split(), "--db", file_db).stdout.splitlines()
    assert max(map(len, lines)) <= columns
    at = next(index for index, line in enumerate(lines) if "peak against its" in line)
    start = lines[at].index("peak against its")
    words = [line[start : start + 16].split() for line in lines[at + 1 : at + 3]]
    assert words == [["hor.", "ver.", "half"], ["flip", "flip", "turn"]]
    shown = [line[start : start + 16].split() for line in lines if line.startswith("C")]
    arrays = [tuple(row["permutation"]) for row in answer(*command.split(), "--db", file_db)]
    assert len(shown) == len(arrays)
    for peaks, f in list(zip(shown, arrays, strict=True))[:: 1 + len(arrays) // 30]:
        assert peaks == [str(plain.peak(f, plain.images(f)[flip])) for flip in FLIPS]


def test_one_array_has_its_flips_in_words_and_a_narrow_table_has_none(file_db, monkeypatch):
    printed = run("best", 28, "--db", file_db).stdout
    assert "Peak against its horizontal flip: 2, vertical flip: 14, half turn: 2" in printed
    monkeypatch.setenv("COLUMNS", "50")
    for command in ("best 28 --limit 2", "list -n 28 --limit 2"):
        assert "flip" not in run(*command.split(), "--db", file_db).stdout


def test_green_is_a_proof_among_all_arrays_or_a_lower_bound(drawn):
    sentence, *rest = in_style(drawn("best 28"), styles.GOOD)
    assert sentence.startswith("Order 28: the smallest maximal hop among all Costas arrays")
    assert rest == ["the lower bound.", "hop 14", "2", "2", "Green"]
    assert in_style(drawn("best 30"), styles.GOOD) == ["2", "2", "2", "Green"]
    rows = drawn("list -n 28 --limit 250")  # the last rows are past the page that Rich lays out
    assert in_style(rows.splitlines()[-2], styles.GOOD) != []


def test_the_largest_hop_is_marked_among_the_hops_and_the_dots(drawn):
    printed = drawn(f"show {FT8_DIGITS}")
    assert in_style(printed, styles.LARGEST_HOP) == ["+6", DOT, DOT, "Magenta"]
    rows = re.findall(rf"^ +\d ([\u00b7{DOT} ]+)$", Text.from_ansi(printed).plain, re.M)
    assert [row.split().index(DOT) + 1 for row in rows] == [4, 2, 7, 1, 3, 6, 5]
    assert "1 was added to each tone" in printed


def test_a_familys_matrix_has_its_heat(drawn, file_db):
    printed, found = drawn("family 28 --users 7"), catalogue.family(28, 7, db=file_db)
    for style, peak, word in ((styles.WARM, 3, "yellow"), (styles.HOT, 4, "red")):
        count = sum(row.count(peak) for row in found.matrix)
        assert in_style(printed, style) == [str(peak)] * count + [word]
    assert "4 of the 28 chips coincide, which is -16.9 dB" in printed


@pytest.mark.parametrize("command", ["best 28-31", f"show {FT8_DIGITS}", "family 27 --users 4"])
def test_who_gets_plain_text(command, drawn, monkeypatch):
    printed = drawn(command)
    assert RULE in printed
    assert all(line == line.rstrip() for line in Text.from_ansi(printed).plain.splitlines())
    as_data = [drawn(f"{command} --format {kind}") for kind in ("json", "csv")]
    on_plain_terminals = []
    for name, value in (("NO_COLOR", "1"), ("TERM", "dumb")):
        with monkeypatch.context() as patch:
            patch.setenv(name, value)
            on_plain_terminals.append(drawn(command))
    with monkeypatch.context() as patch:
        patch.setattr("rich.console.detect_legacy_windows", lambda: True)
        on_plain_terminals.append(drawn(command))
    monkeypatch.delenv("FORCE_COLOR")
    in_a_pipe = drawn(command)
    assert (in_a_pipe.isascii(), "\x1b" in in_a_pipe) == (True, False)
    assert on_plain_terminals == [in_a_pipe] * 3
    assert [drawn(f"{command} --format {kind}") for kind in ("json", "csv")] == as_data


@pytest.mark.parametrize(
    ("message", "lines"),
    [
        ("Did you mean `catalogue best 9`?", ["Did you mean:", "  catalogue best 9"]),
        ("It is old: run `catalogue migrate`", ["It is old: run:", "  catalogue migrate"]),
        (
            "Run `catalogue verify --db 'a `b.db'`. Then try again.",
            ["Run:", "  catalogue verify --db 'a `b.db'", "Then try again."],
        ),
        ("Give it as `catalogue list` prints it.", ["Give it as `catalogue list`", "prints it."]),
        (
            "No --max-hop /a/long/path/that/stays/whole.txt",
            ["No --max-hop", "/a/long/path/that/stays/whole.txt"],
        ),
    ],
)
def test_a_message_is_laid_out(message, lines):
    assert laid_out(message, 30).splitlines() == lines


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="it needs a pseudo-terminal")
@pytest.mark.parametrize(
    ("setting", "is_drawn"), [({}, True), ({"PYTHONIOENCODING": "ascii"}, False)]
)
def test_no_line_is_wider_than_a_real_terminal(setting, is_drawn, file_db):
    ours, theirs = os.openpty()
    settings = os.environ | {"TERM": "xterm", "CATALOGUE_DB": file_db} | setting
    process = start("best", "28-33", stdout=theirs, stderr=theirs, env=settings)
    os.close(theirs)
    printed = b""
    with suppress(OSError), open(ours, "rb", buffering=0) as terminal:
        while more := terminal.read(4096):
            printed += more
    assert process.wait() == 0
    lines = Text.from_ansi(printed.decode().replace("\r\n", "\n")).plain.splitlines()
    assert "  catalogue near 32" in lines
    assert 0 < min(map(len, lines)) <= max(map(len, lines)) <= 80
    assert (RULE in printed.decode(), b"\x1b" in printed) == (is_drawn, is_drawn)
