"""Counts and coverage."""

from dataclasses import dataclass
from itertools import count

from catalogue.documenting.docstrings import documented
from catalogue.limits import MAX_ORDER, check_range
from catalogue.store.database import Database, Location
from catalogue.store.fields import field_rows
from catalogue.tasks.answers.coverage import Coverage, Coverages
from catalogue.tasks.answers.results import Result


@documented
@dataclass(frozen=True)
class FieldCount:
    """A stored finite field, and how much its constructions give.

    Attributes
    ----------
    q
        The size of the field.
    p, m
        The prime and the exponent in q = p^m.
    polynomial
    classes, arrays
        The numbers of classes and arrays that it gives. Other fields may give some of
        them too.

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> catalogue.stats(db="small.db").fields[5]
    FieldCount(q=8, p=2, m=3, polynomial='x^3+x+1', classes=23, arrays=147)
    """

    q: int
    p: int
    m: int
    polynomial: str
    classes: int
    arrays: int


@documented
@dataclass(frozen=True)
class Totals:
    """The counts over a whole catalogue.

    Attributes
    ----------
    fields
        The number of stored fields.
    max_q
        The size of the largest, or None if there is none.
    classes, arrays
        The numbers of classes and arrays.
    imported_classes
    orders
        The number of orders that have arrays.
    complete_to_order
        Every constructed array up to this order is stored.

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> totals = catalogue.stats(db="small.db").totals
    >>> totals.max_q, totals.arrays
    (17, 1751)
    """

    fields: int
    max_q: int | None
    classes: int
    arrays: int
    imported_classes: int
    orders: int
    complete_to_order: int


@documented
@dataclass(frozen=True, repr=False)
class Stats(Result):
    """The counts of a whole catalogue, as `stats` returns them.

    Attributes
    ----------
    totals
        The counts over everything.
    orders
        The counts of each order from the first that has arrays to the last, including
        the empty ones between.
    fields
        The counts of each stored field.

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> len(catalogue.stats(db="small.db").fields)
    11
    """

    totals: Totals
    orders: list[Coverage]
    fields: list[FieldCount]


def database_name(db: Location = None) -> str:
    """Return a name for a catalogue that is safe to print.

    Parameters
    ----------
    db

    Returns
    -------
    str
        What a printed command may pass to `--db`. It never holds a password, and it is
        "URL" if no short name will do.

    Raises
    ------
    InputError
        If `db` is neither a file name nor a supported URL.
    DatabaseError
        If `db` is a folder, or needs a driver that is not installed.

    Examples
    --------
    >>> import catalogue
    >>> catalogue.database_name("my arrays.db")
    'my arrays.db'
    """
    return Database(db).engine.name_in_commands


def stats(*, db: Location = None) -> Stats:
    """Count what the catalogue holds.

    Parameters
    ----------
    db

    Returns
    -------
    Stats
        The totals, and the counts by order and by field.

    Raises
    ------
    InputError, DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> catalogue.stats(db="small.db").totals.complete_to_order
    13
    """
    database = Database(db)
    with database.reading() as connection:
        covered = Coverages(database, connection)
        fields = [FieldCount(**row) for row in field_rows(connection)]
    span = range(min(covered.orders, default=1), max(covered.orders, default=0) + 1)
    orders = [covered.of(n) for n in span]
    totals = Totals(
        fields=len(fields),
        max_q=max(covered.fields, default=None),
        classes=sum(order.classes for order in orders),
        arrays=sum(order.arrays for order in orders),
        imported_classes=sum(order.imported_classes for order in orders),
        orders=len(covered.orders),
        complete_to_order=next(n for n in count() if covered.of(n + 1).missing_fields),
    )
    return Stats(totals, orders, fields)


def coverage(n: int, *, db: Location = None) -> Coverage:
    """Tell how much of one order the catalogue holds.

    Parameters
    ----------
    n
        The order.
    db

    Returns
    -------
    Coverage
        The counts of that order, and the fields that it still lacks.

    Raises
    ------
    InputError, DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> _ = catalogue.populate(max_q=17, db="small.db")
    >>> catalogue.coverage(16, db="small.db").missing_fields
    [19]
    """
    check_range("the order", n, 1, MAX_ORDER)
    database = Database(db)
    with database.reading() as connection:
        return Coverages(database, connection).of(n)
