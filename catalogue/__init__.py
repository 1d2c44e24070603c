"""Costas Catalogue: every algebraically constructed Costas array, in SQL and in Python.

The names below are the public API; docs/python.md shows them at work. Each is imported when it is
first used, so that a look-up never pays for Numba, SymPy, Alembic or Matplotlib. Every function is
handed out behind `tasks/questions/door.py`, which turns its arguments into plain values.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from catalogue.version import __version__ as __version__

if TYPE_CHECKING:
    from catalogue.errors import (
        CatalogueError,
        DatabaseError,
        InputError,
        LabelCollisionError,
        NoCatalogueError,
        NotFoundError,
        WorkerError,
    )
    from catalogue.maths.arrays.definitions import RepeatedVector
    from catalogue.maths.fields.lempel import Step
    from catalogue.reporting import Reporter
    from catalogue.tasks.ambiguity import Ambiguity, ambiguity
    from catalogue.tasks.answers.coverage import Coverage
    from catalogue.tasks.answers.families import Family
    from catalogue.tasks.answers.records import (
        Array,
        ArrayClass,
        Best,
        Details,
        FlipCorrelation,
        Member,
        Way,
    )
    from catalogue.tasks.answers.sidelobes import Sidelobes
    from catalogue.tasks.answers.verdict import Claim, Rivals, Verdict
    from catalogue.tasks.answers.waveforms import Chip, Waveform
    from catalogue.tasks.best import best
    from catalogue.tasks.correlate import Correlation, correlate
    from catalogue.tasks.export import export, matrix
    from catalogue.tasks.family import families, family
    from catalogue.tasks.hops import FieldHops, Fit, Survey, hops
    from catalogue.tasks.identify import Identified, identify
    from catalogue.tasks.import_files import Imported, import_files
    from catalogue.tasks.lempel import Propagation, lempel
    from catalogue.tasks.listing import arrays, classes
    from catalogue.tasks.migrate import Migrated, migrate
    from catalogue.tasks.near import Near, near
    from catalogue.tasks.plot import plot
    from catalogue.tasks.populate import Plan, Populated, plan, populate
    from catalogue.tasks.questions.array_names import permutation
    from catalogue.tasks.questions.filters import Filter
    from catalogue.tasks.questions.patterns import is_costas, pattern
    from catalogue.tasks.questions.shapes import Shape
    from catalogue.tasks.search import Searched, SearchPlan, plan_search, search
    from catalogue.tasks.show import members, repeated_vector, show, triangle
    from catalogue.tasks.sidelobes import sidelobes
    from catalogue.tasks.sources import Source, remove_source, sources
    from catalogue.tasks.sql import QueryResult, query, sql
    from catalogue.tasks.stats import FieldCount, Stats, Totals, coverage, database_name, stats
    from catalogue.tasks.trade_off import BestPlan, Point, TradeOff, plan_best, trade_off
    from catalogue.tasks.verify import Check, verify
    from catalogue.tasks.waveform import coefficients, samples, waveform, waveforms

_NAMES_BY_MODULE = {
    "errors": "CatalogueError DatabaseError InputError LabelCollisionError NotFoundError "
    "NoCatalogueError WorkerError",
    "maths.arrays.definitions": "RepeatedVector",
    "reporting": "Reporter",
    "tasks.correlate": "Correlation correlate",
    "tasks.answers.coverage": "Coverage",
    "tasks.export": "export matrix",
    "tasks.family": "families family",
    "tasks.answers.families": "Family",
    "tasks.identify": "Identified identify",
    "tasks.import_files": "Imported import_files",
    "tasks.lempel": "Propagation lempel",
    "tasks.listing": "arrays classes",
    "tasks.questions.filters": "Filter",
    "tasks.questions.array_names": "permutation",
    "tasks.questions.patterns": "is_costas pattern",
    "tasks.plot": "plot",
    "tasks.populate": "Plan Populated plan populate",
    "tasks.answers.records": "Way Member FlipCorrelation Best Array ArrayClass Details",
    "tasks.questions.shapes": "Shape",
    "tasks.answers.verdict": "Claim Rivals Verdict",
    "tasks.show": "members repeated_vector show triangle",
    "tasks.sources": "Source remove_source sources",
    "tasks.sql": "QueryResult query sql",
    "tasks.stats": "Totals FieldCount Stats coverage database_name stats",
    "tasks.hops": "Fit FieldHops Survey hops",
    "tasks.verify": "Check verify",
    "tasks.answers.waveforms": "Chip Waveform",
    "tasks.waveform": "waveforms coefficients samples waveform",
    "tasks.migrate": "Migrated migrate",
    "tasks.near": "Near near",
    "tasks.best": "best",
    "tasks.trade_off": "BestPlan Point TradeOff plan_best trade_off",
    "tasks.answers.sidelobes": "Sidelobes",
    "tasks.sidelobes": "sidelobes",
    "tasks.search": "SearchPlan Searched plan_search search",
    "maths.fields.lempel": "Step",
    "tasks.ambiguity": "Ambiguity ambiguity",
}
_HOME = {name: module for module, names in _NAMES_BY_MODULE.items() for name in names.split()}

__all__ = [
    "Ambiguity",
    "Array",
    "ArrayClass",
    "Best",
    "BestPlan",
    "CatalogueError",
    "Check",
    "Chip",
    "Claim",
    "Correlation",
    "Coverage",
    "DatabaseError",
    "Details",
    "Family",
    "FieldCount",
    "FieldHops",
    "Filter",
    "Fit",
    "FlipCorrelation",
    "Identified",
    "Imported",
    "InputError",
    "LabelCollisionError",
    "Member",
    "Migrated",
    "Near",
    "NoCatalogueError",
    "NotFoundError",
    "Plan",
    "Point",
    "Populated",
    "Propagation",
    "QueryResult",
    "RepeatedVector",
    "Reporter",
    "Rivals",
    "SearchPlan",
    "Searched",
    "Shape",
    "Sidelobes",
    "Source",
    "Stats",
    "Step",
    "Survey",
    "Totals",
    "TradeOff",
    "Verdict",
    "Waveform",
    "Way",
    "WorkerError",
    "ambiguity",
    "arrays",
    "best",
    "classes",
    "coefficients",
    "correlate",
    "coverage",
    "database_name",
    "export",
    "families",
    "family",
    "hops",
    "identify",
    "import_files",
    "is_costas",
    "lempel",
    "matrix",
    "members",
    "migrate",
    "near",
    "pattern",
    "permutation",
    "plan",
    "plan_best",
    "plan_search",
    "plot",
    "populate",
    "query",
    "remove_source",
    "repeated_vector",
    "samples",
    "search",
    "show",
    "sidelobes",
    "sources",
    "sql",
    "stats",
    "trade_off",
    "triangle",
    "verify",
    "waveform",
    "waveforms",
]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOME:
            raise AttributeError(f"module 'catalogue' has no attribute {name!r}")
        found = getattr(import_module(f"catalogue.{_HOME[name]}"), name)
        if not isinstance(found, type):
            from catalogue.tasks.questions.door import behind_the_door

            found = behind_the_door(found)
        return globals().setdefault(name, found)
