"""What `help` shows is complete, and every example in a docstring runs."""

import doctest
import inspect
import re
import subprocess
import sys
from dataclasses import fields, is_dataclass
from importlib import import_module

import pytest

import catalogue
from catalogue.documenting.shared_texts import SHARED_TEXTS
from tests.support.pages import ROOT

PUBLIC = {name: getattr(catalogue, name) for name in catalogue.__all__}
FUNCTIONS = [name for name, found in PUBLIC.items() if not isinstance(found, type)]
QUESTIONS = ["Filter", "Shape"]
RESULTS = [name for name, found in PUBLIC.items() if is_dataclass(found) and name not in QUESTIONS]
MODULES_WITH_EXAMPLES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted((ROOT / "catalogue").rglob("*.py"))
    if ">>> " in path.read_text("utf-8")
]


def entries(name, section):
    """Each entry of a section, as its first line and its description."""
    pattern = rf"^{section}\n-+\n(.*?)\n\n(?=\w+\n-+$)"
    found = re.search(pattern, inspect.getdoc(PUBLIC[name]), re.M | re.S)
    return re.findall(r"^(\S.*)((?:\n+ .*)*)", found[1], re.M) if found else []


def described(name, section):
    """The type of each name in a section. Each must have a description, and stand once."""
    types = {}
    for heading, description in entries(name, section):
        assert description.rstrip().endswith("."), heading
        names, _, kind = heading.partition(" : ")
        for own in names.lstrip("*").split(", "):
            assert own not in types
            types[own] = kind
    return types


@pytest.mark.parametrize("name", FUNCTIONS + QUESTIONS)
def test_the_parameters_are_those_of_the_signature(name):
    expected = {}
    for own, parameter in inspect.signature(PUBLIC[name]).parameters.items():
        has_default = parameter.default is not parameter.empty
        default = f", default {parameter.default!r}" if has_default else ""
        expected[own] = f"{parameter.annotation}{default}"
    assert list(described(name, "Parameters").items()) == list(expected.items())
    raised = described(name, "Raises")
    assert raised
    assert all(issubclass(PUBLIC[error], catalogue.CatalogueError) for error in raised)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_result_is_that_of_the_signature(name):
    (kind,) = described(name, "Returns") | described(name, "Yields")
    annotation = inspect.signature(PUBLIC[name]).return_annotation
    words = set(re.findall(r"\w+", kind.rpartition(".")[2].lower())) - {"of", "or"}
    assert words <= set(re.findall(r"\w+", annotation.lower()))


@pytest.mark.parametrize("name", RESULTS)
def test_the_attributes_are_the_fields(name):
    types = described(name, "Attributes")
    assert set(types) == {field.name for field in fields(PUBLIC[name])}
    assert all(types.values())


def test_every_public_name_has_an_example_that_starts_from_nothing():
    for name, found in PUBLIC.items():
        examples = found.__doc__.partition("Examples\n")[2]
        assert ">>> import catalogue\n" in examples, name


def test_every_shared_text_is_shared():
    for section, texts in SHARED_TEXTS.items():
        descriptions = [text.split() for name in PUBLIC for _, text in entries(name, section)]
        assert [name for name, text in texts.items() if descriptions.count(text.split()) < 2] == []


def test_signatures_name_their_types():
    assert str(inspect.signature(catalogue.show)) == (
        "(array: ArrayName, *, db: FilePath | None = None, reporter: Reporter = Reporter())"
        " -> Details"
    )
    assert "(n: Orders, where: Filter = Filter(), *" in str(inspect.signature(catalogue.best))
    for name in FUNCTIONS + QUESTIONS + RESULTS:
        for parameter in inspect.signature(PUBLIC[name]).parameters.values():
            assert len(str(parameter)) < 90, name
            assert "." not in parameter.annotation.replace("...", ""), name


def test_python_may_drop_the_docstrings():
    program = "import catalogue as c; print(c.is_costas([1, 2]), c.Filter(7), c.is_costas.__doc__)"
    printed = subprocess.check_output([sys.executable, "-OO", "-B", "-c", program], text=True)
    assert printed == "True Filter(order=7) None\n"


@pytest.mark.parametrize("module", MODULES_WITH_EXAMPLES)
def test_the_examples_run(module):
    result = doctest.testmod(import_module(module), optionflags=doctest.ELLIPSIS)
    assert result.attempted > 0 == result.failed
