"""Record what exhaustive searches have covered, and show it in the view `searches`."""

import sqlalchemy as sa
from alembic import context, op

revision = "0004"
down_revision = "0003"

VIEW = """
CREATE VIEW searches AS
SELECT n, nullif(max_hop, n - 1) AS max_hop, arrays IS NOT NULL AS is_finished, arrays,
    pieces_done, pieces
FROM search_run"""


def upgrade() -> None:
    first = context.script.get_revision("0001").module
    first.table(
        "search_run",
        "n max_hop",
        *first.columns(sa.Integer, "n max_hop"),
        *(sa.Column(name, sa.Integer) for name in ("pieces", "pieces_done", "arrays", "checksum")),
        sa.CheckConstraint(
            "max_hop >= 0 AND max_hop < n AND (pieces IS NULL) <> (arrays IS NULL)",
            name="search_state",
        ),
    )
    first.table(
        "search_piece",
        "n max_hop piece",
        *first.columns(sa.Integer, "n max_hop piece"),
        sa.ForeignKeyConstraint(["n", "max_hop"], ["search_run.n", "search_run.max_hop"]),
    )
    op.execute("INSERT INTO row_tally VALUES ('search_run', 0), ('search_piece', 0)")
    op.execute(VIEW)


def downgrade() -> None:
    op.execute("DROP VIEW searches")
    op.execute("DELETE FROM row_tally WHERE table_name IN ('search_run', 'search_piece')")
    op.drop_table("search_piece")
    op.drop_table("search_run")
