"""The best arrays of an order, and among what they are the best."""

from dataclasses import replace
from typing import Any

from catalogue.reporting import LOGGED, Reporter
from catalogue.store.database import Database, Location
from catalogue.store.fields import StoredFields
from catalogue.store.queries import matches
from catalogue.tasks.listing import EVERYTHING, Filter, check_source, report_coverage
from catalogue.tasks.results.coverage import Coverages
from catalogue.tasks.results.records import Best
from catalogue.tasks.results.stored_arrays import array_records


def best(
    n: int,
    where: Filter = EVERYTHING,
    *,
    limit: int = 1,
    db: Location = None,
    reporter: Reporter = LOGGED,
) -> list[Best]:
    """The `limit` arrays of order n with the smallest maximal hop."""
    where, database = replace(where, order=n), Database(db)
    with database.reading() as connection:
        check_source(connection, where.source)
        found = matches(connection, where, "hop", limit)
        arrays = [array for _, array in array_records(found, StoredFields(connection), where)]
        covered = Coverages(database, connection)
    report_coverage(covered, where, len(arrays), reporter)
    order = covered.of(n)
    among = order.among(imported=not where.is_about_constructions)
    proof = "whole order" if among == "all" else None
    if arrays and arrays[0].max_hop == arrays[0].lower_bound:
        among, proof = "all", "lower bound"
    counts: dict[str, Any] = {"stored_arrays": order.arrays, "known_arrays": order.known_arrays}
    return [Best(**vars(array), among=among, proof=proof, **counts) for array in arrays]
