"""The documentation's examples run, and print what it shows."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import sigmf

import catalogue
from tests.cli.test_command_line import COMMANDS
from tests.support import plain
from tests.support.databases import execute
from tests.support.pages import ROOT, blocks

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def run_transcript(page):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    transcript = "".join(blocks(page, "console"))
    steps = re.findall(r"^\$ (.*\n(?:> .*\n)*)((?:(?!\$ ).*\n)*)", transcript, re.M)
    assert steps
    for command, shown in steps:
        line = command.replace("\n> ", "\n").strip()
        printed = subprocess.check_output(
            line if os.name == "nt" else ["bash", "-ec", line],
            shell=os.name == "nt",
            text=True,
            env=os.environ | {"PATH": path},
        )
        assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), printed


@pytest.mark.slow
def test_the_tutorial():
    Path("find.py").write_text("".join(blocks("docs/tutorial.md", "python")))
    run_transcript("docs/tutorial.md")
    recordings = [sigmf.fromfile(str(path)) for path in Path().glob("*.sigmf-meta")]
    sonars, chips, samples_per_chip = 6, 28, 480
    lengths = [len(recording.read_samples()) for recording in recordings]
    assert lengths == [chips * samples_per_chip] * sonars


@pytest.mark.slow
def test_the_readme():
    catalogue.populate(103)
    run_transcript("README.md")


def test_the_python_page():
    result = doctest.testfile(str(ROOT / "docs/python.md"), module_relative=False)
    assert result.attempted > 0 == result.failed


def test_pandas_reads_the_catalogue(file_db):
    shutil.copy(file_db, "catalogue.db")
    result = doctest.testfile(str(ROOT / "docs/schema.md"), module_relative=False)
    assert result.attempted > 0 == result.failed


@pytest.mark.slow
def test_datasette_browses_the_catalogue(file_db):
    shutil.copy(file_db, "catalogue.db")
    paths = re.findall(r"`(/catalogue/\S+)`", (ROOT / "docs/schema.md").read_text("utf-8"))
    for path, expected in zip(paths, ('<td class="col-max_hop', "1 2 4 8 16 3 6"), strict=True):
        command = [sys.executable, "-Xutf8", "-m", "datasette", "catalogue.db", "--get", path]
        assert expected in subprocess.check_output(command, encoding="utf-8")


def test_the_cookbook_answers_alike_on_both_engines(file_db, server_db):
    for query in blocks("docs/schema.md", "sql"):
        assert execute(file_db, query) == execute(server_db, query) != [], query
        assert catalogue.sql(query, db=file_db) == catalogue.sql(query, db=server_db)


def test_the_table_of_images_and_the_recipes():
    page = (ROOT / "docs/mathematics.md").read_text("utf-8")
    shown = re.findall(r"^\| [1-7] \| `(\w+)`.*\| ([0-9 ]+) \|$", page, re.M)
    assert {name: tuple(map(int, f.split())) for name, f in shown} == plain.images((1, 3, 4, 2))
    recipes = re.findall(r"`([\w-]+:[pq]=[^`]+)`", page)
    assert recipes
    assert all(plain.is_costas(catalogue.permutation(recipe)) for recipe in recipes)


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_and_option_is_documented(name):
    page = (ROOT / "docs/commands.md").read_text("utf-8")
    assert f"\n### {name}\n" in page
    options = [o for parameter in COMMANDS[name].params for o in parameter.opts if o[:2] == "--"]
    assert [option for option in options if option not in page] == []


def test_links_lead_somewhere():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            content = (page.parent / (target or page.name)).read_bytes().decode("utf-8", "replace")
            headings = re.findall(r"^#+ (.*)", content.lower(), re.M)
            slugs = [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings]
            assert not anchor or anchor in slugs, (page.name, target, anchor)
