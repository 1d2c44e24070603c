"""Count the rows of the tables whose size follows from nothing else, for `verify`."""

import sqlalchemy as sa
from alembic import context, op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    first = context.script.get_revision("0001").module
    name, count = first.columns(first.NAME, "table_name"), first.columns(sa.Integer, "row_count")
    first.table("row_tally", "table_name", *name, *count)
    for table in ("further_construction", "stored_permutation", "class_source"):
        op.execute(f"INSERT INTO row_tally SELECT '{table}', count(*) FROM {table}")


def downgrade() -> None:
    op.drop_table("row_tally")
