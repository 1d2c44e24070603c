"""Warning the user when SQLite's plan for a query builds a whole view.

Most views are joins. When a join stands on the outer side of another join, SQLite computes all of
it first. The views cannot avoid this, since only a join can expand a class into its members.
"""

import re
import sqlite3
from typing import NamedTuple

from catalogue.store.schema import VIEWS

_OUTER_JOIN = re.compile(r"\b(left|right|full)\s+(outer\s+)?join\b", re.IGNORECASE)
# The views call the classes c, and their labels x and y. SQLite 3.35 also names the table.
_WHOLE_PASS = re.compile(
    r"SCAN (TABLE )?(costas_class|array_label|c|x|y)\b(?!.*class_(by_rare|if_))"
)


class _PlanStep(NamedTuple):
    parent: int
    text: str


def advice_on(raw: sqlite3.Connection, query: str) -> str | None:
    """Return advice on rewriting the query to use the indexes, or None if it needs none."""
    try:
        rows = raw.execute(f"EXPLAIN QUERY PLAN {query}").fetchall()
    except sqlite3.Error:
        return None  # running it will say what is wrong
    steps = {number: _PlanStep(parent, text) for number, parent, _, text in rows}
    for name in _built_whole(steps):
        if name.lower() in VIEWS or _OUTER_JOIN.search(query):
            return _advice(name.lower() if name.lower() in VIEWS else None)
    return None


def _built_whole(steps: dict[int, _PlanStep]) -> list[str]:
    """Return the names of the subqueries that SQLite materializes by scanning every class."""
    names = []
    for scan in steps.values():
        step = scan if _WHOLE_PASS.match(scan.text) else None
        while step and not step.text.startswith("MATERIALIZE "):
            step = steps.get(step.parent)
        if step:
            names.append(step.text.removeprefix("MATERIALIZE "))
    return names


def _advice(view: str | None) -> str:
    key = "class_label" if view in ("classes", "constructions") else "label"
    return (
        f"SQLite will first build the whole of {view or 'a view'}, as it does for an outer join "
        "such as LEFT JOIN, which can take hours on a large catalogue. Write a plain JOIN, which "
        f"uses the index; or, where rows may be missing, a subquery such as "
        f"EXISTS (SELECT 1 FROM {view or 'arrays'} v WHERE v.{key} = a.{key})."
    )
