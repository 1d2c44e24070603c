"""Where imported classes came from."""

from collections.abc import Collection
from typing import Any

import sqlalchemy as sa

from catalogue.store import searches, summary, tallies
from catalogue.store.array_labels import delete_labels
from catalogue.store.schema import class_source, costas_class, stored_permutation

_s, _c = class_source.c, costas_class.c

# The condition that no field builds a class and no source holds it.
IS_ORPHANED = sa.and_(summary.IS_IMPORTED, ~sa.exists().where(_s.class_label == _c.label))


def credit(connection: sa.Connection, source: str, labels: Collection[str]) -> int:
    """Record that the source holds these classes. Return how many it did not hold before."""
    held = sa.select(_s.class_label).where(_s.source == source, _s.class_label.in_(labels))
    fresh = sorted(set(labels).difference(connection.scalars(held)))
    rows = [{"source": source, "class_label": label} for label in fresh]
    tallies.insert_rows(connection, class_source, rows)
    return len(fresh)


def sources_of(connection: sa.Connection, class_label: str) -> list[str]:
    """The sources that hold a class."""
    query = sa.select(_s.source).where(_s.class_label == class_label).order_by(_s.source)
    return list(connection.scalars(query))


def source_names(connection: sa.Connection) -> list[str]:
    """Return the name of every source. "search" is listed even if the searches found nothing."""
    names = set(connection.scalars(sa.select(_s.source).distinct()))
    return sorted(names | {searches.SOURCE} if searches.runs(connection) else names)


def source_rows(connection: sa.Connection) -> list[Any]:
    """Return a row for each source, with the fields of `catalogue.Source`."""
    count = sa.func.count
    query = sa.select(
        _s.source, count(), count() - count(_c.q), sa.func.min(_c.n), sa.func.max(_c.n)
    )
    joined = query.select_from(class_source.join(costas_class))
    return list(connection.execute(joined.group_by(_s.source).order_by(_s.source)))


def delete_source(connection: sa.Connection, source: str) -> int:
    """Delete a source, and the classes that only it held. Return the number of those classes."""
    tallies.delete_rows(connection, class_source, _s.source == source)
    if source == searches.SOURCE:
        searches.withdraw(connection)
    orders = list(connection.scalars(sa.select(_c.n).where(IS_ORPHANED).distinct()))
    labels = sa.select(_c.label).where(IS_ORPHANED)
    delete_labels(connection, connection.scalars(labels).all())
    tallies.delete_rows(
        connection, stored_permutation, stored_permutation.c.class_label.in_(labels)
    )
    deleted = connection.execute(costas_class.delete().where(IS_ORPHANED)).rowcount
    for n in orders:
        summary.recount(connection, n)
    return deleted
