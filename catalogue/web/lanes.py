"""A worker process that runs one call at a time, within limits on its time and memory."""

import asyncio
import os
import pickle
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import psutil

from catalogue.tasks.running.process import Worker
from catalogue.web import limits
from catalogue.web.calls import Call

OUTCOME_FILE = "outcome.pickle"

_SECONDS_BETWEEN_LOOKS = 0.05
# A process seldom gives memory back, so one that has grown this large is replaced.
_IDLE_BYTES = 260 * 2**20
_NICENESS = 5


class Abandoned(Exception):
    """Nobody waits for the job any more, or the server is ending."""


def _perform(job: tuple[Call, str | None, Path]) -> None:
    call, db, folder = job
    (folder / OUTCOME_FILE).write_bytes(pickle.dumps(call.run(db, folder)))


class Lane:
    """Its worker starts when it is first needed. `queued` counts the jobs that wait or run."""

    def __init__(self) -> None:
        self.queued, self.turn = 0, asyncio.Lock()
        self._thread = ThreadPoolExecutor(1)
        self._worker: Worker | None = None

    async def run(
        self, call: Call, db: str | None, folder: Path, is_wanted: Callable[[], bool]
    ) -> None:
        """Leave the outcome and any output in the folder. The caller holds the `turn`."""
        worker = self._worker = self._worker or _started()
        deadline = time.monotonic() + limits.JOB_SECONDS
        running = asyncio.wrap_future(
            self._thread.submit(worker.call, _perform, (call, db, folder))
        )
        try:
            while not running.done():
                if not is_wanted():
                    raise Abandoned
                _check_limits(worker, deadline)
                await asyncio.wait([running], timeout=_SECONDS_BETWEEN_LOOKS)
        finally:
            if running.cancel() or _memory_of(worker) > _IDLE_BYTES:
                self.stop()
        running.result()

    def stop(self) -> None:
        if self._worker:
            self._worker.stop()
        self._worker = None


def _started() -> Worker:
    worker = Worker()
    if os.name == "posix":  # the text of pages comes first
        with suppress(psutil.Error):
            psutil.Process(worker.pid).nice(_NICENESS)
    return worker


def _memory_of(worker: Worker) -> int:
    try:
        return int(psutil.Process(worker.pid).memory_info().rss)
    except psutil.Error:
        return 0


def _check_limits(worker: Worker, deadline: float) -> None:
    if time.monotonic() > deadline:
        raise limits.PastLimit(f"this took longer than a page's limit of {limits.JOB_SECONDS} s")
    if _memory_of(worker) > limits.JOB_BYTES:
        raise limits.PastLimit(
            f"this took more than a page's limit of {limits.JOB_BYTES // 2**20} MiB of memory"
        )
