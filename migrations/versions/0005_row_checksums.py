"""Keep a checksum of the rows that follow from nothing else, so that `verify` sees a change.

A migration must never change, so this one imports nothing from the package.
"""

from zlib import crc32

import sqlalchemy as sa
from alembic import context, op

revision = "0005"
down_revision = "0004"

ROWS = {
    "further_construction": """
        SELECT class_label, method, q, a, b, x, y, turn FROM further_construction""",
    "stored_permutation": "SELECT class_label, frequencies FROM stored_permutation",
    "class_source": "SELECT source, class_label FROM class_source",
}


def upgrade() -> None:
    op.execute("ALTER TABLE row_tally ADD COLUMN checksum BIGINT")
    for table, query in ROWS.items():
        update = f"UPDATE row_tally SET checksum = {{}} WHERE table_name = '{table}'"
        if context.is_offline_mode():  # a script cannot read rows, and leaves them unchecked
            op.execute(update.format(0) + " AND row_count = 0")
            continue
        with op.get_bind().execute(sa.text(query), execution_options={"yield_per": 1000}) as rows:
            total = sum(crc32("\t".join(map(str, row)).encode()) for row in rows)
        op.execute(update.format(total % 2**32))


def downgrade() -> None:
    op.execute("ALTER TABLE row_tally DROP COLUMN checksum")
    op.execute("UPDATE search_run SET checksum = NULL WHERE arrays IS NULL")
