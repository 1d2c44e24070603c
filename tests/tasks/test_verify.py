import shutil
from pathlib import Path

import pytest

import catalogue
from catalogue.store import searches
from catalogue.store.classes import checksum
from catalogue.store.database import Database
from catalogue.store.schema import costas_class, metadata
from tests.support.arrays import SPORADIC, A
from tests.support.databases import execute
from tests.support.running import answer, run, typed


def label_of(recipe):
    return catalogue.show(recipe).class_label


def failures(db, **options):
    return {c.check: c.offenders for c in catalogue.verify(db=db, **options) if not c.passed}


def test_a_sound_catalogue_passes(db):
    checks = answer("verify", "--db", db)
    assert all(check["passed"] for check in checks)
    assert sum(not check["cases"] for check in checks) == 2  # those of q = 499 and of Q = 500
    assert checks == answer("verify", "--db", db, "--jobs", 2)


def test_full_recomputes_every_class(empty):
    classes = catalogue.populate(19, db=empty).classes
    cases = {check["check"]: check["cases"] for check in answer("verify", "--full", "--db", empty)}
    assert cases["sample: hops, peaks and origin values"] == classes


@pytest.mark.parametrize("column", ["hop", "transposed_hop", "quarter_turn_peak", "a"])
def test_one_damaged_value_is_named_without_a_sample(own_db, column):
    label = label_of("G2:q=64,a=1,b=5")
    execute(own_db, f"UPDATE costas_class SET {column} = {column} + 1 WHERE label = '{label}'")
    assert label in run("verify", "--sample", 0, "--db", own_db, code=1).stdout


@pytest.mark.parametrize(
    ("recipe", "change", "check"),
    [
        ("W1exp:p=11,g=2", {"hop": 4}, "hop >= n/2, rounded up"),
        ("W1exp:p=11,g=2", {"hop": 6}, "W1exp(p,2,c) attains the lower bound"),
        ("W1exp:p=11,g=2", {"vertical_flip_peak": 4}, "W1exp: vertical-flip peak is n/2"),
        ("G2:q=11,a=1,b=3", {"half_turn_peak": 3}, "half-turn peak is 2"),
        ("G2:q=11,a=1,b=3", {"vertical_flip_peak": 3}, "G2: both flip peaks are 2 (q >= 7)"),
        ("G2:q=11,a=1,b=3", {"quarter_turn_peak": 8}, "sample: hops, peaks and origin values"),
    ],
)
def test_a_wrong_value_with_a_right_checksum_is_caught(empty, recipe, change, check):
    """As a faulty kernel would store it."""
    catalogue.populate(q=[11], db=empty)
    is_it = costas_class.c.label == label_of(recipe)
    with Database(empty).writing() as writer, writer.transaction() as connection:
        row = connection.execute(costas_class.select().where(is_it)).mappings().one()
        values = change | {"checksum": checksum({**row, **change})}
        connection.execute(costas_class.update().where(is_it).values(values))
    assert failures(empty, full=True)[check] == [label_of(recipe)]


@pytest.mark.parametrize(
    ("damage", "offender"),
    [
        ("UPDATE field_power SET lempel = 1 WHERE q = 64 AND exponent = 9", "GF(64)"),
        ("UPDATE field_power SET inverse = 0 WHERE q = 61", "GF(61)"),
        ("DELETE FROM field_power WHERE q = 61 AND exponent = 3", "GF(61)"),
        ("UPDATE finite_field SET classes = classes + 1 WHERE q = 61", "GF(61)"),
        ("UPDATE order_summary SET arrays = arrays - 8 WHERE n = 60", "order 60"),
        ("DELETE FROM costas_class WHERE q = 61 AND method = 'W1exp' AND b = 7", "GF(61)"),
        ("DELETE FROM further_construction WHERE method = 'G2'", "GF(3)"),
        (
            "UPDATE stored_permutation SET frequencies = '1' WHERE class_label LIKE 'C7-%'",
            "C7-0nbsgsn47w95",
        ),
        ("DELETE FROM array_label WHERE label = 'C10-af1mhxc89q5h-3'", "order 10"),
        ("DELETE FROM time_slot WHERE slot = 5000", "time_slot"),
    ],
)
def test_damaged_tables_and_counts_are_caught(own_db, damage, offender):
    execute(own_db, damage)
    assert any(offender in offenders for offenders in failures(own_db, sample=20).values())


def test_a_row_lost_from_any_table_is_noticed():
    catalogue.populate(13, db="whole.db")
    Path("codes").write_text("\n".join(map(typed, (A, SPORADIC))))
    catalogue.import_files("codes", db="whole.db")
    catalogue.search(5, db="whole.db")
    with Database("whole.db").writing() as writer, writer.transaction() as connection:
        searches.begin(connection, 20, 19, 101)
        searches.add_piece(connection, 20, 19, 0)
    for name, table in metadata.tables.items():
        key = ", ".join(table.primary_key.columns.keys())
        for end in ("ASC", "DESC"):
            row = f"SELECT {key} FROM {name} ORDER BY 1 {end} LIMIT 1"
            execute(shutil.copy("whole.db", "c.db"), f"DELETE FROM {name} WHERE ({key}) IN ({row})")
            assert failures("c.db", sample=0), name
