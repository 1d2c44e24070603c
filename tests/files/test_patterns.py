"""In a file of patterns every list is one, or the file is refused."""

import json
import random
from pathlib import Path

import numpy as np
import pandas
import pytest
from scipy.io import savemat

import catalogue
from catalogue import InputError
from catalogue.parameters import as_option, spelled
from tests.files.test_items import hdf5
from tests.files.test_kinds import KINDS, npz, read, workbook
from tests.files.test_reader import joined, saved
from tests.support import plain
from tests.support.arrays import A, B
from tests.support.running import answer, refusal, run, shared

USERS = [(4, 7, 5, 12, 9, 3, 3, 8), (2, 2, 9, 14, 6, 1, 11, 5), (7, 1, 1, 13, 4, 10, 6, 6)]


def patterns(content, **options):
    """The patterns, or the words of the refusal."""
    try:
        found = read(content, any_pattern=True, **options)[0]
    except InputError as error:
        return spelled(error.wording, as_option)
    return next((row for row in found if isinstance(row, str)), found)


def lines(form, rows=USERS, between=","):
    return "".join(
        f"{form.format(joined(row, between), i=i, n=len(row))}\n" for i, row in enumerate(rows, 1)
    )


def test_the_shared_samples():
    for name, right in json.loads(shared("samples/against/expected.json").read_text()).items():
        found = patterns(shared(f"samples/against/{name}").read_bytes())
        is_refused = right["may_refuse"] and "--layout rows" in found
        assert is_refused or found == list(map(tuple, right["patterns"])), name


def wrapped(row, mark):
    return f"{joined(row[:4], mark or ' ')}{mark}\n {joined(row[4:], mark or ' ')}"


FORMS = {
    "lines": lambda rows: lines("{}", rows, " "),
    "returned": lambda rows: "def f(x):\n" + lines("    if x == {i}:\n        return [{}]", rows),
    "assigned": lambda rows: "n = 8\n" + lines("user{i} = ({})", rows),
    "C": lambda rows: "int f[][8] = {\n" + lines("  {{{}}},", rows) + "};",
    "C, wrapped": lambda rows: "".join(f"int f[] = {{{wrapped(row, ',')}}};\n" for row in rows),
    "MATLAB": lambda rows: "f = [\n" + lines("{}", rows, " ") + "];",
    "NumPy": lambda rows: np.array2string(np.array(rows), max_line_width=18),
    "YAML": lambda rows: lines("u{i}:\n  - {}", rows, "\n  - "),
    "columns in turn": lambda rows: lines("{}\n", rows, "\n"),
    "numbered names": lambda rows: lines("User {i},{}", rows),
    "a cell of tones": lambda rows: "user,power,code\n" + lines("{i},20,{}", rows, " "),
    "a cell under a header": lambda rows: "id;power;hops\n" + lines("{i};20;{}", rows),
    "macros": lambda rows: lines("#define USER{i} {}", rows),
    "a quoted cell": lambda rows: lines('{i},20,30,"[{}]",40', rows),
    "a header": lambda rows: (
        f"id,{joined((f't{i}' for i in range(8)), ',')}\n" + lines("{i},{}", rows)
    ),
    "JSON": lambda rows: json.dumps({"n": 8, "permutation": rows[0], "others": rows[1:]}),
    "JSON rows": lambda rows: json.dumps([[1, 20, 30, row] for row in rows]),
    "xlsx": lambda rows: workbook(S=[[f"User {i}", *row] for i, row in enumerate(rows)]),
    "mat": lambda rows: saved(savemat, {"n": 8, "a": np.array(rows[:1]).T, "b": rows[1:]}),
    "npz": lambda rows: npz(n=8, a=rows[0], b=rows[1:]),
    "HDF5": lambda rows: hdf5(a=rows),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_list_is_a_pattern_or_the_file_is_refused(form):
    assert patterns(FORMS[form](USERS)) == USERS
    chance, refusals = random.Random(form), 0
    for _ in range(30):
        tones = range(chance.choice([4, 9, 30]))
        rows = [tuple(chance.choices(tones, k=8)) for _ in range(chance.randint(2, 5))]
        rows[-1] = chance.choice([rows[-1], tuple(chance.sample(range(8), 8))])
        found = patterns(FORMS[form](rows))
        refusals += isinstance(found, str)
        assert found == rows or "--layout rows" in found, rows
    assert refusals < 5


def test_two_columns_of_lists():
    text = "permutation,spare\n" + f"{joined(A)},{joined(USERS[0])}"
    assert patterns(text) == [A, USERS[0]]


@pytest.mark.parametrize("kind", KINDS)
def test_files_of_arrays_give_those_arrays(kind):
    found = patterns(KINDS[kind])
    if isinstance(found, str):
        assert kind in ("a decoder in C", "Python", "a report", "JSON, other keys", "npz")
    else:
        assert {A, B} <= {tuple(np.add(f, 1 - min(f))) for f in found}


COLUMNS = pandas.DataFrame(dict(zip(("north", "south", "east"), USERS, strict=True)))
SUMS = joined(np.sum(USERS, axis=0), ",")


@pytest.mark.parametrize(
    ("content", "doubt"),
    [
        (lines("{i},{}"), "first column may be an id"),
        (lines("{i}07 {}", between=" "), "first column may be an id"),
        (lines("Boat {i} {}", between=" "), "first column may be an id"),
        (lines("User 1 {}", USERS[:1], " "), "a name touches a number"),
        (lines("{n},{}"), "first column may be an id or a count"),
        (lines("{},{n}"), "last column may be an id or a count"),
        (json.dumps([[i, *row] for i, row in enumerate(USERS)]), "first column"),
        (f"5,{joined(A, ',')}", "first column"),
        (lines("{}") + SUMS, "sums of the others"),
        (lines("u{i},{}") + f"Mean,{joined(USERS[0], ',')}", "'Mean' may be the total"),
        (lines("u{i},,{}"), "an empty cell"),
        (lines("User {i}{i},{}"), "a name touches a number"),
        (COLUMNS.to_csv(index=False), "--layout columns"),
        (COLUMNS.to_csv(index=False, header=False), "--layout columns"),
        ("u1,u2,u3,u4,u5,u6,u7,u8\n" + lines("{}"), "--layout columns"),
        ("1 2 3 4 5 6 7 8\n" + lines("{}", between=" "), "--header or --no-header"),
        ("4,7,5,12,\n9,3,3,8", "may go on below"),
        ("1000 1500 1250 1250", "steps of 250"),
        ("4725\n2291", "--layout digits"),
        ("f = [3, 2, 6, 9] + [4] * 6", "write it out"),
        ("f = [3, 2, 6, 9]\ng = [1, 2, N, 4]", "'N' stands among"),
        ("f = [3, 2, 6, 9]\nWe sent 4 7 5 12 on day 3 of the 5 days at sea", "line 2 holds a list"),
    ],
)
def test_nothing_is_guessed(content, doubt):
    assert doubt in patterns(content)


def test_the_options_settle_a_doubt():
    for index in (True, False):
        assert patterns(COLUMNS.to_csv(index=index), layout="columns") == USERS
    assert patterns(COLUMNS.to_csv(), select="south") == [USERS[1]]
    assert patterns(lines("{i},{}"), layout="rows")[0] == (1, *USERS[0])
    assert patterns("1 2 3 4\n4 4 1 9", header=False) == [(1, 2, 3, 4), (4, 4, 1, 9)]
    assert patterns("1 1 0 0\n0 1 1 0") == [(1, 1, 0, 0), (0, 1, 1, 0)]
    assert patterns("4725\n2291", layout="digits") == [(4, 7, 2, 5), (2, 2, 9, 1)]
    assert patterns("[[1, 2, 3, 4], [4, 4, 1, 9]]") == [(1, 2, 3, 4), (4, 4, 1, 9)]
    assert patterns("2 6 8 4 10") == [(2, 6, 8, 4, 10)]


def test_the_commands_say_what_they_took(file_db):
    COLUMNS.to_csv("users.csv", index=False)
    for command in (["best", 10, "--by", "interference"], ["family", 10, "--users", 1]):
        words = [*command, "--against", "users.csv", "--db", file_db]
        assert "--layout columns" in refusal(*words)
        said = " ".join(run(*words, "--layout", "columns").stderr.split())
        assert "users.csv gave 3 patterns: north (4 7 5 12 9 3 3 8), south (" in said
    assert answer(*words, "--select", "east")["against"] == [list(USERS[2])]
    assert "--layout belongs to a file" in refusal("best", 10, "--layout", "rows", "--db", file_db)
    Path("hops.py").write_text(FORMS["returned"](USERS))
    (found,) = catalogue.best(10, by="interference", against="hops.py", db=file_db)
    assert found.interference == max(plain.peak(found.permutation, f) for f in USERS)
