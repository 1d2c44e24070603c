"""Reading the stored arrays that pass a filter, and reporting what may be missing."""

from collections.abc import Generator, Iterable
from contextlib import closing

import sqlalchemy as sa

from catalogue.errors import InputError
from catalogue.limits import orders_in
from catalogue.parameters import named
from catalogue.reporting import Reporter
from catalogue.store.database import Database
from catalogue.store.fields import StoredFields
from catalogue.store.filters import SqlFilter
from catalogue.store.queries import Selection, matches
from catalogue.store.sources import source_names
from catalogue.tasks.answers.coverage import Coverage, Coverages
from catalogue.tasks.rows.batches import MatchBatch, batches
from catalogue.wording import counted, listed


def check_source(connection: sa.Connection, source: str | None) -> None:
    """Refuse the name of a source that was never imported."""
    if source is not None and source not in (names := source_names(connection)):
        known = f"there are {listed([repr(name) for name in names])}" if names else "there are none"
        raise InputError(f"no source is named {source!r}: {known}", parameter="source")


def found_batches(
    selection: Selection, database: Database, reporter: Reporter
) -> Generator[MatchBatch, None, None]:
    """Yield the arrays that pass, from one snapshot. Notes on coverage follow the last batch."""
    where, offset = selection.where, selection.offset
    with database.reading() as connection:
        check_source(connection, where.source)
        found, count = matches(connection, selection), 0
        with closing(found):
            for batch in batches(found, StoredFields(connection)):
                count += len(batch.matches)
                yield batch
        report_coverage(Coverages(database, connection), where, count, reporter, offset)


def report_coverage(
    covered: Coverages, where: SqlFilter, count: int, reporter: Reporter, offset: int = 0
) -> None:
    """Report how much of the orders is stored. If `count` is 0, also say why nothing passed."""
    low, high = where.orders
    one = covered.of(low) if low == high else None
    is_settled = one is not None and one.status == "complete"
    if one and one.holds_all and not one.fields_lacking(where):
        is_settled = True
    if where.sizes:
        caveat = covered.explain_absent(where.sizes)
    elif one:
        caveat = None if is_settled else covered.explain(low, where)
    else:
        caveat = covered.explain_gaps(_orders_in_question(covered, where), where)
    if is_settled:
        reporter.note(covered.explain(low, where))
    if not count and offset:
        reporter.warn(f"There is nothing after the first {offset:,}: lower {named('offset')}.")
    elif not count and one and one.arrays:
        reporter.warn(_none_passes(one, where))
    elif not count and not (one and caveat):
        reporter.warn("No array in the catalogue passes the filters.")
    if caveat:
        reporter.warn(caveat)


def _orders_in_question(covered: Coverages, where: SqlFilter) -> Iterable[int]:
    """Return the orders for which missing fields could change the answer.

    These are the orders that the filter names. If it names none, they are the orders with added
    arrays, which might pass once a field shows how they are constructed.
    """
    if where.order:
        return orders_in(where.orders)
    if where.needs_fields:
        return [n for n in covered.orders if covered.of(n).imported_classes]
    return []


def _none_passes(order: Coverage, where: SqlFilter) -> str:
    if where.needs_fields and order.fields_lacking(where):
        return f"No array of order {order.n} that a stored field builds passes the filters."
    return (
        f"None of the {counted(order.arrays, 'stored array')} of order {order.n} passes the "
        f"filters. The smallest hop there is {order.min_hop}."
    )
