"""Results as HTML for notebooks. Every value is escaped, since some are users' text."""

from collections.abc import Iterable, Mapping
from html import escape
from typing import Any

from catalogue.files.writing import svg
from catalogue.tasks.answers.figures import FIGURES

# The fields that are shown, if a result has them.
_FACTS = {
    "n": "Order",
    "users": "Users",
    "worst_peak": "Worst peak",
    "size": "Arrays in the class",
    "min_hop": "Least hop (tones)",
    **{figure.key: figure.heading for figure in FIGURES},
    "peak": "Peak",
    "repeats": "Repeats",
    "problem": "Problem",
    "recipe": "Construction",
    "recipes": "Constructions",
    "sources": "Sources",
    "file": "File",
    "permutation": "Permutation",
}
_MOST_ARRAYS, _MOST_ITEMS = 16, 32
_PIXELS, _PIXELS_IN_A_FAMILY = 170, 110
_HEADER, _CELL = 'style="text-align:left;white-space:nowrap"', 'style="text-align:left"'


def of_an_array(result: Mapping[str, Any]) -> str:
    """Return HTML with an array's dots beside its facts, and any verdict below."""
    name = result.get("label") or result.get("class_label") or "Permutation"
    f, picture = result["permutation"], ""
    # A result of `identify` may be no permutation.
    if f and sorted(f) == list(range(1, len(f) + 1)):
        picture = svg.dots(f, f"The dots of {name}", pixels=_PIXELS)
    return _card(name, _side_by_side([picture, _facts(result)]), result)


def of_a_family(result: Mapping[str, Any]) -> str:
    """Return HTML with a family's facts, the dots of its first arrays, and its verdict."""
    pictures = []
    for array in result["arrays"][:_MOST_ARRAYS]:
        dots = svg.dots(array.permutation, f"The dots of {array.label}", pixels=_PIXELS_IN_A_FAMILY)
        caption = f"<small>{escape(array.label)}<br>hop {array.max_hop}</small>"
        pictures.append(f"<div>{dots}<br>{caption}</div>")
    if (more := len(result["arrays"]) - len(pictures)) > 0:
        pictures.append(f"<div>and {more} more</div>")
    return _card("Family", _facts(result) + _side_by_side(pictures), result)


def _card(title: str, body: str, result: Mapping[str, Any]) -> str:
    """Wrap a result's HTML. The CSS classes keep MathJax from reading dollar signs as formulas."""
    sentences = result["verdict"].text.splitlines() if "verdict" in result else []
    verdict = "".join(f"<p>{escape(sentence)}</p>" for sentence in sentences)
    return f'<div class="tex2jax_ignore mathjax_ignore"><b>{escape(title)}</b>{body}{verdict}</div>'


def _side_by_side(parts: Iterable[str]) -> str:
    style = "display:flex;flex-wrap:wrap;gap:1em;align-items:flex-start;margin:.5em 0"
    return f'<div style="{style}">{"".join(parts)}</div>'


def _facts(result: Mapping[str, Any]) -> str:
    rows = (
        f"<tr><th {_HEADER}>{title}</th><td {_CELL}>{escape(_in_words(result[key]))}</td></tr>"
        for key, title in _FACTS.items()
        if result.get(key) not in (None, [])
    )
    return f'<table style="margin:0;max-width:36em">{"".join(rows)}</table>'


def _in_words(value: Any) -> str:
    if not isinstance(value, list):
        return f"{value:.2f}" if isinstance(value, float) else str(value)
    between = "; " if isinstance(value[0], str) else " "
    return between.join(map(str, value[:_MOST_ITEMS])) + (" ..." if value[_MOST_ITEMS:] else "")
