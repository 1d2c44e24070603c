"""Results as a notebook, NumPy and Matplotlib meet them."""

import pickle
from dataclasses import fields, is_dataclass
from html.parser import HTMLParser
from pathlib import Path
from typing import get_args, get_type_hints

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import catalogue
from catalogue import Filter, InputError, Shape
from tests.support import plain, signals
from tests.support.arrays import A_RECIPE, FT8, SPORADIC, A
from tests.support.running import typed

LARGE = "W1exp:p=499,g=7"
HOSTILE = '<img src=x onerror="alert(1)">$x$'


class Shown(HTMLParser):
    def __init__(self, result):
        super().__init__()
        self.tags, self.text, self.dots = set(), "", []
        self.feed(result._repr_html_())

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        if tag == "path":
            strokes = dict(attributes)["d"].removesuffix("h0").split("h0")
            self.dots.append([int(stroke.split()[1]) for stroke in strokes])

    def handle_data(self, data):
        self.text += data


def held_by(result):
    yield result
    for value in vars(result).values():
        for item in value[:1] if isinstance(value, list) else [value]:
            yield from held_by(item) if is_dataclass(item) else ()


def test_every_result_is_short_and_public(file_db):
    db = {"db": file_db}
    results = [
        catalogue.stats(**db),
        catalogue.show(LARGE, **db),
        catalogue.best(70, by="interference", against=[list(range(300))] * 2, **db)[0],
        catalogue.family(60, 40, time_limit=0.1, **db),
        catalogue.trade_off(27, **db),
        catalogue.near(32, time_limit=0.1, **db),
        next(catalogue.classes(70, **db)),
        next(catalogue.identify(LARGE)),
        catalogue.lempel(256),
        catalogue.hops(60),
        catalogue.plan(500, **db),
        catalogue.waveform(LARGE, "1ms", "1MHz", max_doppler="100Hz"),
        catalogue.sidelobes(A, chip_duration=1, max_speed=1, medium="air", carrier=9),
        catalogue.ambiguity(A, max_doppler=0),
    ]
    for result in (own for outer in results for own in held_by(outer)):
        name = type(result).__name__
        assert getattr(catalogue, name) is type(result)
        assert repr(result).startswith(f"{name}(")
        assert len(repr(result)) < 400, name
    assert f"interference={results[2].interference}," in repr(results[2])


def test_the_types_of_all_fields_are_public():
    def ours(kind):
        yield from (own for part in get_args(kind) for own in ours(part))
        if getattr(kind, "__module__", "").startswith("catalogue."):
            yield kind.__name__

    for kind in filter(is_dataclass, (getattr(catalogue, name) for name in catalogue.__all__)):
        hints = get_type_hints(kind)
        assert {n for own in fields(kind) for n in ours(hints[own.name])} <= {*catalogue.__all__}


def test_a_notebook_shows_dots_facts_and_the_verdict(file_db, copy_of):
    db = copy_of(file_db)
    Path("codes").write_text(typed(SPORADIC))
    catalogue.import_files("codes", source=HOSTILE, db=db)
    (best,) = catalogue.best(27, Filter(source=HOSTILE), by="sidelobe", db=db)
    for result in (best, catalogue.show(best, db=db)):
        shown = Shown(result)
        assert (shown.dots, "img" in shown.tags) == ([best.permutation], False)
        assert HOSTILE in shown.text
        assert f"{best.label}Order27Maximal hop (tones){best.max_hop}" in shown.text
    assert best.verdict.text[1:] in Shown(best).text
    family = catalogue.family(16, 20, time_limit=0.1, db=db)
    shown = Shown(family)
    assert shown.dots == np.asarray(family)[:16].tolist()
    assert "and 4 more" in shown.text
    assert family.verdict.text.replace("\n", "") in shown.text
    (bad,) = catalogue.identify([1, 1, 9])
    assert (Shown(bad).dots, "occurs twice" in Shown(bad).text) == ([], True)


def test_numpy_and_pandas_take_results(file_db):
    found = catalogue.best(10, limit=3, db=file_db)
    rows = [array.permutation for array in found]
    assert np.asarray(found).tolist() == rows
    assert np.asarray(found[0], np.int16).dtype == np.int16
    assert np.asarray(catalogue.show(A_RECIPE)).tolist() == list(A)
    assert pd.DataFrame(found).permutation.tolist() == rows
    assert pd.Series(found).tolist() == found
    with pytest.raises(ValueError, match="must copy"):
        np.asarray(found[0], copy=False)


def test_is_costas():
    rng = np.random.default_rng(0)
    for f in (rng.permutation(6) + rng.integers(2) for _ in range(200)):
        assert catalogue.is_costas(f) is plain.is_costas(tuple(f - f.min() + 1))
    assert all(map(catalogue.is_costas, (A_RECIPE, "3140652", "[2, 1]", pd.Series(FT8))))
    assert not any(map(catalogue.is_costas, ("1,1,2", [1, 2, 5], [2, 3], [-1, 0], "3140655")))


@pytest.mark.parametrize("kind", ["dots", "correlation", "spectrum", "spectrogram"])
def test_one_panel_goes_on_the_callers_axes(kind):
    figure = Figure()
    left, right = figure.subfigures(1, 2)[0].subplots(1, 2)
    assert catalogue.plot(FT8, kind=kind, ax=right) is figure
    assert (left.has_data(), right.has_data(), figure.legends) == (False, True, [])
    assert "C7-" in right.get_title()


def test_a_plot_needs_no_file():
    figure = catalogue.plot(FT8)
    assert figure._repr_png_().startswith(b"\x89PNG")
    assert pickle.loads(pickle.dumps(figure)).axes[0].lines[0].get_ydata().tolist() == list(FT8)
    assert not list(Path().iterdir())
    for asked in ({"kind": "cuts", "ax": figure.axes[0]}, {"ax": figure}):
        with pytest.raises(InputError) as refused:
            catalogue.plot(FT8, **asked)
        assert refused.value.parameter == "ax"


def test_the_surface_at_whole_shifts_counts_the_dots():
    other = (2, 1, 3, 4)
    found = catalogue.ambiguity(FT8, other=other, max_doppler=0)
    assert found.magnitude.shape == (1, len(found.delays))
    found = catalogue.ambiguity(FT8)
    whole = found.magnitude[np.ix_(found.dopplers % 1 == 0, found.delays % 1 == 0)]
    counts = np.zeros((15, 15))
    for i, j in np.ndindex(7, 7):
        counts[7 + FT8[j] - FT8[i], 7 + j - i] += 1
    assert 7 * whole == pytest.approx(counts, abs=0.01)


def test_the_surface_of_moving_echoes():
    shape, other = {"smoothing": 2, "ramp": 0.5}, (2, 1, 3, 4)
    asked = {"chip_duration": 1, "carrier": 9, "medium": 100, "shape": Shape(**shape)}
    found = catalogue.ambiguity(FT8, other=other, max_speed=5, max_delay="6s", **asked)
    assert (found.speeds_m_s[[0, -1]], found.ranges_m[-1]) == (pytest.approx([5, -5]), 300)
    times = (np.arange(7 * 500) + 0.5) / 500
    copy, _ = signals.echo(FT8, times, 0, 9, **shape)
    rng = np.random.default_rng(1)
    for row, column in rng.integers(found.magnitude.shape, size=(12, 2)):
        later, speed = times + found.delays_s[column], found.speeds_m_s[row] / 100
        expected = np.vdot(copy, signals.echo(other, later, speed, 9, **shape)[0])
        assert found.magnitude[row, column] == pytest.approx(
            abs(expected / np.vdot(copy, copy)), abs=1e-3
        )
    with pytest.raises(InputError, match="limit of 8,000,000"):
        catalogue.ambiguity("W1exp:p=1499,g=2")
