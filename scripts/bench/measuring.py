"""Timing real commands, and printing each figure beside its target."""

import atexit
import compileall
import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

import psutil

CATALOGUE = (sys.executable, "-P", "-m", "catalogue")
MIB = 2**20
# The targets for exports are set against RELEASE.
FIRST_RELEASE, RELEASE, LAST_RELEASE = "8630eaf", "f4e6f28", "802303a"


class Cost(NamedTuple):
    """The cost of a command and its workers.

    `memory` is the largest sum of their resident sizes, which is sampled 20 times a second.
    """

    seconds: float
    cpu: float
    memory: int
    output: str
    notes: str


def measure(*arguments: object, into: Path | None = None, **settings: str) -> Cost:
    """Run `catalogue` with these arguments and environment variables. It must succeed.

    Its output is returned, unless it goes `into` a file.
    """
    with (
        into.open("w") if into else tempfile.TemporaryFile("w+") as out,
        tempfile.TemporaryFile("w+") as err,
    ):
        started, before, memory = time.perf_counter(), os.times(), 0
        command = [*CATALOGUE, *map(str, arguments)]
        with psutil.Popen(command, stdout=out, stderr=err, env=os.environ | settings) as run:
            while run.poll() is None:
                with suppress(psutil.Error):
                    memory = max(memory, sum(p.memory_info().rss for p in (run, *run.children())))
                time.sleep(0.05)
        seconds, after = time.perf_counter() - started, os.times()
        err.seek(0)
        if run.returncode:
            sys.exit(f"{' '.join(command)} failed: {err.read()}")
        cpu = after.children_user + after.children_system
        cpu -= before.children_user + before.children_system
        out.seek(0)
        return Cost(seconds, cpu, memory, "" if into else out.read(), err.read())


@cache
def release(commit: str = RELEASE) -> dict[str, str]:
    """Return the environment variables that make commands run a release, if the clone has it."""
    folder = tempfile.mkdtemp(prefix="catalogue-release-")
    atexit.register(shutil.rmtree, folder)
    archive = subprocess.run(["git", "archive", commit], capture_output=True)
    if archive.returncode:
        return {}
    subprocess.run(["tar", "x", "-C", folder], input=archive.stdout, check=True)
    compileall.compile_dir(f"{folder}/catalogue", quiet=1)
    return {"PYTHONPATH": folder}


def fastest(*commands: list[str], rounds: int) -> list[float]:
    """Return each command's best time. The commands take turns, so noise affects all alike."""

    def once(command: list[str]) -> float:
        started = time.perf_counter()
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        return time.perf_counter() - started

    times = [list(map(once, commands)) for _ in range(rounds)]
    return list(map(min, zip(*times, strict=True)))


def heading(text: str) -> None:
    print(f"\n{text}", flush=True)


def report(
    name: str, value: float, unit: str, most: float | None = None, least: float | None = None
) -> None:
    target = ""
    if most is not None:
        target = f"<= {most:g}: {'met' if value <= most else 'MISSED'}"
    if least is not None:
        target = f">= {least:g}: {'met' if value >= least else 'MISSED'}"
    digits = max(0, 3 - len(str(int(value))))
    print(f"  {name:<48}{value:>8,.{digits}f} {unit:<5} {target}".rstrip(), flush=True)
