"""The tables. Migrations create them and the public views; docs/schema.md explains both."""

from typing import Any

import sqlalchemy as sa

from catalogue.maths.arrays.metrics import ORIGIN_COLUMNS, PEAK_COLUMNS, RECIPE_COLUMNS
from catalogue.maths.constructions.methods import IMPORTED, METHOD

# Every migration, the oldest first. With this list, look-ups need not import Alembic.
REVISIONS = ("0001", "0002", "0003", "0004", "0005")

# The oldest format that a role may write to without migrating it first.
OLDEST_WRITABLE = "0004"

# The views, each with the first format that has it.
VIEWS = {
    "fields": "0001",
    "orders": "0001",
    "classes": "0001",
    "arrays": "0001",
    "constructions": "0001",
    "flip_correlations": "0001",
    "dots": "0001",
    "sources": "0001",
    "array_metrics": "0002",
    "permutations": "0002",
    "searches": "0004",
}

# The conditions of the partial indexes. SQLite uses such an index only if a query repeats them.
IS_RARE = "method NOT IN ('W1exp', 'G2')"
IS_SYMMETRIC = "symmetry > 0"

metadata = sa.MetaData()

# Names sort in byte order on both engines, whatever the server's locale.
_Name = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
_METHODS = ", ".join(f"'{name}'" for name in METHOD if name != "W1log")


def _required(kind: Any, *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name in names]


def _table(
    name: str, key: str, *parts: sa.schema.SchemaItem, rowid: bool = False, since: str = "0001"
) -> sa.Table:
    primary_key = sa.PrimaryKeyConstraint(*key.split(), name=f"{name}_pkey")
    info = {"since": since}
    return sa.Table(name, metadata, *parts, primary_key, sqlite_with_rowid=rowid, info=info)


def is_present(connection: sa.Connection, part: sa.Table | sa.ColumnElement[Any]) -> bool:
    """Whether the open catalogue has this table or column: an older format may lack it."""
    return connection.info.get("revision", REVISIONS[-1]) >= since(part)


def since(part: Any) -> str:
    """The first format that has a table, or a column that was added to one."""
    return part.info.get("since", REVISIONS[0])


def _class_label() -> sa.Column[str]:
    return sa.Column("class_label", _Name, sa.ForeignKey("costas_class.label"), nullable=False)


finite_field = _table(
    "finite_field",
    "q",
    sa.Column("q", sa.Integer, autoincrement=False),
    *_required(sa.Integer, "p", "m"),
    *_required(sa.Text, "polynomial"),
    *_required(sa.Integer, "classes", "arrays"),
    sa.CheckConstraint("p >= 2 AND m >= 1 AND q % p = 0", name="field_size"),
)

field_power = _table(
    "field_power",
    "q exponent",
    sa.Column("q", sa.Integer, sa.ForeignKey("finite_field.q"), nullable=False),
    *_required(sa.Integer, "exponent", "element", "lempel", "inverse"),
    sa.UniqueConstraint("q", "element", name="field_power_element"),
    sa.CheckConstraint("element > 0 AND element < q AND lempel < q", name="power_range"),
)

costas_class = _table(
    "costas_class",
    "label",
    *_required(_Name, "label"),
    *_required(sa.Integer, "n", "hop", "transposed_hop"),
    sa.Column(
        "min_hop",
        sa.Integer,
        sa.Computed("CASE WHEN hop < transposed_hop THEN hop ELSE transposed_hop END", True),
    ),
    sa.Column("q", sa.Integer, sa.ForeignKey("finite_field.q")),
    *_required(sa.SmallInteger, "symmetry", *PEAK_COLUMNS, *ORIGIN_COLUMNS),
    *_required(sa.SmallInteger, *RECIPE_COLUMNS, "checksum"),
    *_required(sa.Boolean, "is_lempel"),
    *_required(_Name, "method"),
    sa.CheckConstraint("n >= 1 AND hop >= 0 AND transposed_hop >= 0", name="class_hops"),
    sa.CheckConstraint("symmetry BETWEEN 0 AND 4 AND turn BETWEEN 0 AND 7", name="class_symmetry"),
    # SQLite builds a table for a long IN list in each statement. The CASE spares common rows that.
    sa.CheckConstraint(
        f"CASE WHEN q IS NULL THEN method = '{IMPORTED}' "
        f"WHEN {IS_RARE} THEN method IN ({_METHODS}) ELSE TRUE END",
        name="class_method",
    ),
    sa.Index("class_by_order", "n", "min_hop"),
    sa.Index("class_by_field", "q"),
    *(
        sa.Index(name, *columns, sqlite_where=sa.text(where), postgresql_where=sa.text(where))
        for name, columns, where in (
            ("class_by_rare_method", ("method", "n"), IS_RARE),
            ("class_if_symmetric", ("n",), IS_SYMMETRIC),
        )
    ),
)

array_label = _table(
    "array_label",
    "label",
    *_required(_Name, "label"),
    *_required(sa.SmallInteger, "orientation"),
    since="0002",
)

further_construction = _table(
    "further_construction",
    "class_label method q",
    _class_label(),
    *_required(_Name, "method"),
    sa.Column("q", sa.Integer, sa.ForeignKey("finite_field.q"), nullable=False),
    *_required(sa.SmallInteger, *RECIPE_COLUMNS),
    sa.CheckConstraint(f"method IN ({_METHODS}) AND turn BETWEEN 0 AND 7", name="further_method"),
    sa.Index("further_by_field", "q"),
)

stored_permutation = _table(
    "stored_permutation",
    "class_label",
    _class_label(),
    *_required(sa.Text, "frequencies"),
    rowid=True,
)

class_source = _table(
    "class_source",
    "source class_label",
    *_required(_Name, "source"),
    _class_label(),
    sa.Index("source_by_class", "class_label"),
)

order_summary = _table(
    "order_summary",
    "n",
    sa.Column("n", sa.Integer, autoincrement=False),
    *_required(sa.Integer, "classes", "arrays", "min_hop"),
)

search_run = _table(
    "search_run",
    "n max_hop",
    *_required(sa.Integer, "n", "max_hop"),
    *(sa.Column(name, sa.Integer) for name in ("pieces", "pieces_done", "arrays", "checksum")),
    sa.CheckConstraint(
        "max_hop >= 0 AND max_hop < n AND (pieces IS NULL) <> (arrays IS NULL)", name="search_state"
    ),
    since="0004",
)

search_piece = _table(
    "search_piece",
    "n max_hop piece",
    *_required(sa.Integer, "n", "max_hop", "piece"),
    sa.ForeignKeyConstraint(["n", "max_hop"], ["search_run.n", "search_run.max_hop"]),
    since="0004",
)

row_tally = _table(
    "row_tally",
    "table_name",
    *_required(_Name, "table_name"),
    *_required(sa.Integer, "row_count"),
    sa.Column("checksum", sa.BigInteger, info={"since": "0005"}),
    since="0003",
)

# The remaining tables are constant.
class_member = _table(
    "class_member",
    "symmetry turn orientation",
    *_required(sa.SmallInteger, "symmetry", "turn", "orientation", "transform"),
    *_required(sa.Text, "name"),
    *_required(sa.Boolean, "can_be_lempel"),
)

member_pair = _table(
    "member_pair",
    "symmetry orientation relation",
    *_required(sa.SmallInteger, "symmetry", "orientation"),
    *_required(sa.Text, "relation"),
    *_required(sa.SmallInteger, "other_orientation", "measure"),
)

time_slot = _table("time_slot", "slot", sa.Column("slot", sa.Integer, autoincrement=False))

# Every table and view, with the first format that has it.
RELATIONS = {name: since(table) for name, table in metadata.tables.items()} | VIEWS
