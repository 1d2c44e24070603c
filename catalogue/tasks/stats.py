"""Counts and coverage."""

from dataclasses import dataclass
from itertools import count

from catalogue.limits import MAX_ORDER, check_range
from catalogue.store.database import Database, Location
from catalogue.store.fields import field_rows
from catalogue.tasks.answers.coverage import Coverage, Coverages
from catalogue.tasks.answers.results import Result


@dataclass(frozen=True)
class FieldCount:
    """A finished field, with the classes and arrays that its constructions reach."""

    q: int
    p: int
    m: int
    polynomial: str
    classes: int
    arrays: int


@dataclass(frozen=True)
class Totals:
    """The whole catalogue. No order up to `complete_to_order` lacks a field."""

    fields: int
    max_q: int | None
    classes: int
    arrays: int
    imported_classes: int
    orders: int
    complete_to_order: int


@dataclass(frozen=True, repr=False)
class Stats(Result):
    """`orders` has no gaps from the first order with arrays to the last."""

    totals: Totals
    orders: list[Coverage]
    fields: list[FieldCount]


def database_name(db: Location = None) -> str:
    """What a printed command may give `--db`: never a password, and "URL" if no short name will do.

    >>> database_name("my arrays.db")
    'my arrays.db'
    """
    return Database(db).engine.name_in_commands


def stats(*, db: Location = None) -> Stats:
    """The totals, and the counts by order and by field."""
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
    """How much of order n the catalogue holds."""
    check_range("the order", n, 1, MAX_ORDER)
    database = Database(db)
    with database.reading() as connection:
        return Coverages(database, connection).of(n)
