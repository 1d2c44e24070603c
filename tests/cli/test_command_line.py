"""What all commands have in common."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
import typer

import catalogue
from catalogue.cli.app import app
from catalogue.wording import shell_word
from tests.support.arrays import A_LABEL, A_RECIPE, FT8_DIGITS
from tests.support.pages import ROOT
from tests.support.running import (
    COMMAND,
    INTERRUPTED,
    REFUSED,
    answer,
    finish,
    interrupt,
    refusal,
    run,
    start,
)

COMMANDS = typer.main.get_command(app).commands
PRINTING = [
    "populate --max-q 80",
    "populate --max-q 99 --dry-run",
    "migrate",
    "search 13-15 --max-hop 9 --dry-run",
    "best 28-31 --by sidelobe --front",
    "family 27-29 --max-peak 2 --jobs 1",
    f"sidelobes {A_LABEL} --max-doppler 1kHz --chip-duration 1ms",
    "verify --sample 2",
    "best 70 --limit 2",
    "list --order 7",
    "list --order 53 --classes --relation transpose",
    f"show {A_LABEL}",
    "show Rickard-Golomb:q=8,a=1,b=2,cols=0,rows=3",
    "stats",
    "stats --by order",
    "stats --by field",
    "sql VALUES(1,2)",
    f"identify {FT8_DIGITS}",
    "sources",
    "family 28 --users 20 --time-limit 0.1",
    f"correlate {A_LABEL} {A_LABEL}",
    f"waveform {A_LABEL} --chip-duration 3ms --schedule",
    "near 32 --time-limit 0.1",
    f"best 30 --by interference --against {FT8_DIGITS} --limit 2",
    f"family 30 --users 3 --against {FT8_DIGITS}",
    "lempel 27",
    "hops --max-q 30",
]


@pytest.mark.parametrize("name", COMMANDS)
def test_everything_has_help(name):
    assert COMMANDS[name].help
    assert all(parameter.help or parameter.hidden for parameter in COMMANDS[name].params)
    shown = run(name, "--help").stdout + run("--help").stdout
    assert "\u2026" not in shown
    assert "<bool>" not in shown


def test_answers_fit_a_screen():
    catalogue.populate(q=[251])
    for command, most, has_excerpts in (
        ("family 250 --users 32 --time-limit 0.2", 50, True),
        ("best 250", 15, True),
        ("best 250 --limit 5", 15, False),  # the flips take the permutations' place
        ("show W1exp:p=499,g=7", 60, True),
    ):
        short, whole = run(*command.split()), run(*command.split(), "--full")
        assert len(short.output.splitlines()) <= most
        assert max(map(len, short.stdout.splitlines())) <= 80
        assert "--full" in short.stderr
        assert len(short.stdout) < len(whole.stdout)
        assert (" ... " in short.stdout, " ... " in whole.stdout) == (has_excerpts, False)


@pytest.mark.parametrize("command", PRINTING)
def test_each_format(command, file_db):
    arguments = *command.split(), "--db", file_db
    assert 0 < max(map(len, run(*arguments).stdout.splitlines())) <= 80
    assert "," in run(*arguments, "--format", "csv").stdout.splitlines()[0]
    is_one = arguments[0] in ("show", "family", "near", "sidelobes") and "27-29" not in arguments
    assert type(answer(*arguments)) is (dict if is_one else list)


def test_a_narrow_terminal_cuts_no_label(file_db, monkeypatch):
    monkeypatch.setenv("COLUMNS", "30")
    for command in ("list --order 10", f"show {A_LABEL}", "sql SELECT*FROM(arrays)WHERE(n=10)"):
        assert A_LABEL in run(*command.split(), "--db", file_db).stdout


@pytest.mark.slow
@pytest.mark.parametrize("command", ["export", "list --limit 0", "sql SELECT*FROM(dots)"])
def test_a_closed_pipe_is_no_error(command, file_db):
    process = start(*command.split(), "--db", file_db)
    assert process.stdout.readline()
    process.stdout.close()
    assert (process.wait(60), process.stderr.read()) == (0, "")


def test_redirected_output_is_the_same_bytes_on_every_system(file_db, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")  # as in a pipe on Windows

    def printed(*arguments):
        return start(*arguments, encoding=None).communicate()

    query = "SELECT 'Łódź' AS town, 'a' || char(13, 10) || 'b' AS lines"
    expected = 'town,lines\nŁódź,"a\r\nb"\n'.encode()
    assert printed("sql", query, "--format", "csv", "--db", file_db) == (expected, b"")
    assert "Łódź.db".encode() in printed("stats", "--db", "Łódź.db")[1]


def test_arguments_arrive_as_they_were_typed(file_db, monkeypatch):
    monkeypatch.setenv("TOWN", "Bergen")
    query = "SELECT 1 AS a$TOWN"
    assert finish(start("sql", query, "--format", "csv", "--db", file_db))[0] == "a$TOWN\n1\n"
    assert "at $TOWN[1].db:" in finish(start("stats", "--db", "$TOWN[1].db"), REFUSED)[1]


def test_the_shell_reads_a_suggested_command_as_it_was_meant():
    words = ["my arrays.db", "R&D (old)^2", "it's", "Łódź", "a;b,c", "C:\\my lab\\", 'a\\"b', ""]
    words.append('5" & echo x')
    Path("show.py").write_text("import json, sys; print(json.dumps(sys.argv[1:]))")
    command = " ".join(map(shell_word, [sys.executable, "show.py", *words]))
    assert json.loads(subprocess.check_output(command, shell=True)) == words
    assert f"--db {shell_word(words[0])}`" in refusal("stats", "--db", words[0])


@pytest.mark.skipif(os.name != "nt", reason="elsewhere the shell expands wildcards")
def test_wildcards_name_files_on_windows():
    for name in ("set[1] a.txt", "set[1] b.txt", "2"):
        Path(name).write_text("1 2 4 3")
    found = answer("identify", "set[1] *.txt", "[2 1]")
    assert [row["file"] for row in found] == ["set[1] a.txt", "set[1] b.txt", None]
    assert answer("import", "set[1] ?.txt")[0]["arrays_read"] == 2


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="it needs a pseudo-terminal")
@pytest.mark.parametrize("setting", [{}, {"NO_COLOR": "1"}])
def test_a_terminal_gets_a_progress_bar(setting):
    ours, theirs = os.openpty()
    process = start(
        "populate", "--q", 11, stderr=theirs, env=os.environ | {"TERM": "xterm"} | setting
    )
    assert process.wait(180) == 0
    drawn = os.read(ours, 2**16).decode()
    os.close(ours), os.close(theirs)
    assert "left:" in drawn
    assert ("\x1b[33m" in drawn) == (not setting)
    assert "\x1b" not in process.stdout.read()


@pytest.mark.skipif(os.name != "posix", reason="it closes file descriptors")
def test_closed_streams_count_as_empty():
    process = start("identify", "-", preexec_fn=lambda: os.closerange(0, 2))
    assert "holds no arrays" in finish(process, REFUSED)[1]


# What the scripts do once their environment is ready, with this one in its place.
AS_A_SCRIPT = f"""
import sys
sys.path.insert(0, {str(ROOT / "scripts")!r})
import environment
environment.PYTHON, environment.prepare = sys.executable, lambda extras: None
environment.run("", "-P", "-m", "catalogue")
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    "program", [COMMAND, [sys.executable, "-c", AS_A_SCRIPT]], ids=["own", "script"]
)
def test_ctrl_c_ends_a_long_query(db, program):
    endless = "WITH RECURSIVE c (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM c) SELECT i FROM c"
    process = start("sql", f"{endless} WHERE i < 9000", "--db", db, program=program)
    assert process.stdout.readline()
    interrupt(process)
    assert (
        finish(process, INTERRUPTED)[1] == "The command was interrupted. Finished work is kept.\n"
    )


def modules_imported_by(*arguments):
    python = [sys.executable, "-X", "importtime", "-m", "catalogue"]
    result = subprocess.run([*python, *arguments], capture_output=True, check=True)
    return {line.split()[-1].decode() for line in result.stderr.splitlines()}


def test_help_does_not_load_the_store():
    imported = modules_imported_by("waveform", "--help")
    assert "typer" in imported
    assert "sqlalchemy" not in imported


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        "best 10",
        "best 10 --by sidelobe",
        "list",
        f"show {A_LABEL}",
        f"show {A_RECIPE}",
        "stats",
        "sql VALUES(1)",
    ],
)
def test_look_ups_import_nothing_heavy(command, file_db):
    imported = modules_imported_by(*command.split(), "--db", file_db)
    assert "sqlalchemy" in imported
    assert not imported & {"numba", "sympy", "alembic", "matplotlib", "distributed", "psycopg"}
    assert not imported & {"scipy", "h5py", "python_calamine", "pyarrow"}
    assert not imported & {"catalogue.tasks.answers.notebooks", "catalogue.store.packed"}


@pytest.mark.parametrize(("typed", "offered"), [("fam", "family"), ("best 9 --max-h", "--max-hop")])
def test_a_shell_completes_commands_and_options(typed, offered):
    words = {"COMP_WORDS": f"catalogue {typed}", "COMP_CWORD": str(len(typed.split()))}
    process = start(env=os.environ | words | {"_CATALOGUE_COMPLETE": "complete_bash"})
    assert finish(process) == (f"{offered}\n", "")
