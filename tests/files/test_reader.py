"""The one reader behind identify and import."""

import contextlib
import io
import json
import random
import zipfile
from pathlib import Path

import numpy as np
import pytest
from scipy.io import savemat

from catalogue import InputError, Reporter
from catalogue.files.reading.reader import read_files
from catalogue.limits import MAX_FILE_BYTES, MAX_ORDER
from tests.support.arrays import FT8, A, B
from tests.support.running import shared


class Warnings(Reporter, list):
    warn = list.append


def entries(content, warnings=None):
    Path("given").write_bytes(content if isinstance(content, bytes) else content.encode())
    return list(read_files(["given"], Warnings() if warnings is None else warnings))


def read(content):
    return [entry.problem or tuple(entry.values) for entry in entries(content)]


def joined(f, separator=" "):
    return separator.join(map(str, f))


def zipped(**members):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def saved(save, value, **options):
    save(stream := io.BytesIO(), value, **options)
    return stream.getvalue()


SAMPLES = {
    "zero_based.txt trailing_method.txt braces_in_report.txt matlab_rows.m": [A, B],
    "spreadsheet.csv numpy_savetxt.txt": [A, B],
    "one_column.txt dot_matrix.txt": [A],
    "sync_tones.h": [FT8],
    "not_costas.txt": [
        (1, 2, 4, 3),
        (1, 2, 3, 4),
        "not a permutation: 2 occurs twice, 3 is missing",
    ],
}


def test_the_samples():
    for names, expected in SAMPLES.items():
        for name in names.split():
            assert read(shared(f"samples/{name}").read_bytes()) == expected, name


a, b, names = joined(A), joined(B), joined(f"t{i}" for i in range(1, 11))
SHAPES = {
    "titles and comments": f"Codes for 2 boats, 2026-12-21\n# order 10\n\n{a} % 1st\n{b} // 2nd\n",
    "names before a colon": f"Code 1: {a}\nCode 2: {b}\n",
    "a numbered list": f"1. {a}\n2) {b}\n",
    "id and hop columns": f"id {names} hop\n7 {a} 5\n8 {b} 5".replace(" ", ","),
    "columns out of order": "\n".join(",".join(row.split()[::-1]) for row in (names, a, b)),
    "terminal colours": f"\x1b[1;32m{a}\x1b[0m\n{b}",
    "a packed column": f'n,permutation,hop\n10,"{joined(A, ",")}",5\n10,{b},5\n',
    "pandas": f",{joined(range(10), ',')}\n0,{joined(A, ',')}\n1,{joined(B, ',')}\n",
    "a separator hint": f"sep=;\n{joined(A, ';')}\n{joined(B, ';')};;\n",
    "decimal commas": f"{joined(A, ',0;')},0\n{joined(B, ',00;')},00\n",
    "quoted cells": '"' + joined(A, '","') + '"\n"' + joined(B, '","') + '"\n',
    "Markdown": f" {names} \n{' ---' * 10} \n {a} \n {b} ".replace(" ", " | "),
    "LaTeX": f"{joined(A, ' & ')} \\\\\n{joined(B, ' & ')} \\\\\n",
    "Python": f"codes = {[A, B]}",
    "NumPy": repr(np.array([A, B])),
    "C, wrapped": "int f[2][10] = {\n {1, 2, 4, 8, 5,\n 10, 9, 7, 3, 6}, /* A */\n"
    " {2, 4, 8, 5, 10, 9, 7, 3, 6, 1}};",
    "two columns in turn": joined(A, "\n") + "\n\n" + joined(B, "\n"),
    "dots": "\n\n".join(
        "\n".join(joined("X" if y == r else "." for y in f) for r in range(1, 11)) for f in (A, B)
    ),
    "JSON lists": json.dumps([A, B], indent=1),
    "JSON objects": json.dumps([{"hops": [1, 2], "permutation": f} for f in (A, B)]),
    "JSON Lines": f"{list(A)}\n{list(B)}\n",
    "npy": saved(np.save, np.array([A, B], float)),
    "npy by columns": saved(np.save, np.asfortranarray([A, B]) - 1),
    "mat": saved(savemat, {"codes": np.array([A, B], float)}),
    "mat, compressed": saved(savemat, {"f": A, "name": "x", "g": B}, do_compression=True),
    "zip": zipped(**{"10.txt": b, "9.txt": a, "README": "1 1", "__MACOSX/._9.txt": "\0"}),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_shapes(shape):
    assert read(SHAPES[shape]) == [A, B]


def test_round_trips():
    chance = random.Random(1)
    for _ in range(400):
        sizes = chance.choices(range(2, 40), k=chance.randint(1, 4))
        arrays = [tuple(chance.sample(range(1, n + 1), n)) for n in sizes]
        separator, first = (
            chance.choice([" ", ",", ", ", ";", "\t", "   ", " | "]),
            chance.randint(0, 1),
        )
        form = chance.choice(["{}", "  {} ", "[{}]", "{{{}}},", "({})", "bâbord: {}", "{} # x"])
        lines = [form.format(joined((y - 1 + first for y in f), separator)) for f in arrays]
        lines[:0] = chance.sample(["Sonar codes", "", "# 2 boats"], chance.randint(0, 3))
        text = chance.choice(["\n", "\r\n", "\r", "\n\n"]).join(lines) + chance.choice(["", "\n"])
        encoding = chance.choice(
            ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp850"]
        )
        assert read(text.encode(encoding)) == arrays, (text, encoding)


@pytest.mark.slow
def test_arbitrary_bytes_give_entries_or_a_message():
    chance, outcomes = random.Random(2), set()
    seeds = [shape if isinstance(shape, bytes) else shape.encode() for shape in SHAPES.values()]
    for _ in range(3000):
        data = bytearray(chance.choice([*seeds, chance.randbytes(60)]))
        for _ in range(chance.randint(1, 5)):
            at, size = chance.randrange(len(data) + 1), chance.randint(0, 3)
            marks = chance.choices(b'0123456789 ,;:.-e"[]{}()#/*\n\t\0\xff', k=size)
            data[at : at + chance.choice([size, size, 0, 30])] = chance.choice(
                [marks, chance.randbytes(size)]
            )
        outcome = "refused"
        with contextlib.suppress(InputError):
            for entry in entries(bytes(data)):
                assert entry.problem or sorted(entry.values) == list(
                    range(1, len(entry.values) + 1)
                )
                outcome = "read"
        outcomes.add(outcome)
    assert outcomes == {"read", "refused"}


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("1 2 4 8 5 1O 9 7 3 6", "'1O' stands among the numbers"),
        ("1,2,,4,3", "empty cell"),
        ("2;1;#DIV/0!;4", "'#DIV/0!' stands among the numbers"),
        ("2,1,3,#N/A", "'#N/A'"),
        ("1 2.5 4 3", "2.5 is not a whole number"),
        (f"10 {a}", "put a colon after it"),
        ("Code 5,1,2,4,3", "may or may not belong"),
        ("[1 2 4 3", "never closes"),
        ("0 1 0\n1 1 0\n0 0 1", "dot matrix"),
    ],
)
def test_a_doubtful_row_is_reported_with_its_line(line, said):
    found = entries(f"{a}\n{line}\n")
    assert [(entry.line, said in (entry.problem or "")) for entry in found] == [
        (1, False),
        (2, True),
    ]


def test_text_in_a_frequency_column_is_no_name():
    assert read("t1;t2;t3;t4\n2;1;3;n/a") == ["'n/a' stands among the numbers: mend it"]


def test_numbers_passed_over_and_mixed_bases_are_told():
    entries(f"# 1 3 4 2\n{a}\n0 1 3 2\n", warnings := Warnings())
    assert "line 1 holds an array in a comment" in warnings[0]
    assert "line 3 counts from 0 and line 2 from 1" in warnings[1]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "holds no arrays"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text"),
        (zipped(mimetype="spreadsheet"), "damaged, or no workbook"),
        (zipped(a=a)[:-30], "damaged"),
        (zipped(a=zipped(b=zipped(c=a))), "within each other"),
        (saved(np.save, np.array([None])), "not a vector or matrix"),
        (SHAPES["npy"][:-4], "cut short"),
        (SHAPES["JSON objects"][:-9], "cut short"),
        (joined(range(MAX_ORDER + 1)), "limit of order"),
        (joined(range(MAX_ORDER + 1), "\n"), "limit of order"),
        ("1 " * 2**20, "limit of 1,048,576 characters"),
    ],
    ids=lambda value: value if len(value) < 30 and isinstance(value, str) else "",
)
def test_unusable_files(content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_limits_on_size():
    with pytest.raises(InputError, match="200 times its size"):
        read(zipped(a=b"\n" * 70_000_000))
    with open("huge", "wb") as sparse:
        sparse.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="16 GiB"):
        next(read_files(["huge"], Warnings()))
    Path("huge").unlink()
