"""Lists that are no arrays, censuses, folders, and files with a part that cannot be read."""

import gzip
import io
import json
import random
import shutil
import struct
import zipfile
from pathlib import Path

import h5py
import numpy as np
import openpyxl
import pytest
import scipy.sparse
import xlwt
from openpyxl.chart import BarChart
from openpyxl.styles import Font
from scipy.io import savemat

import catalogue
from catalogue import InputError
from tests.files.test_items import hdf5, open_cell, opendocument
from tests.files.test_kinds import picture, read, workbook
from tests.files.test_reader import joined, saved
from tests.support.arrays import FT8, A, B
from tests.support.running import answer, refusal, run, shared

a, b, sync = joined(A), joined(B), joined(FT8, ", ")
RECORD = json.dumps({f"t{slot}": y for slot, y in enumerate(FT8)})
DOTS = np.eye(len(FT8))[:, np.array(FT8) - 1]


def test_the_shared_samples():
    for name, right in json.loads(shared("samples/lists/expected.json").read_text()).items():
        try:
            found = list(catalogue.identify(shared(f"samples/lists/{name}")))
        except InputError:
            found = []
        succeeds = bool(found) and all(row.is_costas for row in found)
        arrays = [row.permutation for row in found if row.is_costas]
        assert {"succeeds": succeeds, "arrays": arrays} == right, name


@pytest.mark.parametrize(
    "beside",
    [
        "See [1](https://example.org) and\n[2](b.html)",
        "[1]\n\nSome words\n[2, 1]",
        "[1]: https://example.org\n[^2]: a note",
        "Row 7 again:\n[2 1 -2]\nand\n[-2 -1 2]",
        "The Gray code:\n0 1 3 2 5 6 4 7",
        "#----------\n# x\n#----------",
        "x = f(1, 2) + y[1] + g(0, 2, 3, 1)",
    ],
)
def test_no_array_is_invented(beside):
    assert read(f"{a}\n\nThen\n{beside}")[0] == read(f"{beside}\n\nThen\n{a}")[0] == [A]


@pytest.mark.parametrize(
    "content",
    [
        "costas:\n" + "".join(f"- {y}\n" for y in FT8) + "ports:\n- 80\n- 443\n",
        "codes:\n  - " + "    ".join(f"- {y}\n" for y in FT8),
        picture(FT8, "X", "-", ""),
        picture(FT8, "X", "-", " "),
        f'{{"gain": NaN, "top": -Infinity, "f": [{sync},\n],\n}}',
        f'[{{"permutation": [{sync}], "snr": NaN}},]',
        f"// tones\n```json\n[{RECORD}]\n```",
        f'```\n{{"permutation": [{sync}]}}\n```\nSome words',
        f"```csv\n{joined(FT8, chr(10))}\n```",
        f"t = {{ {joined(FT8[:3], ', ')}, -- low\n {joined(FT8[3:], ', ')} }}",
        f'const char *tones = "{sync}";',
        f"<tones>{''.join(f'<i>{y}</i>' for y in FT8)}</tones>",
        f"<table><tr>{''.join(f'<td>{y}' for y in FT8)}</table>",
        f"<a><![CDATA[{sync}]]></a>",
        f"#ifdef A\n\t#define PLAN {{{sync}}}\n#endif",
        f"#ifdef A\n#  define PLAN {sync}\n#endif",
        f"  #define PLAN \\\n  {{{sync}}}",
        rf"\[ \begin{{array}}{{c|c}} n&1&2&3&4&5&6&7 \\ 5^n&{joined(FT8, '&')} \end{{array}} \]",
        pytest.param(f'{{"seed": {"9" * 5000}, "f": [{sync}]}}', id="a long number"),
        pytest.param(f'{{"seed": {"9" * 70_000}, "f": [{sync}]}}', id="a longer number"),
        pytest.param(hdf5(**{"#1": FT8}), id="HDF5"),
        *(
            pytest.param(opendocument([open_cell(joined(FT8, f"<text:{space}/>"))]), id=space)
            for space in ("tab", "s", "line-break")
        ),
    ],
)
def test_more_kinds(content):
    assert read(content)[0] == [FT8]


def test_the_keys_of_a_dictionary_name_its_arrays():
    text = (
        f'codes = {{"up": np.array({list(A)}), "down": np.array({list(B)}), 7: np.array([{sync}])}}'
    )
    assert read(text)[0] == read(text, select="codes")[0] == [A, B, FT8]
    assert (read(text, select="down")[0], read(text, select="codes.7")[0]) == ([B], [FT8])


def test_small_orders_lead_up_to_larger_ones():
    small = [(1,), (2, 1), (1, 3, 2), (1, 2, 4, 3)]
    assert read("".join(f"Order {len(f)}\n{joined(f)}\n" for f in small))[0] == small
    assert read(f"arrays = { ({len(f): list(f) for f in small}) }")[0] == small


def test_a_census_is_held_to_its_count():
    assert read(f"10 2\n{a}\n{b}\n7 1\n{sync}") == ([A, B, FT8], "")
    assert read("2 2\n1 2\n2 1")[0] == [(1, 2), (2, 1)]
    assert read("32 0")[0] == read(workbook(S=[["No Costas arrays."]]))[0] == []
    Path("census").write_text(f"10 3\n{a}\n{b}")
    assert "line 1: this line announces 3 arrays of order 10, and 2 follow" in refusal(
        "import", "census"
    )


def repository(**more):
    chance = random.Random(2)
    files = {
        "log.txt": "".join(f"1015{i:02} {-i % 17} 0.{i} {900 + i} ~ CQ TEST\n" for i in range(900)),
        "parity.txt": "".join(f"{joined(chance.sample(range(9), 4))}\n" for _ in range(900)),
        "packed.js": "x=1;" * 2**19,
        "settings.json": '{"a": 1, // no comments\n}',
        "steps.csv": "id,sequence\n1,4 4 9\n2,7 1 1\n",
        "notes.md": a,
        **{f"icon{i}.png": "\x89PNG\0\0\1" for i in range(40)},
    }
    Path("repository").mkdir()
    for name, text in (files | more).items():
        Path("repository", name).write_text(text, "latin-1")
    return "repository"


def test_a_repository_gives_its_arrays_and_a_screen_of_notes():
    decoders = {
        f"sync{i}.c": f"int s[] = {{{sync}}}, g[] = {{0,1,3,2,5,6,4,7}};" for i in range(30)
    }
    result = run("import", repository(**decoders), "--format", "json")
    assert json.loads(result.stdout)[0]["arrays_read"] == 30
    assert len(result.stderr.splitlines()) <= 12
    assert "42 more files" in result.stderr


def test_a_folders_bad_rows_fit_a_screen_too():
    message = refusal("import", repository(codes=f"{a}\n{a} 6\n" * 50))
    assert ("50 bad rows" in message, len(message.splitlines()) <= 16) == (True, True)


def test_a_folder_names_first_the_files_that_may_hide_arrays():
    (folder := Path("mixed")).mkdir()
    for name, text in {"codes": a, **dict.fromkeys("bcdefgh", "No numbers here.")}.items():
        Path(folder, name).write_text(text)
    Path(folder, "y.json").write_text('{"plan": [1, 3,')
    Path(folder, "z.ods").write_bytes(opendocument(["<table:table-cell>"]))
    said = run("identify", folder).stderr
    assert "y.json was skipped: line 1 is not valid" in said
    assert "z.ods was skipped: the workbook is damaged" in said


def test_a_damaged_file_of_a_folder_is_a_bad_row():
    (folder := Path("mixed")).mkdir()
    Path(folder, "codes.txt").write_text(a)
    whole = {"a.xlsx": workbook(S=[B]), "b.npy": saved(np.save, [B]), "c.h5": hdf5(f=B)}
    for name, content in (whole | {"d.gz": gzip.compress(b.encode())}).items():
        Path(folder, name).write_bytes(content[:-30])
    assert "a.xlsx, line 1: it is a damaged" in refusal("import", folder)
    for given in (folder, shutil.make_archive("mixed", "zip", folder)):
        (done,) = answer("import", given, "--skip-invalid")
        assert (done["arrays_read"], done["rows_skipped"]) == (1, 4)


def test_a_folder_with_no_array_is_an_error_unless_it_says_so():
    message = refusal("identify", repository(typo="x = [1, 3, 4, 2, N]"))
    assert "repository holds no arrays" in message
    assert "typo was skipped: it holds no arrays, though nearly one in line 1 (x)" in message
    Path("repository/32.txt").write_text("No Costas arrays.\n")
    assert answer("identify", "repository") == []


def test_one_variable_of_a_mat_file_spoils_no_other():
    odd = bytearray(saved(savemat, {"notes": np.ones((1, 9))})[128:])
    odd[56:60] = struct.pack("<I", 99)  # a type that does not exist
    content = saved(savemat, {"up": A}) + odd + saved(savemat, {"down": B})[128:]
    found, said = read(content)
    assert (found, "could not read variable 'notes'" in said) == ([A, B], True)
    assert read(content, select="down")[0] == [B]
    with pytest.raises(InputError, match="variable 'notes'"):
        read(content, select="notes")


def test_nor_does_one_whose_size_octave_overstates():
    text = bytearray(saved(savemat, {"t": np.array(["ab", "cd"])})[128:])
    text[4:8] = struct.pack("<I", len(text) - 8 + 4)
    assert read(saved(savemat, {"up": A}) + text + saved(savemat, {"down": B})[128:])[0] == [A, B]


def built(fill, start=b"", **options):
    with h5py.File(stream := io.BytesIO(), "w", **options) as file:
        fill(file)
    return start + stream.getvalue()[len(start) :]


def test_hdf5_with_a_user_block_ragged_rows_links_and_a_missing_filter():
    def fill(file):
        ragged = file.create_dataset("codes", (2,), h5py.vlen_dtype(int))
        ragged[0], ragged[1] = A, FT8
        file["far"] = h5py.ExternalLink("other.h5", "/x")
        file.create_dataset("raw", (7,), "i4", external=[("other.bin", 0, 28)])
        file.create_dataset("cube", (1, 1, 7), "i4", external=[("other.bin", 0, 28)])
        file.create_dataset("samples", (10**6,), "c8")
        options = {"compression": 32123, "allow_unknown_filter": True, "chunks": (7,)}
        file.create_dataset("packed", (7,), "i4", **options).id.write_direct_chunk((0,), b"x")
        file["tail"] = B
        file.update({"sparse/data": h5py.ExternalLink("other.h5", "/x"), "sparse/ir": [0]})
        file["sparse"].attrs["MATLAB_sparse"] = 1

    found, said = read(built(fill, b"Any text", userblock_size=2048))
    assert found == [A, FT8, B]
    assert ("'cube' (its data is linked" in said, "samples" in said) == (True, False)
    assert "variable 'sparse' (it is a link to another file)" in said
    assert [name for name in ("far", "raw", "packed") if f"variable {name!r}" not in said] == []


def test_matrices_that_are_stored_by_columns_or_sparse():
    sparse = scipy.sparse.csc_array(DOTS)

    def of_matlab(file):
        file.update({"D/data": sparse.data, "D/ir": sparse.indices, "D/jc": sparse.indptr})
        file["D"].attrs["MATLAB_sparse"] = len(FT8)

    def of_octave(file):
        parts = {"data": sparse.data, "ridx": sparse.indices, "cidx": sparse.indptr, "nr": len(FT8)}
        file.update({f"S/value/{key}": value for key, value in parts.items()})
        file.update({"S/type": np.bytes_("sparse matrix"), "D/type": np.bytes_("matrix")})
        file.update({"D/value": DOTS.T, "c/type": np.bytes_("cell"), "c/value/dims": [1, 2]})
        file.update({"c/value/_0/type": np.bytes_("matrix"), "c/value/_0/value": DOTS.T})
        for name in ("S", "D", "c", "c/value/_0"):
            file[name].attrs["OCTAVE_NEW_FORMAT"] = 1

    assert read(built(of_matlab, b"MATLAB 7.3 MAT-file", userblock_size=512))[0] == [FT8]
    assert read(built(of_octave))[0] == [FT8] * 3
    assert read(saved(savemat, {"D": sparse}))[0] == [FT8]
    with pytest.raises(InputError, match="sparse"):
        read(saved(scipy.sparse.save_npz, sparse))


def test_a_chart_sheet_and_far_styles_are_no_obstacle():
    book = openpyxl.Workbook()
    book.active.append(A)
    book.active["ZZ900000"].font = Font(bold=True)
    book.create_chartsheet().add_chart(BarChart())
    book.save(stream := io.BytesIO())
    assert read(stream.getvalue())[0] == [A]


def test_a_formula_counts_only_with_its_value():
    with zipfile.ZipFile(io.BytesIO(workbook(S=[[1, 3, 4, 2, "=2+3"]]))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}

    def with_value(value):
        with zipfile.ZipFile(stream := io.BytesIO(), "w") as changed:
            for name, data in parts.items():
                changed.writestr(name, data.replace(b"<v />", value).replace(b"<v/>", value))
        return read(stream.getvalue())[0][0]

    assert with_value(b"<v>5</v>") == (1, 3, 4, 2, 5)
    for value in (b"", b"<v/>", b"<v>0</v>"):
        assert "formula with no stored value" in with_value(value)


def test_an_error_that_xls_hides_gets_a_warning():
    book = xlwt.Workbook()
    row = book.add_sheet("S").row(0)
    for column, value in enumerate((1, 3, 4, 2)):
        row.write(column, value)
    row.set_cell_error(4, "#N/A!")
    book.save(stream := io.BytesIO())
    assert "sheet 'S', row 1 is a short row" in read(stream.getvalue())[1]


def test_a_password_is_named():
    wrapped = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1".ljust(600) + "EncryptedPackage".encode(
        "utf-16-le"
    )
    with zipfile.ZipFile(stream := io.BytesIO(opendocument()), "a") as archive:
        archive.writestr("META-INF/manifest.xml", "<manifest:encryption-data/>")
    for content in (wrapped, stream.getvalue()):
        with pytest.raises(InputError, match="has a password"):
            read(content)


def test_far_and_repeated_cells_of_an_ods():
    gap = '<table:table-cell table:number-columns-repeated="16000"/>'
    assert read(opendocument(map(open_cell, A), *[[gap]] * 3000, [gap, open_cell("x")]))[0] == [A]
    many = '<table:table-cell office:value="1" table:number-columns-repeated="99999999"/>'
    with pytest.raises(InputError, match="20,000,000 cells"):
        read(opendocument([many]))
