"""The facts about one array."""

import numpy as np

from catalogue.limits import MAX_TRIANGLE_ORDER, check_range
from catalogue.maths.arrays import symmetry
from catalogue.maths.arrays.definitions import RepeatedVector, costas_fault, hop_bound
from catalogue.maths.arrays.labels import Placement, array_label, looks_like_label, place
from catalogue.maths.arrays.metrics import metrics_by_definition
from catalogue.maths.arrays.symmetry import NAMES, SIZES
from catalogue.maths.constructions.methods import IMPORTED
from catalogue.maths.constructions.recipes import Recipe, looks_like_recipe, parse_recipe
from catalogue.maths.constructions.recognise import constructions_of
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.classes import StoredClass, fetch_classes
from catalogue.store.database import Database, Location
from catalogue.store.sources import sources_of
from catalogue.tasks.answers.coverage import Coverages
from catalogue.tasks.answers.records import Details, Member, Way
from catalogue.tasks.questions.array_names import require_costas, resolve
from catalogue.tasks.questions.values import ArrayName
from catalogue.tasks.rows.stored_arrays import member_correlations, member_hop, member_recipes


def show(array: ArrayName, *, db: Location = None, reporter: Reporter = LOGGED) -> Details:
    """Describe one array: its hops, constructions, class and correlations.

    Whatever the catalogue does not hold is worked out on the spot.

    Parameters
    ----------
    array, db, reporter

    Returns
    -------
    Details
        All that is known about the array.

    Raises
    ------
    InputError, NotFoundError, DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> details = catalogue.show("W1exp:p=11,g=2")
    >>> details.label, details.hops
    ('C10-af1mhxc89q5h-0', [1, 2, 4, -3, 5, -1, -2, -4, 3])
    """
    database, stored, sources = Database(db), None, []
    text = array if isinstance(array, str) else ""
    with database.reading_if_there() as connection:
        f = require_costas(resolve(array, database, reporter, connection))
        placed = place(f)
        if connection:
            stored = fetch_classes(connection, [placed.class_label]).get(placed.class_label)
            sources = sources_of(connection, placed.class_label)
            covered = Coverages(database, connection)
            if stored and covered.of(stored.n).missing_fields:
                # With fields missing, some constructions may not be stored. The stored ones are
                # enough if they include the one that the user named.
                named = parse_recipe(text).q if looks_like_recipe(text) else None
                if stored.ways and (looks_like_label(text) or named in covered.fields):
                    reporter.note(covered.explain(stored.n))
                else:
                    stored = stored._replace(ways=constructions_of(f))
    if stored is None:
        metrics = metrics_by_definition(f)
        stored = StoredClass(placed.class_label, len(f), metrics, constructions_of(f), False, None)
    return _details(stored, placed, sources)


def _details(stored: StoredClass, placed: Placement, sources: list[str]) -> Details:
    f = symmetry.image(placed.canonical, placed.orientation)
    recipes = member_recipes(stored.ways, stored.symmetry, placed.orientation)
    first: Recipe | None = recipes[0] if recipes else None
    unconstructed = IMPORTED if sources else None
    return Details(
        label=placed.label,
        class_label=stored.label,
        n=stored.n,
        orientation=NAMES[placed.orientation],
        max_hop=member_hop(stored, placed.orientation),
        lower_bound=hop_bound(stored.n),
        method=first.method if first else unconstructed,
        q=first.q if first else None,
        recipe=str(first) if first else None,
        is_symmetric=stored.symmetry > 0,
        is_lempel=any(recipe.is_lempel for recipe in recipes),
        permutation=f.tolist(),
        hops=np.diff(f).tolist(),
        constructions=[Way(recipe.method, recipe.q, str(recipe)) for recipe in recipes],
        sources=sources,
        members=[_member(stored, orientation) for orientation in range(SIZES[stored.symmetry])],
        correlations=member_correlations(stored, placed.orientation),
    )


def _member(stored: StoredClass, orientation: int) -> Member:
    recipes = member_recipes(stored.ways[:1], stored.symmetry, orientation)
    return Member(
        label=array_label(stored.label, orientation),
        orientation=NAMES[orientation],
        max_hop=member_hop(stored, orientation),
        recipe=str(recipes[0]) if recipes else None,
        correlations=member_correlations(stored, orientation),
    )


def members(array: ArrayName, *, db: Location = None) -> dict[str, list[int]]:
    """Return every member of a Costas array's class: its flips and turns.

    Parameters
    ----------
    array, db

    Returns
    -------
    dict
        The permutation of each member, under its label.

    Raises
    ------
    InputError, NotFoundError, DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> list(catalogue.members([2, 1]).values())
    [[1, 2], [2, 1]]
    """
    placed = place(require_costas(resolve(array, Database(db), LOGGED)))
    return {
        array_label(placed.class_label, turn): symmetry.image(placed.canonical, turn).tolist()
        for turn in range(SIZES[placed.symmetry])
    }


def repeated_vector(array: ArrayName, *, db: Location = None) -> RepeatedVector | None:
    """Find what keeps a permutation from being a Costas array.

    Parameters
    ----------
    array, db

    Returns
    -------
    RepeatedVector or None
        A vector that joins two different pairs of dots, or None for a Costas array.

    Raises
    ------
    InputError, DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> catalogue.repeated_vector([1, 3, 2, 4])
    RepeatedVector(width=1, rise=2, first_slot=1, second_slot=3)
    """
    return costas_fault(resolve(array, Database(db), LOGGED))


def triangle(array: ArrayName, *, db: Location = None) -> list[list[int]]:
    """Return the difference triangle of a permutation.

    A permutation is a Costas array exactly if no row holds a value twice. The largest
    order allowed is 2,000.

    Parameters
    ----------
    array, db

    Returns
    -------
    list of list of int
        For each distance d from 1, the differences f(i + d) - f(i).

    Raises
    ------
    InputError, DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> catalogue.triangle([1, 3, 4, 2])
    [[2, 1, -2], [3, -1], [1]]
    """
    f = resolve(array, Database(db), LOGGED)
    check_range("a difference triangle's order", len(f), 1, MAX_TRIANGLE_ORDER)
    return [(f[distance:] - f[:-distance]).tolist() for distance in range(1, len(f))]
