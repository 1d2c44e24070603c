"""Arrays as users name them: by label, by recipe, or by their numbers."""

import re

import numpy as np
import sqlalchemy as sa

from catalogue.errors import InputError, NotFoundError
from catalogue.limits import MAX_ORDER, check_range
from catalogue.maths.arrays.definitions import Ints, costas_fault, permutation_fault
from catalogue.maths.arrays.labels import looks_like_label, parse_label
from catalogue.maths.arrays.symmetry import SIZES, image
from catalogue.maths.constructions.recipes import looks_like_recipe, parse_recipe
from catalogue.maths.constructions.rules import construct_checked
from catalogue.maths.fields.tables import finite_field
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.classes import fetch_classes
from catalogue.store.database import Database, Location
from catalogue.store.fields import StoredFields, stored_sizes
from catalogue.tasks.answers.coverage import Coverages
from catalogue.tasks.questions.values import ArrayName
from catalogue.tasks.rows.stored_arrays import canonical_member


def permutation(array: ArrayName, *, db: Location = None) -> list[int]:
    """Return the tones of an array.

    Parameters
    ----------
    array, db

    Returns
    -------
    list of int
        The tone in each time slot, counted from 1.

    Raises
    ------
    InputError
        If this names no array, or the numbers are no permutation.
    DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> catalogue.permutation("W1exp:p=11,g=2")
    [1, 2, 4, 8, 5, 10, 9, 7, 3, 6]
    """
    return list(resolve(array, Database(db), LOGGED).tolist())


def is_name(text: str) -> bool:
    """Whether the text is meant as a label or a recipe."""
    return looks_like_label(text) or looks_like_recipe(text)


def looks_typed(text: str) -> bool:
    """Whether the text is meant as numbers rather than as a file's name."""
    has_numbers, is_a_path = (
        re.search(r"\d\.?[\s,;|-]+\d", text),
        re.search(r"[/\\]|\.[a-zA-Z]\w*$", text),
    )
    return bool(re.fullmatch(r"[\s\[({]*\d+[\s\])}]*", text) or (has_numbers and not is_a_path))


def resolve(
    array: ArrayName,
    database: Database,
    reporter: Reporter,
    connection: sa.Connection | None = None,
) -> Ints:
    """Return the permutation that a label, a recipe or typed numbers name.

    Given a `connection`, a recipe uses the stored field instead of building it.
    """
    if not isinstance(array, str):
        return _from_numbers(list(array))
    if looks_like_label(array):
        return _from_label(array, database)
    if looks_like_recipe(array):
        recipe = parse_recipe(array)
        if connection and not recipe.poly and recipe.q in stored_sizes(connection):
            return construct_checked(StoredFields(connection)[recipe.q], recipe)
        return construct_checked(finite_field(recipe.q, recipe.poly), recipe)
    from catalogue.files.reading.reader import read_typed  # a look-up by label need not load it

    if not looks_typed(array):
        raise InputError(
            f"{array[:60]!r} names no array: give a label as `catalogue list` prints it, a "
            "recipe such as W1exp:p=11,g=2,c=0, or a permutation such as 2,1,3,4"
        )
    first, *others = read_typed(array, reporter)
    if first.problem and (advice := advice_for_an_order(array, database)):
        raise InputError(f"the digits of {array.strip()} are no permutation. {advice}")
    if problem := first.problem or (others and "not one array, but several"):
        link = "is" if problem.startswith("not ") else "names no array:"
        raise InputError(f"{array[:60]!r} {link} {problem}")
    note_an_order(array, database, reporter)
    return np.array(first.values)


def counts_from_zero(array: str) -> bool:
    """Whether the text of a permutation counts its tones from 0."""
    if is_name(array):
        return False
    from catalogue.files.reading.reader import read_typed

    return read_typed(array, LOGGED)[0].was_from_zero


def advice_for_an_order(array: object, database: Database) -> str | None:
    """Return advice for digits that may have been meant as an order, or None for anything else."""
    if not isinstance(array, str) or not re.fullmatch(r"[2-9]|[1-9][0-9]{1,3}", n := array.strip()):
        return None
    return f"If you mean order {n}, {database.command(f'best {n}')} gives an array of it"


def note_an_order(array: object, database: Database, reporter: Reporter) -> None:
    """Tell the user if digits were read as tones but may have been meant as an order."""
    if advice := advice_for_an_order(array, database):
        reporter.note(f"Each digit of {array} is read as a tone. {advice}.")


def require_costas(f: Ints) -> Ints:
    """Return the permutation if it is a Costas array, and otherwise raise NotFoundError."""
    if fault := costas_fault(f):
        raise NotFoundError(f"This is not a Costas array: {fault}.")
    return f


def _from_numbers(numbers: list[int]) -> Ints:
    check_range("the order", len(numbers), 1, MAX_ORDER)
    first = int(0 not in numbers)
    if fault := permutation_fault(numbers, first):
        raise InputError(f"this is not a permutation: {fault}")
    return np.array(numbers) + 1 - first


def _from_label(text: str, database: Database) -> Ints:
    class_label, orientation = parse_label(text)
    with database.reading() as connection:
        stored = fetch_classes(connection, [class_label]).get(class_label)
        if stored is None:
            gap = Coverages(database, connection).explain_gaps([int(class_label[1:-13])])
            raise InputError(
                f"{text.strip()} is an unknown label: {database.name} has no such class. "
                + (gap or "Check its spelling, or import the array")
            )
        if orientation >= (size := SIZES[stored.symmetry]):
            raise InputError(
                f"{text.strip()} is an unknown label: the members of its class end at -{size - 1}"
            )
        return image(canonical_member(stored, StoredFields(connection)), orientation)
