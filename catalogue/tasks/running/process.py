"""Starting a local worker and sending it calls. The module `worker` receives them."""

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
    """Return a worker's result, or raise its error. An unexpected error becomes a WorkerError."""
    if succeeded:
        return outcome
    if isinstance(outcome, CatalogueError | MemoryError):
        raise outcome
    raise WorkerError(f"a worker failed with {type(outcome).__name__}: {outcome}") from outcome


class Worker:
    """One worker process, which is started again if it dies.

    Once a call has begun, `pid` is the process that runs it. On Windows that may differ from the
    process that was started, because a virtual environment's `python.exe` is only a launcher.
    """

    def __init__(self) -> None:
        self._lock, self._stopped = Lock(), False
        self._process = self._spawn()
        self.pid = self._process.pid

    @staticmethod
    def _spawn() -> "subprocess.Popen[bytes]":
        # A new process session shields the worker from Ctrl-C. It ends when its input closes.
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
