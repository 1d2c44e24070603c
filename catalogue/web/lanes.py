"""Worker processes that each run one call at a time, within limits on time and memory.

The server and its workers also share one limit on memory. When they pass it together, idle workers
are stopped first. Next the newest job is stopped, and it starts again once the older jobs have
ended. The oldest job is never stopped for this, so every job finishes in the end.
"""

import asyncio
import os
import pickle
import shutil
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count
from pathlib import Path

import psutil

from catalogue.tasks.running.process import Worker
from catalogue.web import limits
from catalogue.web.calls import Call

OUTCOME_FILE = "outcome.pickle"

_SECONDS_BETWEEN_LOOKS = 0.02
# A process seldom gives memory back, so one that has grown this large is replaced.
_IDLE_BYTES = 260 * 2**20
_NICENESS = 5
_TICKETS = count(1)


class Abandoned(Exception):
    """Nobody waits for the job any more, or the server is ending."""


class _GivesWay(Exception):
    """The job must stop for now, because older jobs need the memory."""


def _perform(job: tuple[Call, str | None, Path]) -> None:
    call, db, folder = job
    (folder / OUTCOME_FILE).write_bytes(pickle.dumps(call.run(db, folder)))


class Lane:
    """One worker, which starts when it is first needed, and the jobs that take turns on it.

    `queued` counts the jobs that wait or run. A new lane adds itself to `all_lanes`, the list of
    lanes that share the limit on memory.
    """

    def __init__(self, all_lanes: list["Lane"]) -> None:
        self.queued, self.turn = 0, asyncio.Lock()
        self._thread = ThreadPoolExecutor(1)
        self._worker: Worker | None = None
        self._ticket: int | None = None  # the current job's number; older jobs have lower ones
        self._all_lanes = all_lanes
        all_lanes.append(self)

    async def run(
        self, call: Call, db: str | None, folder: Path, is_wanted: Callable[[], bool]
    ) -> None:
        """Run the call, and leave its outcome and files in `folder`.

        The caller must hold `turn`.
        """
        self._ticket = next(_TICKETS)
        try:
            await self._attempt(call, db, folder, is_wanted)
        except _GivesWay:
            while self._has_earlier_jobs():
                if not is_wanted():
                    raise Abandoned from None
                await asyncio.sleep(_SECONDS_BETWEEN_LOOKS)
            shutil.rmtree(folder, ignore_errors=True)
            await self._attempt(call, db, folder, is_wanted)
        finally:
            self._ticket = None

    async def _attempt(
        self, call: Call, db: str | None, folder: Path, is_wanted: Callable[[], bool]
    ) -> None:
        folder.mkdir(parents=True, exist_ok=True)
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
                self._share_memory()
                await asyncio.wait([running], timeout=_SECONDS_BETWEEN_LOOKS)
        finally:
            if running.cancel() or _memory_of(worker.pid) > _IDLE_BYTES:
                self.stop()
        running.result()

    def _has_earlier_jobs(self) -> bool:
        tickets = (lane._ticket for lane in self._all_lanes if lane._ticket is not None)
        return min(tickets) != self._ticket

    def _share_memory(self) -> None:
        if not self._are_too_large():
            return
        for lane in self._all_lanes:
            if lane._ticket is None:
                lane.stop()
        last = max(lane._ticket or 0 for lane in self._all_lanes if lane._worker)
        if self._ticket == last and self._has_earlier_jobs() and self._are_too_large():
            raise _GivesWay

    def _are_too_large(self) -> bool:
        workers = (lane._worker.pid for lane in self._all_lanes if lane._worker)
        return sum(map(_memory_of, (os.getpid(), *workers))) > limits.TOTAL_BYTES

    def stop(self) -> None:
        if self._worker:
            self._worker.stop()
        self._worker = None


def _started() -> Worker:
    worker = Worker()
    if os.name == "posix":  # lower the worker's priority, so that pages stay quick
        with suppress(psutil.Error):
            psutil.Process(worker.pid).nice(_NICENESS)
    return worker


def _memory_of(pid: int) -> int:
    try:
        return int(psutil.Process(pid).memory_info().rss)
    except psutil.Error:
        return 0


def _check_limits(worker: Worker, deadline: float) -> None:
    if time.monotonic() > deadline:
        raise limits.PastLimit(f"this took longer than a page's limit of {limits.JOB_SECONDS} s")
    if _memory_of(worker.pid) > limits.JOB_BYTES:
        raise limits.PastLimit(
            f"this took more than a page's limit of {limits.JOB_BYTES // 2**20} MiB of memory"
        )
