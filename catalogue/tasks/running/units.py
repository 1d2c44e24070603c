"""The units of work that workers run.

Each imports Numba only when it is called, so the process that hands it out does without. This
module imports no database library, so a worker does without those.
"""

from catalogue.maths.measuring.rows import BuiltField


def build(q: int) -> BuiltField:
    """Build one field."""
    from catalogue.maths.measuring.build_field import build_field

    return build_field(q)
