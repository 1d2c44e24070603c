"""A listing as Arrow tables, with the columns of the view `array_metrics` and each array's recipe.

Reading that view would fetch a row for each array. Here one fetched row stands for four flips, and
NumPy expands many rows at once.
"""

import json
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import sqlalchemy as sa

from catalogue.batching import batched
from catalogue.maths.arrays.definitions import Ints
from catalogue.maths.arrays.metrics import ORIGIN_COLUMNS, PEAK_COLUMNS
from catalogue.maths.arrays.symmetry import FLIPS, NAMES, RELATIONS, SIZES, TRANSPOSE, measure_of
from catalogue.maths.constructions.many_recipes import turned_primaries
from catalogue.reporting import Reporter
from catalogue.store import packed
from catalogue.store.classes import fetch_classes
from catalogue.store.database import Database
from catalogue.store.fields import StoredFields, stored_sizes
from catalogue.store.queries import ListedRows, Selection, listed_rows, matches_in
from catalogue.store.schema import class_member
from catalogue.store.sources import source_names
from catalogue.tasks.answers.coverage import Coverages
from catalogue.tasks.rows.batches import batches
from catalogue.tasks.rows.found import check_source, report_coverage
from catalogue.tasks.rows.stored_arrays import member_recipes
from catalogue.version import __version__

ResultRows = Sequence[sa.Row[Any]]

_ROWS_AT_ONCE, _DOTS_AT_ONCE = 2**15, 2**21
_TURNS = len(NAMES)


def found_tables(
    selection: Selection, first_tone: int | None, database: Database, reporter: Reporter
) -> Generator[pa.Table, None, None]:
    """Like `found_batches`, but yield Arrow tables. Their metadata says how they were made."""
    where, limit, offset = selection.where, selection.limit, selection.offset
    with database.reading() as connection:
        check_source(connection, where.source)
        about = _provenance(connection, selection, first_tone)
        columns = packed.packed_classes(with_permutation=first_tone is not None)
        rows, count = listed_rows(connection, selection, columns), 0
        with closing(rows.rows):
            for table in _tables(connection, rows, first_tone):
                table = table.slice(0, limit and limit - count)
                count += len(table)
                yield table.replace_schema_metadata(about)
                if count == limit:
                    break
        report_coverage(Coverages(database, connection), where, count, reporter, offset)


def _provenance(
    connection: sa.Connection, selection: Selection, first_tone: int | None
) -> dict[str, str]:
    where = selection.where
    about = {
        "fields": sorted(stored_sizes(connection)),
        "sources": source_names(connection),
        "filters": ({"order": where.order} if where.order else {}) | where.conditions,
        "options": {name: getattr(selection, name) for name in selection._fields[1:]}
        | {"zero_based": first_tone == 0},
    }
    as_json = {f"costas:{key}": json.dumps(value) for key, value in about.items()}
    return {"costas:release": __version__, **as_json}


def _tables(
    connection: sa.Connection, listing: ListedRows, first_tone: int | None
) -> Iterator[pa.Table]:
    """Turn rows of `packed_classes` into tables of arrays, keeping their order.

    If `first_tone` is 0 or 1, each array also gets its permutation, counted from that number.
    """
    members, fields = _members(connection), StoredFields(connection)
    for rows in _chunks(listing.rows, first_tone is not None):
        table = _table(connection, _Expanded(rows, listing.by_group), members)
        if first_tone is not None:
            found = batches(matches_in(connection, rows, listing.by_group), fields)
            tones = np.concatenate([batch.permutations.ravel() for batch in found])
            ends = np.cumsum([0, *table["n"].to_numpy()], dtype=np.int32)
            lists = pa.ListArray.from_arrays(ends, tones - np.int16(1 - first_tone))
            table = table.append_column("permutation", lists)
        yield table


def _chunks(rows: Iterator[sa.Row[Any]], with_dots: bool) -> Iterator[ResultRows]:
    if not with_dots:
        yield from batched(rows, _ROWS_AT_ONCE)
        return
    chunk, dots = [], 0
    for row in rows:
        chunk.append(row)
        if (dots := dots + row.n) >= _DOTS_AT_ONCE or len(chunk) == _ROWS_AT_ONCE:
            yield chunk
            chunk, dots = [], 0
    if chunk:
        yield chunk


def _members(connection: sa.Connection) -> Ints:
    """Read the table class_member as an array indexed by [column, symmetry, turn, orientation].

    Column 0 is the symmetry that turns the built array into the member. Column 1 says whether that
    member can be a Lempel array.
    """
    members = np.zeros((2, len(SIZES), _TURNS, _TURNS), int)
    for row in connection.execute(sa.select(class_member)):
        members[:, row.symmetry, row.turn, row.orientation] = row.transform, row.can_be_lempel
    return members


class _Expanded:
    """The columns of some rows, expanded to one item for each member that a row stands for."""

    def __init__(self, rows: ResultRows, by_group: bool) -> None:
        self._columns = dict(zip(rows[0]._fields, zip(*rows, strict=True), strict=True))
        self._whole: dict[str, Ints] = {}
        counts = np.minimum(SIZES, len(FLIPS) if by_group else 1)[self._by_row("symmetry")]
        self._row = np.repeat(np.arange(len(rows)), counts)
        later = np.arange(len(self._row)) - (np.cumsum(counts) - counts)[self._row]
        self.orientation = self.numbers("orientation") + later

    def _by_row(self, name: str) -> Ints:
        column, shift = packed.PLACES.get(name, (name, 0))
        if column not in self._whole:
            self._whole[column] = np.fromiter(self._columns[column], np.int64)
        return (self._whole[column] >> shift & 2**packed.BITS - 1).astype(np.int32)

    def numbers(self, name: str) -> Ints:
        return self._by_row(name)[self._row]

    def arrow(self, name: str, kind: pa.DataType) -> pa.Array:
        return pa.array(self._columns[name], kind).take(self._row)

    def by_relation(self, measures: Sequence[str]) -> Iterator[Ints]:
        """For each of the RELATIONS, yield every member's value from its class's six."""
        values = np.array(list(map(self._by_row, measures)))
        for relation in RELATIONS:
            own = np.array([measure_of(turn, relation) for turn in range(_TURNS)])
            yield values.take((own * values.shape[1])[self.orientation] + self._row)


def _table(connection: sa.Connection, each: _Expanded, members: Ints) -> pa.Table:
    orientation, symmetry = each.orientation, each.numbers("symmetry")
    transform, can_be_lempel = members[:, symmetry, each.numbers("turn"), orientation]
    class_label, q = each.arrow("label", pa.string()), each.arrow("q", pa.int32())
    method, recipe = _primary_recipes(each, q.fill_null(2).to_numpy(), transform)
    hops = each.numbers("hop"), each.numbers("transposed_hop")
    columns = {
        "label": _joined(class_label, _written("-", orientation)),
        "class_label": class_label,
        "n": each.numbers("n"),
        "orientation": pa.array(NAMES).take(orientation),
        "max_hop": np.where(orientation < TRANSPOSE, *hops),
        "method": method,
        "q": q,
        "is_symmetric": symmetry > 0,
        "is_lempel": each.numbers("is_lempel") & can_be_lempel > 0,
    }
    peaks, origins = each.by_relation(PEAK_COLUMNS), each.by_relation(ORIGIN_COLUMNS)
    for relation, peak, at_origin in zip(RELATIONS, peaks, origins, strict=True):
        columns[f"{NAMES[relation]}_peak"] = peak
        columns[f"{NAMES[relation]}_at_origin"] = at_origin
    is_other = pc.invert(pc.is_in(method, pa.array(["W1exp", "W1log", "G2"])))
    labels, orientations = class_label.filter(is_other), pa.array(orientation).filter(is_other)
    others = _other_recipes(connection, labels.to_pylist(), orientations.to_pylist())
    return pa.table(columns | {"recipe": pc.replace_with_mask(recipe, is_other, others)})


def _primary_recipes(each: _Expanded, q: Ints, transform: Ints) -> tuple[pa.Array, pa.Array]:
    """Each member's method, and its recipe if that method is primary."""
    method = each.arrow("method", pa.string())
    is_welch = pc.equal(method, "W1exp").to_numpy(zero_copy_only=False)
    is_log, a, b = turned_primaries(is_welch, q, each.numbers("a"), each.numbers("b"), transform)
    method = pc.if_else(is_log, "W1log", method)
    parts = (":q=", ":p=", q), (",a=", ",g=", a), (",b=", ",c=", b)
    written = (_written(golomb, numbers, welch, is_welch) for golomb, welch, numbers in parts)
    return method, _joined(method, *written)


def _other_recipes(connection: sa.Connection, labels: list[str], turns: list[int]) -> pa.Array:
    """Work out the recipes of the rare methods one by one. An imported array has none."""
    classes, found = fetch_classes(connection, set(labels)), []
    for stored, orientation in zip(map(classes.__getitem__, labels), turns, strict=True):
        recipes = member_recipes(stored.ways[:1], stored.symmetry, orientation)
        found.append(str(recipes[0]) if recipes else None)
    return pa.array(found, pa.string())


def _written(key: str, numbers: Ints, other_key: str = "", is_other: Ints | int = 0) -> pa.Array:
    """Write each number after its key, as in "g=2". The numbers are small, so a table is used."""
    count = int(numbers.max()) + 1
    spelled = pa.array([f"{own}{number}" for own in (key, other_key) for number in range(count)])
    return spelled.take(numbers + count * is_other)


def _joined(*parts: pa.Array) -> pa.Array:
    return pc.binary_join_element_wise(*parts, "")
