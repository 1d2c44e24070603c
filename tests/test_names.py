"""Different things have different names."""

import ast
from collections import Counter
from pathlib import Path

import catalogue


def test_no_two_classes_share_a_name():
    names = Counter(
        node.name.lstrip("_")
        for path in Path(catalogue.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.ClassDef)
    )
    assert names["Array"] == 1
    assert [name for name, count in names.items() if count > 1] == []
