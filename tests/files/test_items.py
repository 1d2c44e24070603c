"""A list becomes an array with all its items or not at all, in every format."""

import io
import json
import random
import zipfile

import h5py
import numpy as np
import pytest
from scipy.io import savemat

from catalogue import InputError
from catalogue.files.reading.numbers import number
from catalogue.files.reading.parsing.text import cells
from catalogue.files.reading.parsing.text.scanning import Scanner
from tests.files.test_kinds import read, workbook
from tests.files.test_reader import joined, saved
from tests.support import plain
from tests.support.arrays import A

# Each has a dot in a corner, so that what is left without it is a Costas array too.
CORNERS = [A, (1, 3, 4, 2, 5), (3, 6, 2, 7, 5, 4, 1, 8, 9), (8, 7, 4, 2, 3, 5, 1, 6, 9)]

IN_DATA = ["{}.0", "+{}", "{}e0", "{:.3e}", "0{}", "0x{:02X}"]
IN_CODE = [
    *IN_DATA,
    *("{}" + suffix for suffix in ("u8", "_u8", "usize", "i32", "f", ".0f", "f32", "L", "UL", "n")),
    *(
        "{}.d0",
        "{}_int8",
        "0b{:b}",
        "0o{:o}",
        "0x{:x}u",
        "4'd{}",
        "8'h{:x}",
        "4'b{:04b}",
        "16#{:X}#",
    ),
    *("UInt8({})", "np.int64({})", "int({})", "({})", "(byte){}", "(unsigned char) {}", "{} as u8"),
    *("u8::from({})", "static_cast<uint8_t>({})", "Integer.valueOf({})", "{}.toByte()", "'{}'"),
    *("to_unsigned({}, 4)", "int({}, 1)", "int({}, kind=1)", "'h{:X}", "'d{}"),
    *("4'({})", "int'({})", "{}.U(4.W)", "ap_uint<4>({})", "@as(u8, {})", "cast(ubyte) {}"),
    *("({} :: Int)", "{}::smallint", "{}'u8", "{}uz", "{}f0", "tensor({})"),
]
NO_NUMBERS = ["N", "x", "LAST", "n-1", "N + 1", "2+3", "2 * 5", "f(5)", "f(2, 3)", "t[4]", "?"]
NO_NUMBERS += ["#N/A", "#DIV/0!", "NaN", "NA", "null", "None", "1O", "5th", "...", "=A1+1", "a.b"]
NO_NUMBERS += ["NUM_TONES", "tones[4]", "hop + 1", "size - 12", "max(a, b)", "Fraction(1, 2)"]
# These hold the very number that would complete the array.
NO_NUMBERS += ["max(a, {})", "f({}, x)", "g(n - {})", "t[i + {}]", "t[{}]", "{}*x", "x+{}", "x{}"]


def in_brackets(form, between=", "):
    return lambda items: form.format(between.join(items))


def in_tags(tag, form):
    return lambda items: form.format("".join(f"<{tag}>{item}</{tag}>\n" for item in items))


def header(items):
    return joined((f"t{slot}" for slot in range(1, len(items) + 1)), ";")


def as_cell(item):
    return int(item) if item.isdigit() else item


def as_pairs(items):
    return "\n".join(f"{slot};{item}" for slot, item in enumerate(items, 1))


def opendocument(*rows):
    """A sheet of cells that are given as XML."""
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = "".join(f"<table:table-row>{''.join(row)}</table:table-row>" for row in rows)
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        table = f'<table:table table:name="S">{body}</table:table>'
        archive.writestr("content.xml", f"<office:body {spaces}>{table}</office:body>")
    return stream.getvalue()


def open_cell(item):
    if str(item).isdigit():
        return f'<table:table-cell office:value-type="float" office:value="{item}"/>'
    if item.startswith("="):
        return f'<table:table-cell table:formula="of:{item}"/>'
    return f'<table:table-cell office:string-value=""><text:p>{item}</text:p></table:table-cell>'


CODE = {
    "Rust": in_brackets("fn plan() {{\n    let plan = [{}];\n}}"),
    "C": in_brackets("const int plan[] = {{{}}};"),
    "C, an item a line": in_brackets("int plan[] = {{\n  {},\n}};", ",\n  "),
    "C, rows": in_brackets("int plan[1][N] = {{\n  {{{}}},\n}};"),
    "Python": in_brackets("plan = np.array(({}), dtype=int)"),
    "a tuple": in_brackets("plan = ({})"),
    "a bare tuple": in_brackets("plan = {}"),
    "a macro": in_brackets("#define PLAN {{{}}}"),
    "R": in_brackets("plan <- c({})"),
    "Verilog": in_brackets("localparam [3:0] PLAN [0:9] = '{{{}}};"),
    "OCaml": in_brackets("let plan = [{}]", "; "),
    "a mapping": lambda items: "plan = {" + ", ".join(map("{}: {}".format, range(99), items)) + "}",
    "a packed cell": in_brackets('n,permutation\n9,"[{}]"'),
}
DATA = {
    "a line": " ".join,
    "a named line": in_brackets("first: {}", " "),
    "CSV": ",".join,
    "tabs": "\t".join,
    "a header": lambda items: f"{header(items)}\n{';'.join(items)}",
    "a column": "\n".join,
    "pairs": as_pairs,
    "slots": lambda items: f"slot;frequency\n{as_pairs(items)}",
    "MATLAB": in_brackets("plan = [{}];", " "),
    "MATLAB, a column": in_brackets("plan = [\n{}\n];", "\n"),
    "Fortran": in_brackets("plan = (/ {} /)"),
    "YAML": in_brackets("plan:\n  - {}\n", "\n  - "),
    "Markdown": in_brackets("| {} |", " | "),
    "LaTeX": in_brackets("\\hline {} \\\\", " & "),
    "XML": in_tags("t", "<?xml version='1.0'?>\n<plan>\n{}</plan>"),
    "HTML": in_tags("td", "<table><tr>{}</tr></table>"),
    "JSON": lambda items: json.dumps({"plan": list(map(as_cell, items))}),
    "JSON, a column": lambda items: json.dumps([[as_cell(item)] for item in items]),
    "JSON, a record": lambda items: json.dumps(
        [dict(zip(header(items).split(";"), items, strict=True))]
    ),
    "xlsx": lambda items: workbook(Plan=[list(map(as_cell, items))]),
    "ods": lambda items: opendocument(map(open_cell, items)),
}


def trials(chance, count):
    """A corner array, its numbers from 0 or from 1, and the place of one of them."""
    for _ in range(count):
        f = chance.choice(sorted(plain.members(chance.choice(CORNERS))))
        first = chance.randint(0, 1)
        yield f, [y - 1 + first for y in f], chance.choice([0, -1, chance.randrange(len(f))])


def outcome(content):
    """The arrays, and whether anything was reported."""
    try:
        found, said = read(content)
    except InputError:
        return [], True
    arrays = [entry for entry in found if isinstance(entry, tuple)]
    return arrays, len(arrays) < len(found) or "short row" in said


@pytest.mark.slow
@pytest.mark.parametrize("kind", [*CODE, *DATA])
def test_any_spelling_of_a_number_is_that_number(kind):
    chance = random.Random(kind)
    for f, values, at in trials(chance, 10 if kind == "xlsx" else 80):
        items, spelling = (
            list(map(str, values)),
            chance.choice(IN_CODE if kind in CODE else IN_DATA),
        )
        for place in chance.choice([[at], [at], range(len(f))]):
            items[place] = spelling.format(values[place])
        content = (CODE | DATA)[kind](items)
        assert outcome(content) == ([f], False), content


@pytest.mark.slow
@pytest.mark.parametrize("kind", [*CODE, *DATA])
def test_what_is_no_number_is_reported_and_never_left_out(kind):
    chance = random.Random(kind)
    for _, values, at in trials(chance, 15 if kind == "xlsx" else 80):
        items = list(map(str, values))
        items[at] = chance.choice(NO_NUMBERS).format(values[at])
        arrays, is_reported = outcome(content := (CODE | DATA)[kind](items))
        is_padding = kind == "JSON, a record" and items[-1] == "null"
        assert (arrays, is_reported) == ([], True) or (is_padding and is_reported), (items, content)


def hdf5(**variables):
    with h5py.File(stream := io.BytesIO(), "w") as file:
        file.update(variables)
    return stream.getvalue()


@pytest.mark.parametrize(
    "spelling", ['x"{:X}"', '4d"{}"', 'B"{:04b}"', "to_unsigned({}, t'length)"]
)
def test_vhdl(spelling):
    tones = ", ".join(map(spelling.format, A))
    assert outcome(f"constant PLAN : plan_t(0 to 9) := ({tones});") == ([A], False)


@pytest.mark.parametrize("odd", [np.nan, np.inf, 2.5])
def test_nor_in_a_matrix(odd):
    for _, values, at in trials(random.Random(1), 8):
        values[at] = odd
        for matrix in (np.array([values]), np.array([values]).T):
            for content in (saved(np.save, matrix), saved(savemat, {"f": matrix}), hdf5(f=matrix)):
                assert outcome(content) == ([], True)


@pytest.mark.parametrize(
    ("text", "value"),
    [("0x1f32", 0x1F32), ("1_0", 10), ("0Ah", 10), ("'sd3", 3), ("-3i8", -3), ("1e1f", 10)],
)
def test_suffixes_are_not_taken_from_digits(text, value):
    assert number(text) == value


@pytest.mark.parametrize(
    "text",
    [
        "3j",
        "0b12",
        "sin(3)",
        "2*int(3)",
        "~3",
        "3%",
        "(1)(2)",
        "3 4",
        "int2(3, 4)",
        "int('11', 2)",
        "Fraction(3, 2)",
    ],
)
def test_no_numbers(text):
    assert number(text) is None


@pytest.mark.parametrize(
    ("text", "arrays"),
    [
        ("up,1,3,4,2\ndown,2,4,3,1", [(1, 3, 4, 2), (2, 4, 3, 1)]),
        ("1 3 4 2 W2", [(1, 3, 4, 2)]),
        ("(list 1 3 4 2)", [(1, 3, 4, 2)]),
        ("f = [integer :: 1, 3, 4, 2]", [(1, 3, 4, 2)]),
        ("tones << 3, 1, 4, 0, 6, 5, 2;", [(4, 2, 5, 1, 7, 6, 3)]),
        ("port: 1 3 4 2", [(1, 3, 4, 2)]),
        ("We send 1 3 4 2 at first", [(1, 3, 4, 2)]),
        ("tone\n1\n3\n4\n2", [(1, 3, 4, 2)]),
        (f"port {joined(A)}", [A]),
        ('[["up", 1, 3, 4, 2], ["down", 2, 4, 3, 1]]', [(1, 3, 4, 2), (2, 4, 3, 1)]),
        ("up,1,3,4,2\ndown,N,2,4,3,1\nback,2,4,3,1", [(1, 3, 4, 2), (2, 4, 3, 1)]),
    ],
)
def test_a_name_is_told_from_an_item(text, arrays):
    assert outcome(text)[0] == arrays


def test_the_quick_reading_of_a_line_equals_the_plain_one(monkeypatch):
    chance, quick = random.Random(9), 0
    texts = ["".join(chance.choices([*"0127  ,,\t", "10 ", "3,"], k=7)) for _ in range(3000)]
    found = {text: cells.plain_numbers(text) for text in texts}
    monkeypatch.setattr(cells, "plain_numbers", lambda _: [])
    for text, items in found.items():
        # Only a line of mixed separators may also be several lists, and 7,0 is a pair only here.
        if items and not ("," in text and " " in text.strip()) and number(text.strip()) is None:
            assert [each.items for each in cells.lists_in(text)] == [items], text
            quick += 1
    assert quick > 100


def test_the_quick_reading_of_a_matrix_equals_scanning_it(monkeypatch):
    chance, texts = random.Random(11), []
    for _ in range(60):
        rows = [chance.choice([*CORNERS, A[1:], (2, 1), (*A, "N")]) for _ in range(5)]
        forms = chance.choices(["  {{{}}},", "[{}],", "{{{}}}", "({}),"], k=len(rows))
        lines = (form.format(joined(row, ", ")) for form, row in zip(forms, rows, strict=True))
        texts.append("\n".join(["int f[][10] = {", f"{{{joined(A, ',')}}},", *lines, "};"]))
    quick = list(map(read, texts))
    monkeypatch.setattr(Scanner, "_plain_row", lambda *_: None)
    assert list(map(read, texts)) == quick


@pytest.mark.parametrize("item", ["x << 1", "x % 1", "x & 1", "x | 1", "x >> 1"])
def test_an_expression_in_parentheses_is_no_prose(item):
    assert outcome(f"plan = ({item}, 3, 4, 2, 5)") == ([], True)


def test_operators_part_no_items():
    assert read("int f[] = {1, 3, 4, 2|5};")[0] == ["'2|5' stands among the numbers: mend it"]


def test_a_doubtful_name_gets_its_remedy():
    assert "put a colon after it" in read("port 2 4 3 1")[0][0]
    assert read("port\n2\n4\n3\n1", header=True) == ([(2, 4, 3, 1)], "")


def test_an_unreadable_list_is_reported_beside_arrays():
    found = read(f"a = {list(A)}\nb = [1, 3, 4, 2, N]\nc = [4, 31, 59, N]")[0]
    assert found == [A, "'N' stands among the numbers: mend it"]
