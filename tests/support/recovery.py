"""What must hold after any fault."""

import catalogue
from tests.support.databases import contents

# Enough work that a fault can strike in the middle.
MAX_Q = 113


def stored_fields(db):
    try:
        return catalogue.sql("SELECT count(*) AS stored FROM fields", db=db)[0]["stored"]
    except catalogue.DatabaseError:
        return 0


def assert_recovers(db, undisturbed):
    """verify holds each stored field to its counts, so it passes only if all are whole."""
    assert all(check.passed for check in catalogue.verify(sample=0, db=db))
    catalogue.populate(MAX_Q, jobs=1, db=db)
    assert contents(db) == undisturbed
