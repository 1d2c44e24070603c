"""The documentation's examples run, and print what it shows."""

import doctest
import os
import re
import shlex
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
from tests.support.running import interrupt, run, start

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def steps_in(transcript):
    """Each command of a transcript, with the output that is shown for it."""
    steps = re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", transcript, re.M)
    assert steps
    return steps


def in_a_shell(line):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    return subprocess.check_output(
        line if os.name == "nt" else ["bash", "-ec", line],
        shell=os.name == "nt",
        text=True,
        env=os.environ | {"PATH": path},
    )


def in_this_process(line):
    """Quicker than a shell, for a line that needs none."""
    program, *arguments = shlex.split(line)
    if arguments == ["serve"]:
        server = start("serve")
        address = server.stdout.readline()
        interrupt(server)
        server.communicate()
        return address
    return run(*arguments).stdout if program == "catalogue" else in_a_shell(line)


def run_transcript(page, output_of=in_a_shell):
    for line, shown in steps_in("".join(blocks(page, "console"))):
        printed = output_of(line.removeprefix("scripts/"))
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
    run_transcript("README.md")
    Path("catalogue.db").unlink()  # pytest would keep all 305 MB


@pytest.mark.slow
def test_the_examples_of_the_commands():
    run_transcript("docs/commands.md", in_this_process)


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_has_one_example_in_its_help_and_atop_its_section(name):
    page = (ROOT / "docs/commands.md").read_text("utf-8")
    transcript = re.search(rf"^### {name}\n\n```console\n(.*?)^```", page, re.M | re.S)[1]
    example, _ = steps_in(transcript)[-1]
    assert example.startswith(f"catalogue {name}")
    assert f"Example: {example}" in run(name, "--help").stdout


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
def test_every_option_is_documented(name):
    page = (ROOT / "docs/commands.md").read_text("utf-8")
    options = [o for parameter in COMMANDS[name].params for o in parameter.opts if o[:2] == "--"]
    assert [option for option in options if option not in page] == []


def test_links_lead_somewhere():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            content = (page.parent / (target or page.name)).read_bytes().decode("utf-8", "replace")
            headings = re.findall(r"^#+ (.*)", content.lower(), re.M)
            slugs = [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings]
            assert not anchor or anchor in slugs, (page.name, target, anchor)
