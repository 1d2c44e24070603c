"""Starting a local worker, and handing it calls. `worker` is the other end."""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from threading import Lock
from typing import Any

from catalogue.errors import CatalogueError, WorkerError
from catalogue.parameters import named

_ATTEMPTS = 3


def outcome_of(succeeded: bool, outcome: Any) -> Any:
    """A worker's result, or its error raised here. An unknown one is passed on in words."""
    if succeeded:
        return outcome
    if isinstance(outcome, CatalogueError | MemoryError):
        raise outcome
    raise WorkerError(f"a worker failed with {type(outcome).__name__}: {outcome}") from outcome


class Worker:
    """One process, started again if it dies.

    Once a call is under way, `pid` is that of the process which runs it. That need not be the one
    that was started: in a virtual environment on Windows, `python.exe` is only a launcher.
    """

    def __init__(self) -> None:
        self._lock, self._stopped = Lock(), False
        self._process = self._spawn()
        self.pid = self._process.pid

    @staticmethod
    def _spawn() -> "subprocess.Popen[bytes]":
        # Its own session keeps Ctrl-C from the worker. It ends when its input closes.
        return subprocess.Popen(
            [sys.executable, "-P", "-m", "catalogue.tasks.running.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={
                **os.environ,
                "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path)),
                "OPENBLAS_NUM_THREADS": "1",
            },
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )

    def call(self, function: Callable[[Any], Any], argument: Any) -> Any:
        for _ in range(_ATTEMPTS):
            process = self._process
            assert process.stdin
            assert process.stdout
            try:
                pickle.dump((function, argument), process.stdin)
                process.stdin.flush()
                self.pid = pickle.load(process.stdout)
                succeeded, outcome = pickle.load(process.stdout)
            except (OSError, EOFError, ValueError, pickle.UnpicklingError):
                with self._lock:
                    if self._stopped:
                        break
                    self._end()
                    self._process = self._spawn()
            else:
                return outcome_of(succeeded, outcome)
        raise WorkerError(
            f"a worker died {_ATTEMPTS} times on the same task, perhaps for lack of memory. "
            f"Finished work is kept: rerun with fewer {named('jobs')}"
        )

    def _end(self) -> None:
        with suppress(OSError), self._process:
            self._process.kill()

    def stop(self) -> None:
        with self._lock:
            self._stopped = True
            self._end()
