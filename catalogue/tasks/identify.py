"""Telling whether an array is Costas, and what constructs it. This needs no database."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from catalogue.documenting.docstrings import documented
from catalogue.errors import InputError
from catalogue.files.reading.options import ReadingOptions
from catalogue.files.reading.reader import Entry, read_files, read_typed
from catalogue.maths.arrays.definitions import costas_fault, max_hop, peak_and_repeats
from catalogue.maths.arrays.labels import place
from catalogue.maths.constructions.recognise import constructions_of
from catalogue.parameters import spelled
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.database import Database, Location
from catalogue.tasks.answers.results import WithPermutation
from catalogue.tasks.questions.array_names import is_name, looks_typed, note_an_order, resolve
from catalogue.tasks.questions.values import ArrayName
from catalogue.tasks.rows.stored_arrays import member_recipes


@documented
@dataclass(frozen=True, repr=False)
class Identified(WithPermutation):
    """What `identify` found out about one row of its input.

    Attributes
    ----------
    file
        The file that the row is from, or None if it was passed directly.
    line
        The number of its line, or of its row within `part`.
    n
    is_costas
        Whether the row is a Costas array.
    problem
        Why it is not, or None.
    label, class_label, max_hop, is_symmetric, is_lempel
    methods
        Every method that gives the array. For a Costas array, an empty list means that
        none of the catalogue's constructions gives it, in any field.
    recipes
        Every recipe that gives it, the simplest first.
    permutation
        The tones, counted from 1, or the numbers that were found in a bad row.
    part
        The sheet or variable that holds the row, if any.
    peak, repeats
        How far a permutation is from being Costas, as in `Near`.

    Examples
    --------
    >>> import catalogue
    >>> next(catalogue.identify([1, 2, 3])).problem
    'not Costas: the vector (1,1) repeats, from slots 1 and 2'
    """

    file: str | None
    line: int
    n: int
    is_costas: bool = False
    problem: str | None = None
    label: str | None = None
    class_label: str | None = None
    max_hop: int | None = None
    is_symmetric: bool | None = None
    is_lempel: bool | None = None
    methods: list[str] = field(default_factory=list)
    recipes: list[str] = field(default_factory=list)
    permutation: list[int] = field(default_factory=list)
    part: str | None = None
    peak: int | None = None
    repeats: int | None = None


def identify(
    *inputs: ArrayName | os.PathLike[str],
    select: str | None = None,
    layout: str | None = None,
    header: bool | None = None,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> Iterator[Identified]:
    """Tell whether arrays are Costas arrays, and which constructions give them.

    Every field that could give an array's order is searched, stored or not.

    Parameters
    ----------
    *inputs
        Arrays, files, folders, archives, or "-" for standard input. Only a label needs
        the database.
    select, layout, header, db, reporter

    Yields
    ------
    Identified
        One result for each array or bad row, in the order of the input.

    Raises
    ------
    InputError, DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> (found,) = catalogue.identify([3, 1, 4, 0, 6, 5, 2])
    >>> found.is_costas, found.methods
    (True, ['Rickard-Golomb'])
    """
    options = ReadingOptions(select, layout, header)
    for given in inputs:
        for entry in _entries(given, options, db, reporter):
            yield _identified(entry, reporter)


def _entries(
    given: ArrayName | os.PathLike[str], options: ReadingOptions, db: Location, reporter: Reporter
) -> Iterable[Entry]:
    if isinstance(given, os.PathLike):
        return read_files([given], reporter, options)
    if not isinstance(given, str):
        return read_typed(str(given).replace("'", ""), reporter, options)
    if given == "-" or os.path.exists(os.path.expanduser(given)):
        return read_files([given], reporter, options)
    if is_name(given):
        return [Entry(None, 1, resolve(given, Database(db), reporter).tolist(), None)]
    if looks_typed(given):
        note_an_order(given, Database(db), reporter)
        return read_typed(given, reporter, options)
    raise InputError(f"there is no file {given[:200]!r}, nor is that a permutation like 2,1,3,4")


def _identified(entry: Entry, reporter: Reporter) -> Identified:
    read = Identified(
        entry.file, entry.line, len(entry.values), permutation=entry.values, part=entry.part
    )
    if entry.problem:
        return replace(read, problem=spelled(entry.problem, reporter.spell_parameter))
    f = np.array(entry.values)
    if fault := costas_fault(f):
        peak, repeats = peak_and_repeats(f)
        problem = f"not Costas: {fault}"
        return replace(read, problem=problem, max_hop=max_hop(f), peak=peak, repeats=repeats)
    placed = place(f)
    recipes = member_recipes(constructions_of(f), placed.symmetry, placed.orientation)
    return replace(
        read,
        is_costas=True,
        peak=int(len(f) > 1),
        repeats=0,
        label=placed.label,
        class_label=placed.class_label,
        max_hop=max_hop(f),
        is_symmetric=placed.symmetry > 0,
        is_lempel=any(recipe.is_lempel for recipe in recipes),
        methods=list(dict.fromkeys(recipe.method for recipe in recipes)),
        recipes=list(map(str, recipes)),
    )
