"""Source code, documents, printouts, workbooks, workspaces and archives."""

import bz2
import gzip
import io
import json
import lzma
import random
import struct
import tarfile
from pathlib import Path

import h5py
import numpy as np
import openpyxl
import pandas
import pytest
from scipy.io import savemat

import catalogue
from catalogue import InputError
from catalogue.files.reading.options import ReadingOptions
from catalogue.files.reading.reader import read_files
from catalogue.parameters import as_option, spelled
from tests.files.test_reader import Warnings, joined, saved, zipped
from tests.support.arrays import FT8, A, B
from tests.support.running import NEGATIVE_ANSWER, answer, refusal, run, shared

FRAME = pandas.DataFrame([A, B])
NAMED = FRAME.rename(columns=lambda i: f"t{i + 1}")
a, b, ca, cb = joined(A), joined(B), joined(A, ", "), joined(B, ", ")
LONG = tuple(catalogue.permutation("W1exp:p=31,g=3"))


def read(content, **options):
    """The arrays or problems, and the warnings as one text."""
    Path("given").write_bytes(content if isinstance(content, bytes) else content.encode())
    found = list(read_files(["given"], warnings := Warnings(), ReadingOptions(**options)))
    rows = [spelled(entry.problem or "", as_option) or tuple(entry.values) for entry in found]
    return rows, spelled(" ".join(warnings), as_option)


def test_the_shared_samples():
    for name, arrays in json.loads(shared("samples/expected.json").read_text()).items():
        found, said = read(shared(f"samples/{name}").read_bytes())
        is_doubted = name.startswith("ambiguous") and "--header" in said
        assert found == list(map(tuple, arrays)) or is_doubted, name


def workbook(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def by_pandas(frame, **options):
    frame.to_excel(stream := io.BytesIO(), **options)
    return stream.getvalue()


def tarred(mode, **members):
    with tarfile.open(fileobj=(stream := io.BytesIO()), mode=mode) as archive:
        for name, text in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(text)
            archive.addfile(member, io.BytesIO(text.encode()))
    return stream.getvalue()


def mat_73():
    """As MATLAB lays it out: a text block first, matrices transposed, and cells by reference."""
    with h5py.File(stream := io.BytesIO(), "w", userblock_size=512) as file:
        file["a"] = np.array([A], float).T
        file["#refs#/x"] = np.array([B], float).T
        file.create_dataset("b", data=[[file["#refs#/x"].ref]], dtype=h5py.ref_dtype)
        file["n"], file["text"] = [[1.0]], np.array([[2], [1], [3], [4]], "u2")
        file["text"].attrs["MATLAB_class"] = np.bytes_("char")
        file["#subsystem#/MCOS"] = np.array([FT8]).T
    return b"MATLAB 7.3 MAT-file".ljust(512) + stream.getvalue()[512:]


def with_subsystem():
    """MATLAB appends a block without a name when a workspace holds an object."""
    block = bytearray(saved(savemat, {"x": np.array([[0, 1, 3, 2]], "u1")})[128:])
    block[40:48] = struct.pack("<II", 1, 0)
    return saved(savemat, {"codes": [A, B]}) + block


def picture(f, dot, blank, between, end=""):
    rows = ((dot if y == r else blank for y in f) for r in range(1, len(f) + 1))
    return "".join(f"{between.join(row)}{end}\n" for row in rows)


def npz(**variables):
    np.savez(stream := io.BytesIO(), **variables)
    return stream.getvalue()


def notebook(*outputs):
    data = {"text/plain": outputs, "image/png": "QUJD" * 400_000}
    cell = {"source": ["plt.subplot(2,1,3)\n", "print(f)"], "outputs": [{"data": data}]}
    return json.dumps({"cells": [cell], "nbformat": 4, "nbformat_minor": 5}, indent=1)


PARITY = ",\n".join(
    f"  {{{joined(random.Random(i).sample(range(80), 3), ', ')}}}" for i in range(99)
)
KINDS = {
    "Fortran": f"integer a(10),b(10)\ndata a/{ca}/, b/{cb}/ ! 2 codes\ndo i=1,2\nx(1,2)=0\n",
    "Fortran, continued": f"data a/1,2,4,8,5, &\n  &10,9,7,3,6/\nb = (/{cb}/)\n",
    "Fortran, fixed form": f"      data a/1,2,4,8,5,\n     1  10,9,7,3,6/\n      data b/{cb}/\n",
    "a decoder in C": f"#define N 10\nconst int gray[8] = {{0, 1, 3, 2, 5, 6, 4, 7}};\n"
    f"int sync[2][N] =\n{{\n {{{ca}}},\n {{{cb}}}\n}};\nint parity[100][3] = {{\n{PARITY},\n"
    " {3, 1, 2}};\nint main(int argc, char **argv) {\n  f(1, 2);\n  return m[1][2] % 3;\n}\n",
    "Python": f"import numpy as np\nA = np.array([{ca}])\nx = y.permute(0, 2, 3, 1)\n"
    f"size = [2, 1]\nB = ({cb})\nplt.subplot(3, 1, 2)\nlong = {list(range(2, 20_000))}\n",
    "a mapping": f"a = {dict(enumerate(A))}\nb = {dict(enumerate(B, 1))}\nx = (n % 2)\n",
    "R": f"a <- c({ca})\npar(mfrow=c(1,2))\nb <- c({cb})\n",
    "a report": f"Field polynomial: {{1 0 2}}\nArray: {a}\nHops: 1 2 4 -3 5 -1 -2 -4 3\n"
    f"Histogram\n12 40 7\n30 2 11\nResult\n{b}\n",
    "a triangle": f"{a}\n"
    + "\n".join(joined(np.subtract(A[d:], A[:-d])) for d in range(1, 10))
    + f"\n{b}",
    "LaTeX": rf"\begin{{tabular}}{{|c|c|}}\hline {joined(A, '&')}\\ {joined(B, ' & ')}\\[2pt]",
    "LaTeX, in prose": rf"Both $\{{{ca}\}}$ and \(\left({cb}\right)\) of order $10$ work.",
    "LaTeX, dots": "".join(picture(f, r"$\bullet$", "", " & ", r" \\ \hline") for f in (A, B)),
    "Markdown": f"# Codes\n\n* first: `{a}`\n* second: **{b}**!\n",
    "XML": "<?xml version='1.0'?>\n<codes>"
    + "".join(f"<code><id>11</id>\n{''.join(f'<t>{y}</t>' for y in f)}</code>" for f in (A, B))
    + "</codes>",
    "XML attributes": f'<codes>\n<code n="10" tones="{a}"/>\n<tones>{cb}</tones></codes>',
    "a notebook": notebook(f"[{a}]\n", "array([ 2,  4,  8,  5, 10,\n", "  9,  7,  3,  6,  1])"),
    "R, a list": f"[[1]]\n [1] {a}\n\n[[2]]\n [1] 2 4 8 5 10 9\n [7] 7 3 6 1\n",
    "R, a matrix": "     [,1] [,2] [,3] [,4] [,5] [,6]\n[1,] 1 2 4 8 5 10\n[2,] 2 4 8 5 10 9\n"
    "     [,7] [,8] [,9] [,10]\n[1,] 9 7 3 6\n[2,] 7 3 6 1\n",
    "R, a table": joined(f'"V{i}"' for i in range(1, 11)) + f'\n"1" {a}\n"2" {b}\n',
    "MATLAB": ">> c\nc =\n\n  Columns 1 through 9\n\n 1 2 4 8 5 10 9 7 3\n 2 4 8 5 10 9 7 3 6\n\n"
    "  Column 10\n\n 6\n 1\n\nn =\n\n 1\n",
    "dots run together": picture(A, "1", "0", "") + "\n" + picture(B, "1", "0", ""),
    "dots as marks": picture(A, "#", ".", "") + picture(B, "\u25a0", "\u25a1", ""),
    "wrapped lines": "1 2 4 8 5 10\n9 7 3 6\n2 4 8 5 10 9\n7 3 6 1\n",
    "JSON, other keys": json.dumps({"seed": 7**99, "shape": [2, 1], "f": [A, B], "q": [11, 13]}),
    "JSON, dots": json.dumps(
        [{"slot": i, "frequency": y} for f in (A, B) for i, y in enumerate(f)]
    ),
    "pairs": "\n".join(f"{i} {y}" for f in (A, B) for i, y in enumerate(f, 1)),
    "hertz": "\n".join(joined(1500 + 6.25 * y for y in f) for f in (A, B)),
    "centred": "\n".join(joined(y - 5.5 for y in f) for f in (A, B)),
    "digits": "\n".join(joined((y - 1 for y in f), "") for f in (A, B)),
    "xlsx": workbook(
        Notes=[["Field", 11], [3, 70, 12]], Codes=[["Codes"], [], ["a", *A], ["b", *B]]
    ),
    "xlsx by pandas": by_pandas(FRAME),
    "xlsx by columns": by_pandas(FRAME.T),
    "ods": by_pandas(NAMED, engine="odf"),
    "gzip": gzip.compress(f"{a}\n{b}".encode()),
    "bzip2": bz2.compress(f"{a}\n{b}".encode()),
    "xz": lzma.compress(saved(np.save, [A, B])),
    "tar": tarred("w", b=b, a=a),
    "tar.gz in a zip": zipped(inner=tarred("w:gz", a=a, b=b)),
    "npz": npz(n=10, shape=[2, 1], codes=[A, B], name="x", one=[1], gain=np.ones((3, 3))),
    "mat 4": saved(savemat, {"codes": np.array([A, B], float), "n": 1.0}, format="4"),
    "mat, by columns": saved(savemat, {"codes": np.array([A, B]).T}),
    "mat, cells and structs": saved(
        savemat, {"s": {"n": 1, "f": A, "c": np.array([B, "x"], object)}}
    ),
    "mat, subsystem": with_subsystem(),
    "mat 7.3": mat_73(),
}
for name, frame in (("default", FRAME), ("named", NAMED), ("by columns", FRAME.T)):
    for index in (True, False):
        for method in ("to_csv", "to_string", "to_markdown", "to_latex", "to_html"):
            KINDS[f"pandas {name} {method} {index}"] = getattr(frame, method)(index=index)
    for orient in ("records", "index", "columns", "split", "values", "table"):
        KINDS[f"pandas {name} {orient}"] = frame.to_json(orient=orient)
KINDS["pandas without a header"] = FRAME.to_csv(header=False)
KINDS["pandas, wrapped"] = FRAME.to_string(line_width=24)
KINDS["pandas, a list column"] = pandas.DataFrame({"n": 10, "f": [list(A), list(B)]}).to_csv()


@pytest.mark.parametrize("kind", KINDS)
def test_kinds(kind):
    assert read(KINDS[kind])[0] == [A, B]


@pytest.mark.parametrize("method", ["to_csv", "to_string", "to_json", "to_markdown", "__repr__"])
def test_a_series(method):
    assert read(getattr(pandas.Series(LONG), method)())[0] == [LONG]


MARKS = [
    *"/\\`!?$*_~^@|<>.:;=+&'\"()[]{}\u201c\u00ab\u2026",
    "\\\\",
    "\\n",
    "\\{",
    "\\}",
    "**",
    "...",
]
MARKS += ["<b>", "</b>", "<f>", "</f>", "<br/>", "\\textbf{", "-->", "x/", "x=", "%", "#", "\\quad"]


@pytest.mark.slow
def test_wrapping_never_gives_another_array():
    """What is left of a corner array when an end is lost is Costas too."""
    corners = [A, B, (3, 6, 2, 7, 5, 4, 1, 8, 9), (8, 7, 4, 2, 3, 5, 1, 6, 9), (1, 2, 4, 3)]
    chance, whole = random.Random(5), 0
    for _ in range(4000):
        f = chance.choice([*corners, FT8])[:: chance.choice([1, -1])]
        first = chance.randint(0, 1)
        words = [str(y - 1 + first) for y in f]
        before, after = ("".join(chance.choices(MARKS, k=chance.randint(0, 3))) for _ in "ab")
        if chance.random() < 0.3:
            form = chance.choice(
                ["**{}**", "${}$", "<b>{}</b>", "\\mathbf{{{}}}", "`{}`", "<t>{}</t>"]
            )
            for at in chance.choice([[0], [-1], range(len(f))]):
                words[at] = form.format(words[at])
        lead, tail = chance.choice(["", "", "The tones "]), chance.choice(["", "", " are used"])
        text = f"{lead}{before}{chance.choice([',', ', ', ' ', ' & ']).join(words)}{after}{tail}"
        try:
            arrays = [found for found in read(text)[0] if isinstance(found, tuple)]
        except InputError:
            continue
        assert arrays in ([], [f]), text
        whole += len(arrays)
    assert whole > 2500


def test_the_rest_gets_no_note_and_can_be_selected():
    assert read(KINDS["a decoder in C"])[1] == ""
    assert read(KINDS["a decoder in C"], select="gray")[0] == [(1, 2, 4, 3, 6, 7, 5, 8)]
    assert read(KINDS["Python"], select="size")[0] == [(2, 1)]
    assert read(KINDS["JSON, other keys"], select="f") == ([A, B], "")
    assert read(KINDS["mat, cells and structs"], select="s.c")[0] == [B]
    assert read(workbook(One=[A], Two=[B]), select="two")[0] == [B]
    assert read(f"up,down\n{a},{b}", select="down")[0] == [B]
    with pytest.raises(InputError, match="there are 'shape', 'f' and 'q'"):
        read(KINDS["JSON, other keys"], select="g")


@pytest.mark.parametrize(
    "typo", ["2 4 8 5 10 9 7 3 6 6", "2 4 8 5 10 9 7 3 1", "2 4 8 5 1O 9 7 3 6 1"]
)
@pytest.mark.parametrize("form", ["a = [{}];\nb = [{}];", "c = [{}\n{}]", "one: {}\ntwo: {}"])
def test_a_mistyped_array_is_a_bad_row(form, typo):
    found = read(form.format(a, typo))[0]
    assert (found[0], [type(entry) for entry in found]) == (A, [tuple, str])


def test_small_arrays_are_read_where_they_are_meant(file_db):
    assert read("int sync[2][4] = {{0, 1, 3, 2}, {1, 0, 2, 3}};")[0] == [(1, 2, 4, 3), (2, 1, 3, 4)]
    assert read("f = [1 3 2];")[0] == [(1, 3, 2)]
    where = catalogue.Filter((1, 6))
    expected = [tuple(array.permutation) for array in catalogue.arrays(where, db=file_db)]
    for kind in ("h", "mat", "json", "csv", "text"):
        catalogue.export(stream := io.BytesIO(), where, format=kind, db=file_db)
        assert read(stream.getvalue())[0] == expected, kind


def test_doubts_name_their_option():
    both = "\n".join(f"{x} {y}" for x, y in zip(range(1, 11), A, strict=True))
    assert read(both, layout="pairs")[0] == read(both, layout="columns")[0] == [A]
    swapped = "\n".join(f"{y} {x}" for x, y in enumerate(A, 1))
    (doubt,) = read(swapped)[0]
    assert "--layout pairs" in doubt
    assert "--layout columns" in doubt
    column = joined([0, *A], "\n")
    assert read(column, header=True) == ([A], "")
    assert read(f"up,down\n{ca}\n{cb}", header=True)[0] == [A, B]
    assert read(FRAME.T.to_csv(), layout="columns")[0] == [A, B]
    zero_based = joined((y - 1 for y in A), "\n")
    assert read(zero_based)[0] == [A]
    assert "--header" in read(zero_based)[1]
    assert read(zero_based, header=False) == ([A], "")
    assert read(f"{joined(range(10))}\n{a}", header=False)[0] == [tuple(range(1, 11)), A]
    assert "1 is missing" in read(joined(A[1:]))[0][0]
    assert read(joined(y + 4 for y in A), layout="tones")[0] == [A]


def test_minus_signs_are_no_dashes():
    assert "is negative" in read("3 -1 -4 -2 -5")[0][0]
    assert read("0 -2 1 -3 3 2 -1")[0] == read("3 - 1 - 4 - 0 - 6 - 5 - 2")[0] == [FT8]


def test_messages_name_the_cause_and_the_place():
    Path("book").write_bytes(workbook(Codes=[[], A, [*B[:4], None, *B[5:]]]))
    assert "book, sheet 'Codes', row 3: an empty cell" in refusal("import", "book")
    assert "'#N/A'" in read(workbook(Codes=[[*B[:9], "#N/A"]]))[0][0]
    savemat("c.mat", {"codes": [A, (*B[:9], 6)]})
    assert "variable 'codes', row 2: this is not a permutation" in refusal("import", "c.mat")
    assert answer("identify", "c.mat", code=NEGATIVE_ANSWER)[0]["part"] == "variable 'codes'"
    (fault,) = read(
        pandas.DataFrame([A, A, A, [*B[:9], "n/a"], B]).T.to_csv(index=False, header=False)
    )[0]
    assert "'n/a'" in fault
    assert "'null'" in read(NAMED.replace({"t1": {2: None}}).to_json(orient="records"))[0][1]
    assert "5 is missing" in read("1 2 4 8 10 9 7 3 6")[0][0]
    Path("tones").write_text(joined(y + 4 for y in A))
    run("import", "tones", "--layout", "tones", "--no-header")
    assert "unknown layout" in refusal("identify", "tones", "--layout", "x")


def far_apart():
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["ZZZ1000000"] = 1
    book.save(stream := io.BytesIO())
    return stream.getvalue()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: KINDS["gzip"][:-9], "cut-off gzip"),
        (lambda: KINDS["xz"][:-9], "cut-off xz"),
        (lambda: KINDS["tar"][:1024], "cut-off tar"),
        (lambda: KINDS["mat 7.3"][:-900], "damaged"),
        (lambda: KINDS["mat 4"][:-3], "damaged"),
        (lambda: gzip.compress(bytes(70_000_000), 3), "200 times its size"),
        (lambda: gzip.compress(gzip.compress(KINDS["gzip"])), "within each other"),
        (lambda: saved(savemat, {"x": np.zeros((3000, 3000))}, do_compression=True), "limit"),
        (far_apart, "cells"),
        (lambda: b"%PDF-1.7", "PDF"),
    ],
)
def test_unusable_files(content, cause):
    with pytest.raises(InputError, match=cause):
        read(content())


@pytest.mark.slow
def test_damage_gives_entries_or_a_message():
    chance, outcomes = random.Random(8), set()
    seeds = [kind if isinstance(kind, bytes) else kind.encode() for kind in KINDS.values()]
    for _ in range(1500):
        data = bytearray(chance.choice([seed for seed in seeds if len(seed) < 20_000]))
        for _ in range(chance.randint(1, 4)):
            data[chance.randrange(len(data))] = chance.choice(b'019 ,/<>\\[]"\n\0\x0e\xff')
        try:
            outcomes.add(type(read(bytes(data))[0]))
        except InputError:
            outcomes.add(InputError)
    assert outcomes == {list, InputError}
