import random
import shutil
from contextlib import nullcontext, suppress
from pathlib import Path

import pytest
import sqlalchemy as sa

import catalogue
from catalogue.store import array_labels, searches, summary
from catalogue.store.classes import checksum
from catalogue.store.database import Database
from catalogue.store.schema import REVISIONS, costas_class, metadata
from catalogue.tasks.verify import fields as field_checks
from tests.support.arrays import A_CLASS, A_LABEL, FT8_CLASS, SPORADIC, A
from tests.support.databases import execute
from tests.support.running import NEGATIVE_ANSWER, answer, run, typed

pytestmark = pytest.mark.slow


def label_of(recipe):
    return catalogue.show(recipe).class_label


def failures(db, **options):
    return {c.check: c.offenders for c in catalogue.verify(db=db, **options) if not c.passed}


def test_a_sound_catalogue_passes(db):
    checks = answer("verify", "--db", db)
    assert all(check["passed"] for check in checks)
    assert sum(not check["cases"] for check in checks) == 2  # those of q = 499 and of Q = 500


def test_workers_make_the_same_checks(file_db):
    checking = "verify", "--sample", 20, "--db", file_db
    assert answer(*checking, "--jobs", 2) == answer(*checking, "--jobs", 1)


def test_full_recomputes_every_class(empty):
    classes = catalogue.populate(19, db=empty).classes
    cases = {check["check"]: check["cases"] for check in answer("verify", "--full", "--db", empty)}
    assert cases["sample: hops, peaks and origin values"] == classes


@pytest.mark.parametrize("column", ["hop", "transposed_hop", "quarter_turn_peak", "a"])
def test_one_damaged_value_is_named_without_a_sample(own_db, column):
    label = label_of("G2:q=64,a=1,b=5")
    execute(own_db, f"UPDATE costas_class SET {column} = {column} + 1 WHERE label = '{label}'")
    assert label in run("verify", "--sample", 0, "--db", own_db, code=NEGATIVE_ANSWER).stdout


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
@pytest.mark.parametrize("engine", ["sqlite"])  # the next test damages both engines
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
            FT8_CLASS,
        ),
        (f"DELETE FROM array_label WHERE label = '{A_CLASS}-3'", "order 10"),
        ("DELETE FROM time_slot WHERE slot = 5000", "time_slot"),
    ],
)
def test_damaged_tables_and_counts_are_caught(own_db, damage, offender):
    execute(own_db, damage)
    assert any(offender in offenders for offenders in failures(own_db, sample=20).values())


@pytest.fixture
def with_everything(monkeypatch):
    """A small catalogue with rows in every table, on which `verify` is quick."""
    monkeypatch.setattr(field_checks, "_ORBITS", {})
    catalogue.populate(q=[4, 5, 11], db=(empty := "whole.db"))
    Path("codes").write_text("\n".join(map(typed, (A, SPORADIC))))
    catalogue.import_files("codes", db=empty)
    catalogue.search(5, db=empty)
    with Database(empty).writing() as writer, writer.transaction() as connection:
        searches.begin(connection, 20, 19, 101)
        searches.add_piece(connection, 20, 19, 0)
    assert not failures(empty, sample=0)
    return empty


def other_values(value):
    if isinstance(value, bool):
        return [not value]
    if isinstance(value, str):
        return [value[:-1] + "z", f"z{value}", "G4", "W0"]
    return [1] if value is None else [value + 1, value - 1]


def changes(connection, table, chance):
    """The loss of a row, and another value in each column, as far as the constraints allow."""
    rows = connection.execute(table.select()).mappings().all()
    for column in [None, *(column for column in table.c if not column.computed)]:
        row = chance.choice(rows)
        is_it = [key == row[key.name] for key in table.primary_key]
        if column is None:
            yield [table.delete().where(*is_it)]
        else:
            values = [v for v in other_values(row[column.name]) if v != row[column.name]]
            yield [table.update().where(*is_it).values({column.name: v}) for v in values]


def verified_after(db, statements, monkeypatch):
    """The failures after the first statement that is allowed, which is then undone."""
    with Database(db).writing() as writer, writer.transaction() as connection:
        connection.info["revision"] = REVISIONS[-1]
        for statement in statements:
            with suppress(sa.exc.IntegrityError), connection.begin_nested() as change:
                connection.execute(statement)
                with monkeypatch.context() as patch:
                    patch.setattr(Database, "reading", lambda _: nullcontext(connection))
                    found = failures(db, sample=0)
                change.rollback()
                return found
    return None


def test_a_change_in_any_table_is_noticed(with_everything, monkeypatch):
    chance = random.Random(4)
    for table in metadata.tables.values():
        with Database(with_everything).reading() as connection:
            tries = list(changes(connection, table, chance))
        if table is costas_class:  # its numbers all go into one checksum
            tries = [*tries[:4], *tries[-3:]]
        outcomes = [verified_after(with_everything, each, monkeypatch) for each in tries]
        assert any(outcomes), table.name
        assert {} not in outcomes, str(tries[outcomes.index({})][0])


@pytest.mark.parametrize(
    "damage",
    [
        f"UPDATE array_label SET orientation = 1 WHERE label = '{A_LABEL}'",
        f"UPDATE array_label SET label = '{A_CLASS}-8' WHERE label = '{A_CLASS}-7'",
        "INSERT INTO array_label VALUES ('mine', 0)",
        "UPDATE costas_class SET method = 'G4' WHERE method = 'T4' AND n > 7",
        "UPDATE costas_class SET method = 'W3' WHERE method = 'G3' AND n = 70",
        "UPDATE costas_class SET method = 'Rickard-Welch' WHERE method = 'W0' AND n > 7",
        "UPDATE costas_class SET method = 'G1' WHERE method = 'Rickard-Golomb' AND n > 7",
        "UPDATE costas_class SET method = 'Welch-trim' WHERE method = 'W2' AND n = 69",
        "UPDATE alembic_version SET version_num = '0004'",
    ],
)
def test_changes_that_keep_every_count_are_noticed(file_db, damage):
    execute(copy := shutil.copy(file_db, "c.db"), damage)
    assert failures(copy, sample=0)


def test_labels_as_text_agree_with_labels_by_row(own_db, monkeypatch):
    monkeypatch.setattr(array_labels, "_CLASSES_COMPARED_AT_ONCE", 100)
    labels = [label for (label,) in execute(own_db, "SELECT label FROM array_label ORDER BY 1")]
    changed = sorted(random.Random(6).sample(labels, 9))
    execute(own_db, f"UPDATE array_label SET orientation = 9 WHERE label IN {tuple(changed)}")
    with Database(own_db).reading() as connection:
        sizes = {n: row.classes for n, row in summary.by_order(connection).items()}
        found = [label for _, odd in array_labels.wrong_labels(connection, sizes) for label in odd]
        assert found == changed == array_labels.unlike(connection, "A", "Z")
