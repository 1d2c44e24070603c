"""Give each array's label an index, and add the views `array_metrics` and `permutations`.

An engine can only look up what is stored, so the labels get a narrow table of their own. The
views join it to the classes in both directions: a class gives its labels, and a label its class.

A migration must never change, so this one imports nothing from the package.
"""

from itertools import pairwise
from typing import Any

import sqlalchemy as sa
from alembic import context, op

revision = "0002"
down_revision = "0001"

NAME = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
# For each relation, which stored value it is for the orientations 0 to 7.
FLIPS, DIAGONALS = ("horizontal_flip", "vertical_flip"), ("transpose", "antitranspose")
SEEN_AS = {
    "horizontal_flip": [FLIPS[side] for side in (0, 0, 0, 0, 1, 1, 1, 1)],
    "vertical_flip": [FLIPS[side] for side in (1, 1, 1, 1, 0, 0, 0, 0)],
    "half_turn": ["half_turn"] * 8,
    "quarter_turn": ["quarter_turn"] * 8,
    "three_quarter_turn": ["quarter_turn"] * 8,
    "transpose": [DIAGONALS[side] for side in (0, 1, 1, 0, 0, 1, 1, 0)],
    "antitranspose": [DIAGONALS[side] for side in (1, 0, 0, 1, 1, 0, 0, 1)],
}
CHANGED, ADDED = ("arrays", "flip_correlations", "dots"), ("array_metrics", "permutations")


def first() -> Any:
    """The first migration, whose parts this one reuses."""
    return context.script.get_revision(down_revision).module


def is_sqlite() -> bool:
    return op.get_context().dialect.name == "sqlite"


def labelled(x: str, orientation: str) -> str:
    """The join of the class `c` to the label of one member, under the alias `x`."""
    forth = f"{x}.label = c.label || '-' || {orientation}"
    if is_sqlite():
        return f"JOIN array_label {x} ON {forth} AND c.label = substr({x}.label, -2, -20)"
    # PostgreSQL drops an outer join that a query does not use, and makes it an inner one when the
    # query filters or joins on the label.
    back = f"c.label = left({x}.label, -2) AND {orientation} = {x}.orientation"
    return f"LEFT JOIN array_label {x} ON {forth} AND {back}"


def of_class(table: str, alias: str, condition: str) -> str:
    """PostgreSQL's join of a small constant table. OFFSET keeps it from coming before the class."""
    return f"CROSS JOIN LATERAL (SELECT * FROM {table} WHERE {condition} OFFSET 0) {alias}"


def members() -> tuple[str, str]:
    """The tables that give a row for each array, `c` and `x`, and the array's orientation."""
    if not is_sqlite():
        # A union counts as one table, and the planner reorders joins of at most eight.
        copies = "\n    UNION ALL ".join(
            f"SELECT *, {turn} AS orientation FROM costas_class" for turn in range(8)
        )
        size = "CASE symmetry WHEN 0 THEN 8 WHEN 3 THEN 2 WHEN 4 THEN 1 ELSE 4 END"
        # The second test is the whole condition, but the planner can estimate only the first.
        is_member = f"symmetry = 0 OR orientation < {size}"
        tables = f"(SELECT * FROM ({copies}) copies WHERE {is_member}) c"
        return f"{tables}\n    {labelled('x', 'c.orientation')}", "c.orientation"
    # One range costs a third of eight look-ups. The planner must be told how short it is.
    tables = """costas_class c JOIN array_label x
    ON likelihood(x.label > c.label, 0.0001) AND likelihood(x.label < c.label || '.', 0.0001)
    AND c.label = substr(x.label, -2, -20)"""
    return tables, "x.orientation"


def member_condition(orientation: str) -> str:
    return f"m.symmetry = c.symmetry AND m.turn = c.turn AND m.orientation = {orientation}"


def array_columns(orientation: str) -> str:
    names = " ".join(f"WHEN {turn} THEN '{name}'" for turn, name in enumerate(first().TURNS))
    return f"""x.label, c.label AS class_label, c.n,
    CASE {orientation} {names} END AS orientation,
    CASE WHEN {orientation} < 4 THEN c.hop ELSE c.transposed_hop END AS max_hop,
    CASE WHEN c.method = 'W1exp' AND c.symmetry = 0 AND ({orientation} < 4) <> (c.turn < 4)
        THEN 'W1log' ELSE c.method END AS method,
    c.q, c.symmetry > 0 AS is_symmetric,
    CASE WHEN c.is_lempel THEN (
        SELECT m.can_be_lempel FROM class_member m WHERE {member_condition(orientation)}
    ) ELSE c.is_lempel END AS is_lempel"""


def metric(relation: str, kind: str, orientation: str) -> str:
    usual, *others = dict.fromkeys(SEEN_AS[relation])
    value = f"c.{usual}_{kind}"
    for other in others:
        # The bits of the mask are the orientations that see the other value.
        mask = sum(1 << turn for turn, seen in enumerate(SEEN_AS[relation]) if seen == other)
        sees_other = f"({mask} >> {orientation}) & 1 = 1"
        if mask == 0b11110000:
            sees_other = f"{orientation} >= 4"
        value = f"CASE WHEN {sees_other} THEN c.{other}_{kind} ELSE {value} END"
    # PostgreSQL would multiply small integers in 16 bits.
    return f"{value if is_sqlite() else f'CAST({value} AS INTEGER)'} AS {relation}_{kind}"


def built_frequency() -> str:
    """The frequency in the slot `s.slot` of the array that the class `c` was built as."""
    dots = first().VIEWS["dots"]
    return dots[dots.index("CASE WHEN c.method IN") : dots.index(" AS f\n")]


SLOT = "abs(transform % 2 * (n + 1) - CASE WHEN transform < 4 THEN i ELSE f END)"
FREQUENCY = "abs(transform / 2 % 2 * (n + 1) - CASE WHEN transform < 4 THEN f ELSE i END)"


def views() -> dict[str, str]:
    tables, orientation = members()
    metrics = ",\n    ".join(
        metric(relation, kind, orientation)
        for relation in SEEN_AS
        for kind in ("peak", "at_origin")
    )
    is_member, is_slot = member_condition(orientation), "slot BETWEEN 1 AND c.n"
    dots = f"""(
        SELECT c.n, m.transform, s.slot AS i, {built_frequency()} AS f
        FROM class_member m CROSS JOIN time_slot s WHERE {is_member} AND {is_slot}) AS built"""
    if is_sqlite():
        ordered = f"SELECT {FREQUENCY} AS frequency FROM {dots} ORDER BY {SLOT}"
        permutation = f"SELECT group_concat(frequency, ' ') FROM ({ordered})"
        with_slot = f"""{tables}
    JOIN class_member m ON {is_member}
    JOIN time_slot s ON s.slot <= c.n"""
        with_pair = f"""{tables}
    JOIN member_pair p ON p.symmetry = c.symmetry AND p.orientation = {orientation}"""
    else:
        permutation = f"SELECT string_agg({FREQUENCY}::text, ' ' ORDER BY {SLOT}) FROM {dots}"
        slots = "class_member m, time_slot"
        with_slot = f"{tables}\n    {of_class(slots, 's', f'{is_member} AND {is_slot}')}"
        # The sum hides how many pairs a class has. Knowing that, the planner would sooner read
        # all labels, twice, than look up those of one order.
        with_pair = f"""costas_class c {of_class("member_pair", "p", "symmetry + 0 = c.symmetry")}
    {labelled("x", "p.orientation")}"""
    return {
        "arrays": f"SELECT {array_columns(orientation)}\nFROM {tables}",
        "array_metrics": f"SELECT {array_columns(orientation)},\n    {metrics}\nFROM {tables}",
        "flip_correlations": f"""
SELECT x.label, c.label AS class_label, c.n, p.relation, y.label AS other_label,
    {first().measured("peak")},
    {first().measured("at_origin")}
FROM {with_pair}
    {labelled("y", "p.other_orientation")}""",
        "dots": f"""
SELECT label, class_label, n, {SLOT} AS slot, {FREQUENCY} AS frequency
FROM (
    SELECT x.label, c.label AS class_label, c.n, transform, s.slot AS i, {built_frequency()} AS f
    FROM {with_slot}
) AS built""",
        "permutations": f"""
SELECT x.label, c.label AS class_label, c.n, ({permutation}) AS permutation
FROM {tables}""",
    }


def define(name: str, query: str) -> None:
    """On PostgreSQL a replaced view keeps its grants, and the views that users built on it."""
    if is_sqlite() and name in CHANGED:
        op.execute(f"DROP VIEW {name}")
    create = "CREATE VIEW" if is_sqlite() or name in ADDED else "CREATE OR REPLACE VIEW"
    op.execute(f"{create} {name} AS {query}".replace(":", r"\:"))


def fill_labels() -> None:
    """An order at a time, for the progress bar, and in the index's order, which is the fastest."""
    counts: dict[str, int] = {}
    if not context.is_offline_mode():
        orders = op.get_bind().exec_driver_sql("SELECT n, arrays FROM order_summary")
        counts = {f"C{int(n)}-": arrays for n, arrays in orders}
    progress = context.config.attributes.get("progress", lambda done, total: None)
    # OR FAIL spares SQLite a journal for the statement.
    insert, done = "INSERT OR FAIL" if is_sqlite() else "INSERT", 0
    for low, high in pairwise(["A", *sorted(counts), "Z"]):
        op.execute(
            f"{insert} INTO array_label SELECT c.label || '-' || m.orientation, m.orientation "
            "FROM costas_class c CROSS JOIN class_member m "
            "WHERE m.symmetry = c.symmetry AND m.turn = c.turn "
            f"AND c.label >= '{low}' AND c.label < '{high}' ORDER BY c.label, m.orientation"
        )
        done += counts.get(low, 0)
        progress(done, sum(counts.values()))


def upgrade() -> None:
    columns = first().columns
    first().table(
        "array_label", "label", *columns(NAME, "label"), *columns(sa.SmallInteger, "orientation")
    )
    if is_sqlite():
        # Told that labels outnumber classes, the planner starts a whole pass from the classes.
        op.execute("ANALYZE array_label")  # makes the table of statistics
        op.execute("INSERT INTO sqlite_stat1 VALUES ('array_label', 'array_label', '8000000 1')")
    fill_labels()
    for name, query in views().items():
        define(name, query)


def downgrade() -> None:
    for name in ADDED:
        op.execute(f"DROP VIEW {name}")
    for name in CHANGED:
        define(name, first().VIEWS[name])
    op.drop_table("array_label")
