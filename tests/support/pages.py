"""The examples in the documentation."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[2]


def blocks(page: str, language: str) -> list[str]:
    """The fenced blocks of one language."""
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text("utf-8"), re.M | re.S)


def narrow_queries() -> list[str]:
    """The cookbook's queries about one order, field or array."""
    return [
        q for q in blocks("docs/schema.md", "sql") if re.search(r"WHERE (\w\.)?(n|q|label) =", q)
    ]
