"""A file loses no array in silence, and gains none."""

import io
import json
import random
from pathlib import Path

import h5py
import numpy as np
import pytest
from scipy.io import savemat

import catalogue
from catalogue import InputError
from tests.files.test_items import CORNERS, open_cell, opendocument
from tests.files.test_kinds import KINDS, npz, read, workbook
from tests.files.test_reader import Warnings, joined, saved
from tests.support import plain
from tests.support.arrays import FT8, A, B
from tests.support.running import run, shared

a = joined(A)


def test_the_shared_samples():
    for name, right in json.loads(shared("samples/sources/expected.json").read_text()).items():
        said = Warnings()
        try:
            found = list(catalogue.identify(shared(f"samples/sources/{name}"), reporter=said))
        except InputError as error:
            found, said = [], [str(error)]
        assert [row.permutation for row in found if row.is_costas] == right["arrays"], name
        assert (bool(found) and all(row.is_costas for row in found)) == right["succeeds"], name
        assert right.get("names", "") in " ".join(said), name
        assert not (right.get("quiet") and said), name


def hdf5_with(f, chance):
    with h5py.File(stream := io.BytesIO(), "w") as file:
        file["known"] = A
        holder = chance.choice([file, file["known"]]).attrs if chance.random() < 0.5 else file
        holder[chance.choice(["x", "#2"])] = chance.choice([f, joined(f), [[f, f]] * 2])
    return stream.getvalue()


def variable_of(f, chance):
    others = [[chance.randrange(9) for _ in f] for _ in range(chance.choice([1, 3, 30]))]
    return np.array(chance.choice([f, [*others, f], joined(f), [[f, f]] * 2]))


def cells_of(f, chance):
    text = joined(f, chance.choice([" ", ", "]))
    return chance.choice([f, [text], ["x", 9, text, 12], ["#", *f], [f"see {text} on day 19"]])


def json_with(f, chance):
    text = joined(f, ", ")
    value = chance.choice([f, text, f"# {text}", ["x", *f, *"abcdefghijk"], {text: 1}, [f, [7, 7]]])
    key = chance.choice(["x", "text/html", "matrix", "against"])
    beside = chance.choice([{"permutation": A}, {"class_label": "x", "permutation": A}, {"f": A}])
    content = json.dumps(beside | {key: value}, indent=chance.choice([None, 1]))
    return chance.choice([content, f"// {text}\n{json.dumps(beside)}"])


PLACES = [
    *("{}", "# {}", "% x = [{}];", "// {{{}}}", "/* old:\n{}\n*/", "<!-- {} -->", "-- {}"),
    *("f({})", "f(x, y, [{}], 7)", "x = [a, b, c, d, e, f, g, h, i, j, k, {}, z]", "'{}'", '"{}"'),
    *("We tried {} on day 3 and day 4 of the 5 days at sea", "<th>{}</th>", "x,9,({}),12"),
    *("- {}", "key: {}", "a = 1; b = [{}]; c = 2", "`{}`", "${}$", "print('{}')", "\t{}"),
]
HOSTS = [
    text
    for kind, text in KINDS.items()
    if isinstance(text, str) and text[0] not in "[{" and kind != "Python"  # which has a note
]


def text_with(f, chance):
    lines = chance.choice(HOSTS).split("\n")
    between = chance.choice([" ", ",", ", ", "; ", "\t", " & ", " | ", "-"])
    lines.insert(chance.randint(0, len(lines)), chance.choice(PLACES).format(joined(f, between)))
    return "\n".join(lines)


FORMATS = {
    "text": (text_with, 1500),
    "JSON": (json_with, 150),
    "HDF5": (hdf5_with, 40),
    "MAT": (lambda f, chance: saved(savemat, {"known": A, "x": variable_of(f, chance)}), 40),
    "npz": (lambda f, chance: npz(known=A, x=variable_of(f, chance)), 40),
    "xlsx": (lambda f, chance: workbook(S=[["permutation"], [a], cells_of(f, chance)]), 20),
    "ods": (
        lambda f, chance: opendocument(*(map(open_cell, r) for r in (A, cells_of(f, chance)))),
        40,
    ),
}


@pytest.mark.parametrize("kind", FORMATS)
def test_an_array_anywhere_is_in_the_result_or_in_the_note(kind):
    chance, (make, count), outcomes = random.Random(kind), FORMATS[kind], set()
    for _ in range(count):
        f = chance.choice(sorted(plain.members(chance.choice([*CORNERS[1:], FT8, (1, 2, 4, 3)]))))
        first = chance.randint(0, 1)
        content = make([y - 1 + first for y in f], chance)
        try:
            found, said = read(content)
        except InputError as error:
            found, said = [], str(error)
        is_a_bad_row = any(" name" in row for row in found if isinstance(row, str))
        is_behind_an_index = "taken for a header" in said and f[0] in (1, len(f))
        assert f in found or "an array " in said or is_a_bad_row or is_behind_an_index, content
        outcomes.add(f in found)
    assert outcomes == {True, False}


@pytest.mark.parametrize("kind", KINDS)
def test_nothing_else_is_mentioned(kind):
    expected = "line 3 holds an array as the arguments" if kind == "Python" else ""
    assert read(KINDS[kind])[1].partition("not in the result: ")[2][:38] == expected


def test_nor_is_a_part_of_a_row_or_its_index():
    corner = CORNERS[2]  # without its last dot, or behind a 0, it is a Costas array too
    assert read(f"f = [{joined(corner[:-1], ', ')},\n  9u8]") == ([corner], "")
    printed = "   0 1 2 3 4 5 6 7 8\n0  7 5 2 6 1 3 4 9 8\n1  " + joined(corner)
    assert "not in the result" not in read(printed)[1]


def test_the_note_gives_places_and_reasons():
    text = f"{a}\n# {joined(FT8)}\n/*\n 1, 3, 4,\n 2, 5\n*/\n# {a}\nf(2, 1, 3, 4)"
    assert read(text)[1] == (
        "given: some input is not in the result: "
        "line 2 and line 4 each hold an array in a comment; "
        "line 8 holds an array as the arguments of a function."
    )
    for spelling in ("0x{:X}", "{}u"):
        assert "in a comment" in read(f"{a}\n// {joined(map(spelling.format, B), ', ')}")[1]
    (folder := Path("codes")).mkdir()
    Path(folder, "a.txt").write_text(a)
    Path(folder, "README.md").write_text(f"Try\n{joined(B)}")
    assert "line 2 holds an array" in run("identify", folder).stderr


@pytest.mark.parametrize(
    "scalars",
    [
        "void f() {\n  int costas_hits = 0;\n}",
        "int costas_buffer[7] = {0};",
        "class Loop:\n    state = {'costas_count': 1}",
        'ask("Mode (0, 1 or 2)");',
        "Choose a port (2, 1, or 3).",
        "case (i)\n 0: f = 1; 1: f = 0;\nendcase",
        "switch (i) {\n case 0: return 1; case 1: return 0;\n}",
        "shape = (2, 1)\nsizes = [10, 20, 30]",
        '{"ch1_gain": 2, "ch2_gain": 1}',
        '{"retries_1": 1, "retries_2": 3, "retries_3": 4, "retries_4": 2}',
        '{"costas_found": 1, "a_1": [[1], [3]], "a_2": [[4], [2]]}',
        "The tones are 1, 3, 4, 2 and 5.",
        "The tones are 1 3 4 2 and then 5",
        "The tones are 1, 3, 4, 2,\nand 5.",
        "Die Töne sind 1, 3, 4, 2 und 5.",
        "The tones are 1, 3, 4, 2 & 5.",
        '{"x1": 1, "x2": 2}',
        "First 5, then 1, 3, 4, 2.",
    ],
)
def test_no_array_is_put_together(scalars):
    try:
        found = read(scalars)[0]
    except InputError:
        found = []
    assert [row for row in found if isinstance(row, tuple)] == []


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("COSTAS_8 = [1, 3, 5, 7, 2, 4, 6, 8]", 2),
        ("int kCostasTable[] = {1, 1, 2, 2, 30, 4};", 2),
        ("costas_long = (1, 2, 3, 4, 5, 6)", 2),
        ("COSTAS = {3: [1, 2, 3]}", 2),
        ("costas_positions = [0, 36, 72, 108]", 1),
    ],
)
def test_a_list_that_is_named_as_an_array_is_a_row(text, rows):
    found, said = read(f"sync = {list(A)}\n{text}")
    assert (len(found), said) == (rows, "")


def test_our_own_output_gives_its_permutations(file_db):
    for command in (["family", 5, "--users", 4], ["best", 7, "--by", "hits", "--limit", 4]):
        for style in ("json", "csv"):
            found, said = read(run(*command, "--format", style, "--db", file_db).stdout)
            assert (list(map(plain.is_costas, found)), said) == ([True] * 4, "")
