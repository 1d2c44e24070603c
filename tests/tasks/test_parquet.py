"""Parquet files, held to the view `array_metrics` and read as data tools read them."""

import io
import json
import subprocess
import sys
from pathlib import Path

import duckdb
import pandas as pd
import pytest
from pyarrow import parquet

import catalogue
from catalogue import Filter
from catalogue.tasks.rows import metric_tables
from tests.support.arrays import SPORADIC
from tests.support.running import COMMAND, NEGATIVE_ANSWER, refusal, run, typed


@pytest.fixture
def with_an_import(own_db):
    Path("codes").write_text(typed(SPORADIC))
    catalogue.import_files("codes", db=own_db)
    return own_db


def test_the_file_equals_the_view_and_the_listing(with_an_import, monkeypatch):
    """Orders to 32 have every method and every kind of symmetry."""
    monkeypatch.setattr(metric_tables, "_DOTS_AT_ONCE", 9000)
    db = with_an_import
    run("export", "-o", "x.parquet", "--permutations", "--max-order", 32, "--db", db)
    rows = parquet.read_table("x.parquet").to_pylist()
    assert [(row["label"], row.pop("recipe"), row.pop("permutation")) for row in rows] == [
        (array.label, array.recipe, array.permutation) for array in catalogue.arrays((1, 32), db=db)
    ]
    view = catalogue.sql("SELECT * FROM array_metrics WHERE n <= 32", db=db)
    assert {row["label"]: row for row in rows} == {row["label"]: row for row in view}
    run("export", "-o", "y.parquet", "--max-order", 32, "--db", db)
    assert parquet.read_table("y.parquet") == parquet.read_table("x.parquet").drop("permutation")
    assert list(rows[0]) == list(view[0])
    assert {"imported", "W1log", "Rickard-Golomb"} < {row["method"] for row in rows}


@pytest.mark.parametrize(
    ("where", "options"),
    [
        (Filter((60, 80)), {"limit": 1003}),
        (Filter(method="W1log", max_hop=20), {"sort": "hop", "offset": 5}),
        (Filter(relation="transpose", max_peak=3), {"sort": "peak", "limit": 50}),
        (Filter(symmetric=True, q=[25, 49]), {"classes": True, "sort": "label"}),
    ],
)
def test_filters_and_pages_are_those_of_other_formats(db, where, options):
    catalogue.export("x.json", where, zero_based=True, **options, db=db)
    expected = [row["permutation"] for row in json.loads(Path("x.json").read_text())]
    asked = {"format": "parquet", "zero_based": True, "permutations": True}
    count = catalogue.export(out := io.BytesIO(), where, **asked, **options, db=db)
    table = parquet.read_table(io.BytesIO(out.getvalue()))
    assert (count, table["permutation"].to_pylist()) == (len(expected), expected)
    assert table["permutation"].type.value_type == "int16"


def test_data_tools_read_it_and_what_made_it(file_db):
    run("export", "-o", "x.parquet", "--order", "27-70", "--max-hop", 60, "--db", file_db)
    query = "SELECT n, count(*), min(max_hop), max(n * n * n) FROM {} GROUP BY 1 ORDER BY 1"
    passing = "array_metrics WHERE n BETWEEN 27 AND 70 AND max_hop <= 60"
    expected = [tuple(row.values()) for row in catalogue.sql(query.format(passing), db=file_db)]
    assert duckdb.sql(query.format("'x.parquet'")).fetchall() == expected
    frame = pd.read_parquet("x.parquet")
    assert (len(frame), frame.columns[-1]) == (sum(row[1] for row in expected), "recipe")
    for row in frame.sample(20, random_state=0).itertuples():
        assert catalogue.permutation(row.recipe) == catalogue.permutation(row.label, db=file_db)
    about = parquet.read_metadata("x.parquet").metadata
    assert about[b"costas:release"].decode() == catalogue.__version__
    assert json.loads(about[b"costas:filters"]) == {"order": [27, 70], "max_hop": 60}
    assert json.loads(about[b"costas:fields"]) == [f.q for f in catalogue.stats(db=file_db).fields]


@pytest.mark.slow
def test_it_goes_through_a_pipe(file_db):
    command = [*COMMAND, "export", "--format", "parquet", "--order", "28", "--db", file_db]
    piped = subprocess.run(command, capture_output=True, check=True).stdout
    assert len(parquet.read_table(io.BytesIO(piped))) == 712


def test_nothing_is_written_without_arrays_or_pyarrow(file_db, monkeypatch):
    run("export", "-o", "x.parquet", "--order", 32, "--db", file_db, code=NEGATIVE_ANSWER)
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    assert "the parquet extra" in refusal("export", "-o", "x.parquet", "--db", file_db)
    assert not list(Path().iterdir())
