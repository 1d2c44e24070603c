"""Costas Catalogue: every algebraically constructed Costas array, in SQL and in Python.

Build a catalogue with `populate`. Then ask it for the `best` array of an order, or for a `family`
of arrays that several transmitters can share, and make their `samples`. `dir(catalogue)` lists
every public name, and `help` explains each one.

Examples
--------
>>> import catalogue
>>> _ = catalogue.populate(max_q=17, db="small.db")
>>> catalogue.best(10, db="small.db")[0].permutation
[4, 2, 1, 6, 3, 7, 9, 10, 5, 8]
"""

import ast
from importlib import import_module
from pathlib import Path
from typing import Any

from catalogue.version import __version__ as __version__

# The stub beside this file lists the public names. Each is imported when it is first used, so that
# a look-up never pays for Numba, SymPy, Alembic or Matplotlib.
_HOME = {
    imported.name: statement.module
    for statement in ast.parse(Path(__file__).with_suffix(".pyi").read_bytes()).body
    if isinstance(statement, ast.ImportFrom)
    for imported in statement.names
}

__all__ = sorted(_HOME)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


def __getattr__(name: str) -> Any:
    """Import a public name. A function gets the wrapper that converts its arguments."""
    if name not in _HOME:
        raise AttributeError(f"module 'catalogue' has no attribute {name!r}")
    found = getattr(import_module(_HOME[name]), name)
    if not isinstance(found, type):
        from catalogue.tasks.questions.door import behind_the_door

        found = behind_the_door(found)
    return globals().setdefault(name, found)
