"""Create the tables, the constants and the public views.

A migration must never change, so this one imports nothing from the package.
"""

from itertools import product
from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

NAME = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
TURNS = (
    "identity",
    "horizontal_flip",
    "vertical_flip",
    "half_turn",
    "transpose",
    "three_quarter_turn",
    "quarter_turn",
    "antitranspose",
)
MEASURES = (1, 2, 3, 6, 4, 7)
METHODS = (
    "'W1exp', 'G2', 'W2', 'G3', 'W3', 'G4', 'T4', 'G4*', 'G5*', 'W0', 'G1', 'G0', "
    "'Rickard-Welch', 'Rickard-Golomb', 'Welch-trim', 'Golomb-trim'"
)
WELCH = "'W1exp', 'W2', 'W3', 'Welch-trim'"
GOLOMB = "'G2', 'G3', 'G4', 'T4', 'G4*', 'G5*', 'Golomb-trim'"
# A canonical member for each value of the `symmetry` column.
EXAMPLES = ((1, 3, 4, 2), (1, 2, 4, 3), (1, 3, 4, 2, 5), (1, 2), (1,))


def columns(kind: Any, names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name in names.split()]


def table(name: str, key: str, *parts: sa.schema.SchemaItem, rowid: bool = False) -> sa.Table:
    primary_key = sa.PrimaryKeyConstraint(*key.split(), name=f"{name}_pkey")
    return op.create_table(name, *parts, primary_key, sqlite_with_rowid=rowid)


def reference(name: str, kind: Any, target: str, nullable: bool = False) -> sa.Column[Any]:
    return sa.Column(name, kind, sa.ForeignKey(target), nullable=nullable)


def number(name: str) -> sa.Column[int]:
    return sa.Column(name, sa.Integer, autoincrement=False)


def create_tables() -> None:
    table(
        "finite_field",
        "q",
        number("q"),
        *columns(sa.Integer, "p m"),
        *columns(sa.Text, "polynomial"),
        *columns(sa.Integer, "classes arrays"),
        sa.CheckConstraint("p >= 2 AND m >= 1 AND q % p = 0", name="field_size"),
    )
    table(
        "field_power",
        "q exponent",
        reference("q", sa.Integer, "finite_field.q"),
        *columns(sa.Integer, "exponent element lempel inverse"),
        sa.UniqueConstraint("q", "element", name="field_power_element"),
        sa.CheckConstraint("element > 0 AND element < q AND lempel < q", name="power_range"),
    )
    metrics = " ".join(f"{TURNS[m]}_{kind}" for kind in ("peak", "at_origin") for m in MEASURES)
    least_hop = "CASE WHEN hop < transposed_hop THEN hop ELSE transposed_hop END"
    table(
        "costas_class",
        "label",
        *columns(NAME, "label"),
        *columns(sa.Integer, "n hop transposed_hop"),
        sa.Column("min_hop", sa.Integer, sa.Computed(least_hop, persisted=True)),
        reference("q", sa.Integer, "finite_field.q", nullable=True),
        *columns(sa.SmallInteger, f"symmetry {metrics} a b x y turn checksum"),
        *columns(sa.Boolean, "is_lempel"),
        *columns(NAME, "method"),
        sa.CheckConstraint("n >= 1 AND hop >= 0 AND transposed_hop >= 0", name="class_hops"),
        sa.CheckConstraint(
            "symmetry BETWEEN 0 AND 4 AND turn BETWEEN 0 AND 7", name="class_symmetry"
        ),
        sa.CheckConstraint(
            "CASE WHEN q IS NULL THEN method = 'imported' "
            f"WHEN method NOT IN ('W1exp', 'G2') THEN method IN ({METHODS}) ELSE TRUE END",
            name="class_method",
        ),
    )
    op.create_index("class_by_order", "costas_class", ["n", "min_hop"])
    op.create_index("class_by_field", "costas_class", ["q"])
    for name, indexed, where in (
        ("class_by_rare_method", ["method", "n"], sa.text("method NOT IN ('W1exp', 'G2')")),
        ("class_if_symmetric", ["n"], sa.text("symmetry > 0")),
    ):
        op.create_index(name, "costas_class", indexed, sqlite_where=where, postgresql_where=where)
    table(
        "further_construction",
        "class_label method q",
        reference("class_label", NAME, "costas_class.label"),
        *columns(NAME, "method"),
        reference("q", sa.Integer, "finite_field.q"),
        *columns(sa.SmallInteger, "a b x y turn"),
        sa.CheckConstraint(
            f"method IN ({METHODS}) AND turn BETWEEN 0 AND 7", name="further_method"
        ),
    )
    op.create_index("further_by_field", "further_construction", ["q"])
    table(
        "stored_permutation",
        "class_label",
        reference("class_label", NAME, "costas_class.label"),
        *columns(sa.Text, "frequencies"),
        rowid=True,
    )
    table(
        "class_source",
        "source class_label",
        *columns(NAME, "source"),
        reference("class_label", NAME, "costas_class.label"),
    )
    op.create_index("source_by_class", "class_source", ["class_label"])
    table("order_summary", "n", number("n"), *columns(sa.Integer, "classes arrays min_hop"))


def image(f: tuple[int, ...], turn: int) -> tuple[int, ...]:
    slots = range(1, len(f) + 1)
    f = tuple(f.index(slot) + 1 for slot in slots) if turn & 4 else f
    f = f[::-1] if turn & 1 else f
    return tuple(len(f) + 1 - value for value in f) if turn & 2 else f


def create_constants() -> None:
    """Tabulate the symmetries of the square by trying them on the EXAMPLES."""
    members = table(
        "class_member",
        "symmetry turn orientation",
        *columns(sa.SmallInteger, "symmetry turn orientation transform"),
        *columns(sa.Text, "name"),
        *columns(sa.Boolean, "can_be_lempel"),
    )
    pairs = table(
        "member_pair",
        "symmetry orientation relation",
        *columns(sa.SmallInteger, "symmetry orientation"),
        *columns(sa.Text, "relation"),
        *columns(sa.SmallInteger, "other_orientation measure"),
    )
    generic = EXAMPLES[0]
    member_rows, pair_rows = [], []
    for symmetry, f in enumerate(EXAMPLES):
        images = [image(f, turn) for turn in range(8)]
        for orientation, member in enumerate(images[: len(set(images))]):
            for turn in range(8):
                built = next(other for other in images if image(other, turn) == f)
                transform = next(t for t in range(8) if image(built, t) == member)
                # Both arrays of order 2 are symmetric, but only 2 1 is a Lempel array.
                lempel = image(member, 4) == member and member != (1, 2)
                row = (symmetry, turn, orientation, transform, TURNS[orientation], lempel)
                member_rows.append(dict(zip(members.c.keys(), row, strict=True)))
            for relation, seen in product(range(1, 8), repeat=2):
                turned = image(image(generic, orientation), relation)
                if image(image(generic, seen), orientation) == turned:
                    measure = MEASURES.index(6 if seen == 5 else seen)
                    other = images.index(image(member, relation))
                    pair = (symmetry, orientation, TURNS[relation], other, measure)
                    pair_rows.append(dict(zip(pairs.c.keys(), pair, strict=True)))
    op.bulk_insert(members, member_rows)
    op.bulk_insert(pairs, pair_rows)
    table("time_slot", "slot", number("slot"))
    op.execute(
        "INSERT INTO time_slot WITH RECURSIVE counted (slot) AS "
        "(SELECT 1 UNION ALL SELECT slot + 1 FROM counted WHERE slot < 10000) "
        "SELECT slot FROM counted"
    )


def recipe(w: str) -> str:
    return f"""replace({w}.method, '*', 'star')
      || CASE WHEN {w}.method LIKE '%W%' THEN ':p=' || {w}.q || ',g=' || {w}.a || ',c='
              ELSE ':q=' || {w}.q || ',a=' || {w}.a || ',b=' END || {w}.b
      || CASE WHEN {w}.method = 'Rickard-Welch' THEN ',rows=' || {w}.y
              WHEN {w}.method = 'Rickard-Golomb' THEN ',cols=' || {w}.x || ',rows=' || {w}.y
              WHEN {w}.method LIKE '%-trim'
                THEN ',left=' || {w}.x || ',top=' || {w}.y || ',n=' || c.n
              ELSE '' END"""


def measured(kind: str) -> str:
    cases = "".join(f"\n      WHEN {i} THEN c.{TURNS[m]}_{kind}" for i, m in enumerate(MEASURES))
    return f"CAST(CASE p.measure{cases} END AS INTEGER) AS {kind}"


# CROSS JOIN keeps SQLite to the order written, so that a filter reaches the class's indexes.
VIEWS = {
    "fields": "SELECT q, p, m, polynomial, classes, arrays FROM finite_field",
    "orders": "SELECT n, classes, arrays, min_hop FROM order_summary",
    "classes": """
SELECT label AS class_label, n,
    CASE symmetry WHEN 0 THEN 8 WHEN 3 THEN 2 WHEN 4 THEN 1 ELSE 4 END AS size,
    min_hop, method, q, symmetry > 0 AS is_symmetric, is_lempel
FROM costas_class""",
    "arrays": """
SELECT c.label || '-' || m.orientation AS label, c.label AS class_label, c.n,
    m.name AS orientation,
    CASE WHEN m.orientation < 4 THEN c.hop ELSE c.transposed_hop END AS max_hop,
    CASE WHEN c.method = 'W1exp' AND m.transform >= 4 THEN 'W1log' ELSE c.method END AS method,
    c.q, c.symmetry > 0 AS is_symmetric, c.is_lempel AND m.can_be_lempel AS is_lempel
FROM costas_class c CROSS JOIN class_member m
WHERE m.symmetry = c.symmetry AND m.turn = c.turn""",
    "constructions": f"""
SELECT c.label AS class_label, c.n, c.method, c.q, {recipe("c")} AS recipe
FROM costas_class c WHERE c.method <> 'imported'
UNION ALL
SELECT c.label, c.n, CAST('W1log' AS TEXT), c.q, 'W1log:p=' || c.q || ',g=' || c.a || ',c=' || c.b
FROM costas_class c WHERE c.method = 'W1exp'
UNION ALL
SELECT f.class_label, c.n, f.method, f.q, {recipe("f")}
FROM further_construction f JOIN costas_class c ON c.label = f.class_label""",
    "flip_correlations": f"""
SELECT c.label || '-' || p.orientation AS label, c.label AS class_label, c.n, p.relation,
    c.label || '-' || p.other_orientation AS other_label,
    {measured("peak")},
    {measured("at_origin")}
FROM costas_class c CROSS JOIN member_pair p
WHERE p.symmetry = c.symmetry""",
    "dots": f"""
SELECT label, class_label, n,
    abs(transform % 2 * (n + 1) - CASE WHEN transform < 4 THEN i ELSE f END) AS slot,
    abs(transform / 2 % 2 * (n + 1) - CASE WHEN transform < 4 THEN f ELSE i END) AS frequency
FROM (
    SELECT c.label || '-' || m.orientation AS label, c.label AS class_label, c.n, m.transform,
        s.slot AS i,
        CASE WHEN c.method IN ({WELCH}) THEN (
            SELECT e.element FROM field_power e
            WHERE e.q = c.q AND e.exponent = (s.slot - 1 + c.x + c.b) * (
                SELECT g.exponent FROM field_power g WHERE g.q = c.q AND g.element = c.a
            ) % (c.q - 1)
        ) - c.y
        WHEN c.method IN ({GOLOMB}) THEN (
            SELECT e.lempel FROM field_power e
            WHERE e.q = c.q AND e.exponent = (s.slot + c.x) * c.a % (c.q - 1)
        ) * (
            SELECT e.inverse FROM field_power e WHERE e.q = c.q AND e.exponent = c.b
        ) % (c.q - 1) - c.y
        ELSE (
            SELECT CAST(substr(k.frequencies, 6 * s.slot - 5, 6) AS INTEGER)
            FROM stored_permutation k WHERE k.class_label = c.label
        ) END AS f
    FROM costas_class c CROSS JOIN class_member m CROSS JOIN time_slot s
    WHERE m.symmetry = c.symmetry AND m.turn = c.turn AND s.slot <= c.n
) AS built""",
    "sources": """
SELECT s.class_label, c.n, s.source
FROM class_source s JOIN costas_class c ON c.label = s.class_label""",
}


def upgrade() -> None:
    create_tables()
    create_constants()
    for name, query in VIEWS.items():
        op.execute(f"CREATE VIEW {name} AS {query}".replace(":", r"\:"))


def downgrade() -> None:
    for name in VIEWS:
        op.execute(f"DROP VIEW {name}")
    for name in (
        "time_slot",
        "member_pair",
        "class_member",
        "order_summary",
        "class_source",
        "stored_permutation",
        "further_construction",
        "costas_class",
        "field_power",
        "finite_field",
    ):
        op.drop_table(name)
