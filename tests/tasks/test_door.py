"""Every value may come as NumPy, pandas or the standard library has it."""

import ast
import inspect
import pickle
import random
import re
from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import count
from math import inf, nan
from pathlib import Path
from typing import get_type_hints

import numpy as np
import pandas as pd
import pytest

import catalogue
from catalogue import Filter, InputError, Shape
from catalogue.tasks.answers.figures import FIGURES, HOP, shown_with
from catalogue.tasks.questions import door, options, values
from catalogue.units import Quantity, as_meant, parse_duration
from tests.support.arrays import A_LABEL, A_RECIPE, FT8, A
from tests.support.browsing import Warnings
from tests.support.running import answer, typed

FUNCTIONS = [name for name in catalogue.__all__ if name.islower()]
DOORS = [*FUNCTIONS, "Filter", "Shape"]
SHAPE = {"weighting": "hann", "smoothing": 2, "ramp": 0.125}
FILTER = {
    "order": (10, 12),
    "q": [11, 13],
    "method": ["G2"],
    "relation": "transpose",
    "max_peak": 3,
}
# Sound values for parameters of these names. Any other takes its default, or one of BY_TYPE.
BY_NAME = {
    **{name: list(A) for name in ("array", "first", "second", "inputs", "arrays")},
    "n": 7,
    "orders": (9, 10),
    "users": 3,
    "max_q": 13,
    "q": 11,
    "max_hop": 6,
    "limit": 3,
    "chip_duration": 0.001,
    "sample_rate": 32_000,
    "time_limit": 0.25,
    "sample": 2,
    "against": [list(FT8), [2, 1, 3, 4, 7, 5, 6]],
    "jobs": 1,
    "paths": "given.txt",
    "source": "given.txt",
    "statement": "SELECT 1 AS one",
}
BY_TYPE = {int: 2, bool: True, str: "x", tuple[int, int]: (2, 3), values.ArrayName: [2, 1]}
BY_TYPE |= {values.FilePath: "x", Quantity: 0.5}
OWN = {
    "best": {"by": "interference", "chip_duration": None, "where": Filter(max_hop=5)},
    "plan_best": {"by": "hits", "window": (2, 3), "against": [], "chip_duration": None},
    "trade_off": {"against": [], "shape": Shape(**SHAPE), "limit": 1},
    "export": {"output": "out.txt", "where": Filter(**FILTER)},
    "matrix": {"where": 10},
    "plot": {"output": "out.png", "chip_duration": None},
    "waveform": {"output": "out.npy", "carrier": 1.5e6, "pulses": 2, "period": 0.02},
    "waveforms": {"output": "out.ci8", "full_scale": 100},
    "ambiguity": {"max_delay": 0.002, "max_doppler": 250},
    "sidelobes": {"max_doppler": 250, "spacing": 1000},
    "Filter": FILTER | {"source": None},
    "Shape": SHAPE,
}


def spellings(name, value):
    """Functions that each give the same value in another form."""
    if value is None or is_dataclass(value):
        return [lambda: value]
    if isinstance(value, bool):
        forms = [np.bool_, int, np.array]
    elif isinstance(value, int):
        forms = [np.int64, np.uint32, float, np.float32, np.array, Fraction, Decimal]
    elif isinstance(value, float):
        forms = [np.float64, np.float32, np.array, lambda x: Decimal(str(x)), as_ratio]
    elif isinstance(value, str):
        forms = [np.str_, np.array, np.bytes_]
    else:
        forms = [tuple, iter, np.array, lambda items: pd.Series(items, range(5, 5 + len(items)))]
        forms.append(lambda items: [spellings(name, item)[0]() for item in items])
        if value and isinstance(value[0], list):
            forms += [
                pd.DataFrame,
                lambda rows: np.array(rows, np.float32),
                lambda rows: map(iter, rows),
            ]
    if name in ("chip_duration", "period", "time_limit"):
        forms += [lambda s: timedelta(seconds=s), lambda s: pd.Timedelta(seconds=s).to_numpy()]
    if name in ("db", "output", "paths") and "://" not in value:
        forms.append(Path)
    return [lambda form=form: form(value) for form in forms]


def as_ratio(number):
    return Fraction(str(number))


def parameters_of(name):
    # The public signature has only the names of the types.
    public = getattr(catalogue, name)
    hints = get_type_hints(public, localns={"Figure": object}, include_extras=True)
    found = {
        own: parameter.replace(annotation=hints[own])
        for own, parameter in inspect.signature(public).parameters.items()
    }
    return {own: parameter for own, parameter in found.items() if own not in ("reporter", "ax")}


def plain_arguments(name, db):
    sound = BY_NAME | OWN.get(name, {}) | {"db": db}
    return {own: sound.get(own, p.default) for own, p in parameters_of(name).items()}


def outcome(name, arguments):
    """All that a call gives and writes, as text that tells NumPy's numbers from Python's."""
    starred = [own for own, p in parameters_of(name).items() if p.kind == p.VAR_POSITIONAL]
    by_place = [arguments.pop(own) for own in starred]
    found = getattr(catalogue, name)(*by_place, **arguments)
    if name == "query":
        with found as rows:
            found = list(rows)
    if isinstance(found, Iterator | np.ndarray):
        found = list(found)
    if isinstance(found, Shape):  # a ratio may stay a Fraction
        found = catalogue.waveform(A, 1, shape=found)
    if isinstance(found, Filter):
        found = found.orders, found.conditions
    if name == "ambiguity":
        found = found.magnitude.tobytes()
    written = [path.read_bytes() for path in Path().glob("out.*")]
    return re.sub(r"'(seconds|free_bytes|phases)': ({.*?}|[^,}]*)", "", repr(whole(found))), written


def whole(value):
    """All that a result holds, which its short `repr` does not show."""
    if is_dataclass(value):
        return {name: whole(own) for name, own in vars(value).items()}
    return list(map(whole, value)) if isinstance(value, list) else value


@pytest.mark.parametrize("name", DOORS)
def test_each_parameter_takes_each_spelling(name):
    for own, parameter in parameters_of(name).items():
        convert = door.conversion_for(parameter.annotation)
        value = plain_arguments(name, "x.db")[own]
        if value is None:
            value = next(v for kind, v in BY_TYPE.items() if door.conversion_for(kind) == convert)
        expected = door.converted(own, parameter.annotation, value)
        for spelling in spellings(own, value):
            found = door.converted(own, parameter.annotation, spelling())
            assert meaning(found) == meaning(expected), (own, spelling())
        for nonsense in (object(), pd.NA, 1j, {"a": 1}):
            if own != "inputs":  # `identify` says what is wrong with what it reads
                with pytest.raises(InputError) as refused:
                    door.converted(own, parameter.annotation, nonsense)
                assert refused.value.parameter in (own, "order")


def meaning(value):
    if is_dataclass(value):
        return [meaning(getattr(value, field.name)) for field in fields(value)]
    if isinstance(value, list | tuple):
        return list(map(meaning, value))
    assert type(value).__module__ in ("builtins", "fractions", "pathlib", "pathlib._local")
    if isinstance(value, str) and value.endswith("us"):
        return parse_duration(value, "it")
    return float(value) if isinstance(value, int | float | Fraction) else str(value)


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["sqlite"])  # the store gets only plain values
def test_each_function_answers_as_for_plain_values(own_db):
    chance = random.Random(0)
    Path("given.txt").write_text(typed(A))

    def settled(name, arguments):
        catalogue.import_files("given.txt", db=own_db)  # for `remove_source` to remove
        return outcome(name, arguments)

    catalogue.search(7, db=own_db)
    for name in DOORS:
        plain = plain_arguments(name, own_db)
        expected = settled(name, dict(plain))
        spelled = {own: chance.choice(spellings(own, value))() for own, value in plain.items()}
        assert settled(name, dict(spelled)) == expected, (name, spelled)


def test_numpys_numbers_filter_and_count(db):
    where = Filter(22, relation="transpose", max_peak=np.int64(3))
    assert len(list(catalogue.arrays(where, db=db))) == 30
    assert catalogue.best(22, where, db=db)[0].peak <= 3
    assert catalogue.plan_best(np.int64(30), db=db).arrays == 664
    assert catalogue.family(np.int16(27), 3, db=db).worst_peak == 2
    assert len(list(catalogue.arrays(28, db=db))) == 712


def test_a_search_takes_a_whole_float():
    (found,) = catalogue.search(8, max_hop=5.0, time_limit=60)
    assert (found.is_finished, repr(found.max_hop)) == (True, "5")
    assert all(check.passed for check in catalogue.verify(sample=0))


def test_orders_and_bounds():
    for whole in (range(20, 31), np.arange(20, 31), {*range(20, 31)}, [20, 30], "20-30"):
        assert Filter(whole).order == (20, 30)
    assert Filter(range(20, 22)).order == (20, 21)
    bounded = Filter(max_hop=27 / 2, relation="transpose", min_peak=2.5, max_peak=inf)
    assert (bounded.max_hop, bounded.min_peak, bounded.max_peak) == (13, 3, None)
    for orders in ([10, 16, 22], range(20, 31, 10), {10, 22}, [], 10.7, nan, True, count(1)):
        with pytest.raises(InputError, match="the order") as refused:
            Filter(orders)
        assert refused.value.parameter == "order"
    for name, value in (("max_hop", nan), ("symmetric", "no"), ("q", [11.5]), ("source", 3)):
        with pytest.raises(InputError, match=f"^{name} must be"):
            Filter(**{name: value})


def test_results_and_tables_stand_for_arrays(file_db):
    old = catalogue.family(27, 3, db=file_db)
    rows, labels = [x.permutation for x in old.arrays], [x.label for x in old.arrays]
    catalogue.export("old.csv", 27, limit=3, db=file_db)
    frame = pd.DataFrame(list(map(vars, old.arrays)))
    for given in (old, old.arrays, iter(labels), frame, frame[["label"]], pd.DataFrame(rows)):
        assert catalogue.family(27, 1, against=given, db=file_db).against == rows
    for given in (old, labels, frame, pd.DataFrame(rows), frame.label):
        assert [found.label for found in catalogue.identify(given, db=file_db)] == labels
    saved = pd.read_csv("old.csv")
    assert [found.label for found in catalogue.identify(saved)] == saved.label.tolist()
    (row,) = catalogue.sql(f"SELECT * FROM arrays WHERE label = '{A_LABEL}'", db=file_db)
    column = np.array([A]).T
    for one in (row, pd.Series(row), catalogue.show(A_RECIPE), column, column.T, pd.Series(A)):
        assert catalogue.permutation(one, db=file_db) == list(A)
    assert catalogue.family(10, 1, against=typed(A).split(","), db=file_db).against == [list(A)]
    found = catalogue.best(10, db=file_db)
    assert catalogue.sidelobes(found[0]).label == catalogue.sidelobes(found).label == found[0].label
    for bad, cause in (
        (old, "one array"),
        (set(A), "a set"),
        (28, r"best\(28\)"),
        ([1, nan], "whole"),
    ):
        with pytest.raises(InputError, match=cause):
            catalogue.sidelobes(bad)


def test_files_may_come_as_any_iterable():
    names = ["a, b.txt", "c.txt"]
    for name, array in zip(names, (A, FT8), strict=True):
        Path(name).write_text(typed(array))
    for given in (names, Path().glob("*.txt"), np.array(names), pd.Series(names)):
        assert catalogue.import_files(given, source="both").arrays_read == 2
    assert [found.file for found in catalogue.identify(map(Path, names))] == names
    with pytest.raises(InputError, match="paths is empty"):
        catalogue.import_files(Path().glob("*.none"))


def test_a_rounded_ratio_is_that_ratio():
    for chip in (1 / 1200, np.float32(1 / 1200), "1/1200", "5/6 ms", str(1 / 1200)):
        assert len(catalogue.samples(A, chip, 48_000)) == 400
    assert len(catalogue.samples(A, timedelta(seconds=1 / 1200), 48_000)) == 400
    assert len(catalogue.samples(A, 1 / 900, "9kHz")) == 100
    chance = random.Random(2)
    for _ in range(500):
        ratio = Fraction(
            chance.randint(1, 99), chance.randint(1, 9999) * 10 ** chance.randint(0, 6)
        )
        decimal = f"{chance.randint(1, 10 ** chance.randint(1, 9))}e{chance.randint(-20, 6)}"
        assert (as_meant(str(float(ratio))), as_meant(decimal)) == (ratio, Fraction(decimal))
    with pytest.raises(InputError, match="sample_rate"):
        catalogue.samples(A, 1, timedelta(seconds=1))


def test_functions_and_errors_can_be_sent_to_other_processes():
    assert pickle.loads(pickle.dumps(catalogue.best)) is catalogue.best
    with pytest.raises(InputError) as refused:
        catalogue.best(10, limit=0)
    error = pickle.loads(pickle.dumps(refused.value))
    assert (str(error), error.parameter) == ("limit must be at least 1, not 0.", "limit")


def test_notes_name_parameters_as_python_does(file_db):
    catalogue.best(10, offset=9999, db=file_db, reporter=(told := Warnings()))
    assert told.said == ["There is nothing after the first 9,999: lower offset."]
    with pytest.raises(InputError, match="'--limit'"):
        catalogue.best(10, Filter(source="--limit"), db=file_db)


def test_a_filters_own_order_is_warned_of_once(file_db):
    for function in (catalogue.best, catalogue.trade_off):
        function(30, Filter((20, 40)), db=file_db, reporter=(told := Warnings()))
        assert told.said == []
        function(30, Filter(28), db=file_db, reporter=told)
        assert told.said == ["The filter's order 28 is ignored: the ranking is of order 30."]


@pytest.mark.parametrize("figure", FIGURES, ids=lambda figure: figure.name)
def test_each_figure_ranks_by_itself(figure, file_db):
    against = ["--against", typed(FT8)] if "against" in figure.takes else []
    rows = answer("best", 12, "--by", figure.name, *against, "--limit", 500, "--db", file_db)
    found = [row[figure.key] for row in rows]
    assert found[0] < found[-1]
    assert found == sorted(found)
    assert figure.words in rows[0]["verdict"]["text"]
    assert {other.key for other in FIGURES} & rows[0].keys() == {
        own.key for own in (HOP, *shown_with(figure))
    }


def test_each_field_of_a_filter_or_a_shape_is_an_option():
    assert {own.name for own in fields(Shape)} == options.SHAPE.keys()
    filters = {name.removeprefix("no_") for name in options.FILTERS}
    assert {own.name for own in fields(Filter)} == {"order", *filters}


def test_only_the_command_line_spells_an_option_by_itself():
    """Elsewhere one may stand in a whole command that is suggested, or in help."""
    package = Path(catalogue.__file__).parent
    spelling = set()
    for path in package.rglob("*.py"):
        nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        texts = (str(n.value) for n in nodes if isinstance(n, ast.Constant) and n not in docstrings)
        if path.parent.name != "cli" and any(re.search(r"(^| )--[a-z]", text) for text in texts):
            spelling.add(path.stem)
    suggesting = {"array_formats", "calls", "coverage", "database", "guards"}
    assert spelling == suggesting | {"options", "parameters"}
