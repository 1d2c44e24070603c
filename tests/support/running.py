"""Running the command line, in this process or as a real one."""

import json
import os
import signal
import subprocess
import sys
import time
from functools import cache

import psutil
import pytest
import typer.testing
from typer.testing import CliRunner

from catalogue.cli.app import app
from tests.support.pages import ROOT

COMMAND = [sys.executable, "-P", "-m", "catalogue"]
# The exit codes other than success.
NEGATIVE_ANSWER, REFUSED, INTERRUPTED = 1, 2, 128 + signal.SIGINT
KILLED = 9 if os.name == "nt" else -signal.SIGKILL

# On Windows, Ctrl-C goes to every program of a console, and only one of them can send it.
_PRESS_CTRL_C = """
import ctypes, sys
kernel = ctypes.windll.kernel32
kernel.FreeConsole()
assert kernel.AttachConsole(int(sys.argv[1]))
kernel.SetConsoleCtrlHandler(None, True)
assert kernel.GenerateConsoleCtrlEvent(0, 0)
"""

# Typer's runner would build every command anew for each call, which takes longer than most do.
typer.testing._get_command = cache(typer.main.get_command)


def run(*arguments, code=0, input=None):
    """The command's result, which must have this exit code."""
    result = CliRunner().invoke(app, list(map(str, arguments)), input, catch_exceptions=False)
    assert result.exit_code == code, result.output
    return result


def answer(*arguments, **options):
    return json.loads(run(*arguments, "--format", "json", **options).stdout)


def refusal(*arguments, **options):
    """The message for bad input, which must leave standard output empty."""
    result = run(*arguments, code=REFUSED, **options)
    assert result.stdout == ""
    return result.stderr


def start(*arguments, program=COMMAND, **options):
    """A process in a session or a console of its own, so that `interrupt` reaches no other."""
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    apart = {"start_new_session": True, "creationflags": getattr(subprocess, "CREATE_NO_WINDOW", 0)}
    options = {"encoding": "utf-8", **pipes, **apart, **options}
    return subprocess.Popen([*program, *map(str, arguments)], **options)


def interrupt(process):
    """Press Ctrl-C."""
    if os.name == "nt":
        finish(start("-c", _PRESS_CTRL_C, process.pid, program=[sys.executable]))
    else:
        os.killpg(process.pid, signal.SIGINT)


def kill(process):
    """End it at once, with the exit code KILLED."""
    os.kill(process.pid, 9)


def workers_of(process):
    """Its workers, without the launchers that start them on Windows."""
    found = psutil.Process(process.pid).children(recursive=True)
    return [one for one in found if "worker" in one.cmdline()[-1] and not one.children()]


def finish(process, code=0):
    """Its standard output and error."""
    try:
        out, err = process.communicate(timeout=180)
    finally:
        process.kill()
    assert process.returncode == code, err
    assert "Traceback" not in err
    return out, err


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "the awaited state never came"
        time.sleep(0.03)  # asking more often takes a core from what is awaited
    return outcome


def shared(name):
    """A path among the reference data beside the checkout."""
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"../shared/{name} is not on this machine")
    return path


def typed(f):
    return ",".join(map(str, f))


def numbers_in(text):
    return [
        tuple(map(int, line.split())) for line in text.splitlines() if line.strip()[:1].isdigit()
    ]
